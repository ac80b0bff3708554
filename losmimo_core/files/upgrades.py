"""Opens what version 1.0 saved, where today's reader would stop to ask."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from losmimo_core.basics.errors import InputError
from losmimo_core.plan.entries import Entries, changed
from losmimo_core.plan.plan import make_plan
from losmimo_core.world.ends import ENDS

Saved = Mapping[str, object]


def with_layout_files_settled(entries: Entries, saved: Saved, folder: Path) -> tuple[Entries, Saved]:
    """Version 1.0 guessed how some layout files stand. Its result holds the positions that the user then accepted.

    Where such a file is now asked about, those positions take its place, so that no coordinate moves.
    """
    settled = entries
    for _ in range(len(ENDS) + 1):
        try:
            plan = make_plan(settled, folder)
        except InputError as error:
            end, _, name = (error.key or "").partition(".")
            positions = saved.get(f"{end}_positions_m")
            if not name.startswith("layout_") or positions is None:
                break
            settled = changed(settled, {f"{end}.positions_m": positions, f"{end}.pinned": entries.get(f"{end}.pinned")})
        else:
            was_saved_so = replace(plan, entries=entries).fingerprint() == saved.get("fingerprint")
            if settled is entries or not was_saved_so:
                break
            return settled, {**saved, "fingerprint": plan.fingerprint()}
    return entries, saved
