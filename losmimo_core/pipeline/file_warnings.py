"""Gives the warnings on a plan's files to a caller in Python, where the result has no place for them."""

import inspect
import warnings
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

from losmimo_core.advice.files import file_advice
from losmimo_core.basics.messages import say

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def telling_of_files(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Make a function of a `plan`, and perhaps a `layout`, give each such warning as a `UserWarning`."""
    signature = inspect.signature(function)

    @wraps(function)
    def telling(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        result = function(*args, **kwargs)
        given = signature.bind(*args, **kwargs).arguments
        for advice in file_advice(given["plan"], given.get("layout")):
            warnings.warn(say("{}: {}", advice.code, advice.message), stacklevel=2)
        return result

    telling.__module__ = "losmimo_core"  # where pickle finds it by its name
    return telling
