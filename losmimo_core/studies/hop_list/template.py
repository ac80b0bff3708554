"""The plan on which every row of a list is planned, and what a row makes of it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from losmimo_core.basics.errors import Doubt, InputError, PlannerError
from losmimo_core.basics.messages import Key, join, say
from losmimo_core.plan.checking.resolve import field_errors
from losmimo_core.plan.entries import Entries, changed
from losmimo_core.plan.files.climate import with_own_maps
from losmimo_core.plan.files.climate_record import FIGURES, RECORD
from losmimo_core.plan.plan import make_plan
from losmimo_core.plan.sections import ENDS, field_of
from losmimo_core.reading.hop_list.rows import HopRow

_PLACES = tuple(f"site.{end}_{part}" for end in ENDS for part in ("latitude", "longitude"))
_GROUND = ("site.terrain", "site.profile", *(f"site.{end}_{part}" for end in ENDS for part in ("ground", "altitude")))
_GIVE_THE_COUNT = ("elements", "positions_m", "layout", "existing_height")
_GOES_WITH = {
    "site.profile": _PLACES,
    "cover.1.start": _PLACES,
    "link.return_frequency": ("link.frequency",),
    **{f"site.{end}_ground": (f"site.{end}_latitude", f"site.{end}_longitude") for end in ENDS},
    **{f"{end}.gain": (f"{end}.diameter",) for end in ENDS},
}
_ANY_FREQUENCY = "18 GHz"


@dataclass(frozen=True)
class HopTemplate:
    """A plan's entries, which may lack what the rows give. Its files are looked for in `folder`."""

    entries: Entries
    folder: Path | None

    def entries_for(self, row: HopRow) -> Entries:
        outdated = self._outdated(row)
        kept = {key: raw for key, raw in self.entries.items() if key not in outdated}
        given = {key: raw for key, raw in row.entries.items() if key not in self._overruled(row)}
        entries = changed(kept, {"project.name": row.name, **given})
        for end in ENDS:
            if not any(f"{end}.{name}" in entries for name in _GIVE_THE_COUNT):
                entries[f"{end}.elements"] = [1, 2]
        if _knows_no_ground(entries):
            entries |= {"site.tx_ground": "0 m", "site.rx_ground": "0 m"}
        return with_own_maps(entries)

    def assumes_the_ground(self, row: HopRow) -> bool:
        return _knows_no_ground({**self.entries, **row.entries})

    def with_climate(self, row: HopRow) -> HopRow:
        """Return the row with this computer's climate in it, for a machine that has no maps."""
        try:
            entries = make_plan(self.entries_for(row), self.folder).entries
        except PlannerError:  # it comes again when the row is planned
            return row
        keys = [RECORD, *(f"environment.{name}" for name in FIGURES)]
        return replace(row, entries={**row.entries, **{key: entries.get(key) for key in keys}})

    def _overruled(self, row: HopRow) -> list[str]:
        """A ground level would remove the terrain, and with it every hill on the path."""
        has_path = "site.terrain" in self.entries or "site.terrain" in row.entries or "site.profile" in row.entries
        return [key for key in ("site.tx_ground", "site.rx_ground") if has_path and key in row.entries]

    def _outdated(self, row: HopRow) -> list[str]:
        """What is true of one site, dish or carrier does not follow a row to another."""
        outdated: list[str] = []
        for end in ENDS:
            if any(self._is_changed(f"site.{end}_{part}", row) for part in ("latitude", "longitude")):
                outdated += [f"site.{end}_name", f"site.{end}_altitude", f"{end}.existing_height"]
            if self._is_changed(f"{end}.diameter", row):
                outdated.append(f"{end}.gain")
        if self._is_changed("link.frequency", row):
            outdated.append("link.return_frequency")
        if "link.distance" in row.entries and not any(key in row.entries for key in _PLACES):
            outdated += _PLACES
        return outdated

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
        """Name what suits one path, carrier or dish, and is now taken for others too."""
        taken = [key for key, leaders in _GOES_WITH.items() if self._outlives(key, leaders, rows)]
        names = ["the trees and buildings" if key.startswith("cover") else Key(key) for key in taken]
        text = "Hops that differ in their path, carrier or dish all take this from the template: {}."
        doubts = [Doubt(say(text, join(", ", names)))] if taken else []
        back = "link.return_frequency"
        if back in self.entries and any(back in self._outdated(row) and back not in row.entries for row in rows):
            text = "Hops on another frequency than the template's are planned one way. Give them a column {}."
            doubts.append(Doubt(say(text, back)))
        if any(map(self._overruled, rows)):
            doubts.append(Doubt("The list's ground levels are not used: the terrain or the profile gives them."))
        if not any("environment.gas" in entries for entries in (self.entries, *(row.entries for row in rows))):
            doubts.append(Doubt(say("The air's loss is not counted: set {} in the template.", Key("environment.gas"))))
        return doubts

    def _outlives(self, key: str, leaders: Sequence[str], rows: Sequence[HopRow]) -> bool:
        if key not in self.entries:
            return False
        takers = [row for row in rows if not row.error and key not in row.entries and key not in self._outdated(row)]
        kinds = {str([row.entries.get(leader, self.entries.get(leader)) for leader in leaders]) for row in takers}
        return len(kinds) > 1 or any(self._is_changed(leader, row) for row in takers for leader in leaders)


def _knows_no_ground(entries: Entries) -> bool:
    return all(key in entries for key in _PLACES) and not any(key in entries for key in _GROUND)


def _value(key: str, raw: object) -> object:
    return field_of(key).kind.parse(raw, None)
