"""The plan on which every row of a list is planned, and what a row makes of it."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from losmimo_core.basics.errors import Doubt, InputError
from losmimo_core.basics.messages import Key, join, say
from losmimo_core.plan.checking.resolve import field_errors
from losmimo_core.plan.entries import Entries, changed
from losmimo_core.plan.sections import ENDS, field_of
from losmimo_core.reading.hop_list.rows import HopRow

_PLACES = tuple(f"site.{end}_{part}" for end in ENDS for part in ("latitude", "longitude"))
_OF_ONE_PATH = ("site.profile", "site.tx_ground", "site.rx_ground", "cover.1.start")
_ANY_FREQUENCY = "18 GHz"


@dataclass(frozen=True)
class HopTemplate:
    """A plan's entries, which may lack what the rows give. Its files are looked for in `folder`."""

    entries: Entries
    folder: Path | None

    def entries_for(self, row: HopRow) -> Entries:
        """Return the row's plan. A site's name and altitude do not follow an end to another place."""
        outdated: list[str] = []
        for end in ENDS:
            if any(self._is_changed(f"site.{end}_{part}", row) for part in ("latitude", "longitude")):
                outdated += [f"site.{end}_name", f"site.{end}_altitude"]
            if self._is_changed(f"{end}.diameter", row):
                outdated.append(f"{end}.gain")
        if "link.distance" in row.entries and not any(key in row.entries for key in _PLACES):
            outdated += _PLACES
        kept = {key: raw for key, raw in self.entries.items() if key not in outdated}
        return changed(kept, {"project.name": row.name, **row.entries})

    def _is_changed(self, key: str, row: HopRow) -> bool:
        if key not in row.entries or key not in self.entries:
            return False
        try:
            return bool(_value(key, row.entries[key]) != _value(key, self.entries[key]))
        except InputError:
            return True

    def check(self, rows: Sequence[HopRow]) -> None:
        """Refuse a bad value that no row replaces, which would spoil every one of them."""
        replaced = {key for row in rows for key in row.entries}
        common = {key: raw for key, raw in self.entries.items() if key not in replaced}
        for error in field_errors({"link.frequency": _ANY_FREQUENCY, **common}).values():
            raise error

    def doubts(self, rows: Sequence[HopRow]) -> list[Doubt]:
        """Name what describes one path, and is now taken for the others too."""
        moved = [row for row in rows if any(key in row.entries for key in _PLACES)]
        shared = [key for key in _OF_ONE_PATH if key in self.entries and any(key not in row.entries for row in moved)]
        if not shared or len(moved) < 2:
            return []
        names = ["its trees and buildings" if key.startswith("cover") else Key(key) for key in shared]
        return [Doubt(say("The template describes one path, and every hop takes that over: {}.", join(", ", names)))]


def _value(key: str, raw: object) -> object:
    return field_of(key).kind.parse(raw, None)
