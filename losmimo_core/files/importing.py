"""Puts a file of any kind that is read where it belongs in a plan."""

from collections.abc import Sequence
from pathlib import Path

from losmimo_core.basics.errors import InputError, Read
from losmimo_core.basics.messages import Either, say
from losmimo_core.editing.antennas import Changes
from losmimo_core.editing.floor_plan import ends_brought_in
from losmimo_core.editing.imported import with_file_as_own_layout, with_imported_link
from losmimo_core.editing.modes import typed_modes, with_modes
from losmimo_core.files.climate import import_climate
from losmimo_core.files.layouts import layout_from_points
from losmimo_core.files.plans import relocated
from losmimo_core.plan.entries import Entries
from losmimo_core.plan.files.climate import read_again
from losmimo_core.plan.files.names import file_names
from losmimo_core.plan.plan import Plan
from losmimo_core.reading.coordinates.points import read_points
from losmimo_core.reading.data_sheet import read_data_sheet
from losmimo_core.reading.modulations import read_modulations
from losmimo_core.reading.patterns.files import read_pattern_file
from losmimo_core.reading.terrain.tables.table import read_profile
from losmimo_core.reading.uses import TITLES, Use, uses_of
from losmimo_core.world.ends import ENDS
from losmimo_core.world.link_kind import LinkKind
from losmimo_core.world.radio import SheetRow

FLOOR_PLAN_KEYS = {
    Use.DRAWING: ("room.drawing", "room.layers", "room.unit"),
    Use.PICTURE: ("room.underlay", "room.underlay_page", "room.underlay_width", "room.underlay_corner"),
}
"""The key that names the file, and then those that say how to read it, which do not carry over to another."""
_TOWER_HEIGHT = "30 m"
_READERS = {Use.PROFILE: read_profile, Use.PATTERN: read_pattern_file, Use.MODULATIONS: read_modulations}


def check_readable(path: Path, use: Use) -> None:
    """Raise the fault of a damaged file, before a plan names it."""
    if use in _READERS:
        _READERS[use](path)


def file_entry(key: str, path: Path, folder: Path) -> Changes:
    """Return the entry that names a file from a plan in `folder`."""
    return dict(relocated({key: path.name}, path.parent, folder))


def naming_changes(
    entries: Entries, folder: Path, use: Use, paths: Sequence[Path], ends: Sequence[str] = ENDS
) -> tuple[Changes, str]:
    """Return the changes that name terrain, a profile, a pattern or modulations, and a sentence on what they do."""
    if use in (Use.CHANNEL, Use.READINGS):
        how = Either(f"Check the link with: losmimo accept PLAN --{use} {paths[0].name}", "Add it in the Install step.")
        raise InputError(say("{} is {}. {}", paths[0].name, TITLES[use], how))
    done = f"Imported {', '.join(path.name for path in paths)} as {TITLES[use]}."
    if use is Use.MODULATIONS:
        return file_entry("radio.modulations", paths[0], folder), done
    if use is Use.PATTERN:
        name = file_entry("tx.pattern_file", paths[0], folder)["tx.pattern_file"]
        if any(f"{end}.gain" in entries for end in ends):
            done += " The plan's own gain stays: clear it to use the file's."
        return {f"{end}.pattern_file": name for end in ends}, done
    if use is Use.PROFILE:
        changes = file_entry("site.profile", paths[0], folder)
    else:
        added = [file_entry("site.terrain", path, folder)["site.terrain"] for path in paths]
        changes = {"site.terrain": list(dict.fromkeys([*file_names(entries.get("site.terrain", [])), *added]))}
    if entries.get("project.kind") not in (None, LinkKind.HOP):
        changes["project.kind"] = LinkKind.HOP.value
    if lacking := [end for end in ENDS if not _has_height(entries, end)]:
        changes |= {f"{end}.height": _TOWER_HEIGHT for end in lacking}
        done += " An end that had no height now has one for a start: check it."
    return changes, done


def data_sheet_changes(sheet: Read[tuple[SheetRow, ...]], name: str) -> tuple[Changes, list[str]]:
    """Return the changes that copy a data sheet's rows into a plan; a sentence on that, and then the doubts."""
    count = len(sheet.taken)
    done = f"Copied {count} {'mode' if count == 1 else 'modes'} from {name}."
    return with_modes(typed_modes(sheet.taken)), [done, *(doubt.message for doubt in sheet.doubts)]


def _has_height(entries: Entries, end: str) -> bool:
    keys = (f"{end}.height", f"{end}.max_height", f"{end}.position", f"site.{end}_altitude")
    return any(key in entries for key in keys)


def import_file(plan: Plan, path: Path, use: Use | None = None, end: str | None = None) -> tuple[Plan, list[str]]:
    """Return the plan with a file in its place, and what the user should know.

    With an `end`, a pattern or coordinates are that end's alone. `use` settles what the content leaves open.
    """
    path, folder = path.absolute(), plan.folder or Path.cwd()
    use = use or _only_use(path)
    check_readable(path, use)
    if end and use not in (Use.PATTERN, Use.COORDINATES):
        raise InputError(f"{path.name} is {TITLES[use]}, which belongs to no single end.")
    done = f"Imported {path.name} as {TITLES[use]}."
    if use is Use.PLAN:
        raise InputError(f"{path.name} is a plan. Give it in the plan's place.")
    if use is Use.CLIMATE:
        done = import_climate(path)
        return plan.with_values(read_again(plan.entries)), [done]
    if use is Use.DATA_SHEET:
        changes, remarks = data_sheet_changes(read_data_sheet(path), path.name)
        return plan.with_values(changes), remarks
    if use is Use.HOP_LIST:
        raise InputError(f"{path.name} is a list of hops. Plan it with: losmimo hops {path.name} --plan TEMPLATE")
    if use is Use.COORDINATES:
        points = read_points(path, wavelength=plan.wavelength)
        if end:
            changes, notes = with_file_as_own_layout(plan, end, points), list(points.notes)
        else:
            layout, notes = layout_from_points(points, plan=plan)
            changes = with_imported_link(layout, plan)
        return plan.with_values(changes), [done, *(note.message for note in notes)]
    if use in (Use.DRAWING, Use.PICTURE):
        key, *settings = FLOOR_PLAN_KEYS[use]
        changes = {**dict.fromkeys(settings), **file_entry(key, path, folder)}
        if plan.project.kind == LinkKind.STUDY:
            changes["project.kind"] = LinkKind.ROOM.value
        plan = plan.with_values(changes)
        return plan.with_values(ends_brought_in(plan)), [done]
    changes, done = naming_changes(plan.entries, folder, use, [path], [end] if end else ENDS)
    return plan.with_values(changes), [done]


def _only_use(path: Path) -> Use:
    uses = uses_of(path)
    if len(uses) > 1:
        ways = " or ".join(f'"{use}={path.name}"' for use in uses)
        raise InputError(say("{} Say which, as in {}.", question_on(path, uses), ways))
    return uses[0]


def question_on(path: Path, uses: Sequence[Use]) -> str:
    return f"{path.name} could be {' or '.join(TITLES[use] for use in uses)}."
