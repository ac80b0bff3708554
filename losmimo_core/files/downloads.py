"""A plan with the public terrain tiles that it lacked."""

import os
from collections.abc import Mapping

from losmimo_core.basics.errors import InputError
from losmimo_core.basics.messages import Either, say
from losmimo_core.basics.tasks import Callback, silent
from losmimo_core.files.plans import read_plan_file
from losmimo_core.pipeline.downloading import fetch_missing
from losmimo_core.plan.entries import changed
from losmimo_core.plan.plan import Plan


def download_terrain(
    plan: Plan | str | os.PathLike[str],
    source: str = "copernicus",
    changes: Mapping[str, object] | None = None,
    callback: Callback = silent,
    sea: bool = False,
) -> Plan:
    """Fetch the tiles that the path lacks, and return the plan with them in its terrain.

    A plan file may be named that has places and heights but no ground yet. `changes` to the keys come first.
    With `sea`, a tile that the source does not have is taken as open sea at 0 m.
    """
    held = plan if isinstance(plan, Plan) else read_plan_file(plan)
    entries = changed(held.entries, changes or {})
    fetched = fetch_missing(entries, held.folder, source, callback)
    if sea:
        fetched = fetched.with_sea()
    added = {**(changes or {}), **fetched.changes(entries, held.folder)}
    if fetched.absence:
        ways = say(
            "If it is sea, say so with the option sea{}. If not, try the source {}.",
            Either(" (--sea)"),
            fetched.other_source,
        )
        raise InputError(say("{} {}", fetched.absence, ways), "site.terrain")
    return held.with_values(added) if isinstance(held, Plan) else held.plan(added)
