"""Refuses a study that has no meaning for a zone, or for an end on several surfaces."""

from losmimo_core.basics.errors import InputError
from losmimo_core.basics.messages import Either, say
from losmimo_core.plan.plan import Plan


def require_two_flat_arrays(plan: Plan, subject: str) -> None:
    """`subject` is a plural, such as "Beams"."""
    if plan.is_spread:
        instead = Either("`losmimo compare`, `coverage` and `size`", "Layouts and Coverage")
        words = "{} are for two flat arrays that stand still, not for a zone or several surfaces. See {}."
        raise InputError(say(words, subject, instead))


def require_one_receiver(plan: Plan) -> None:
    if plan.has_zone:
        words = (
            "A zone's figures count the surfaces' error and failed antennas already, and no other error. "
            "{} says how exactly its antennas must be placed."
        )
        raise InputError(say(words, Either("The sheet from `losmimo drill`", "The drill sheet")))
