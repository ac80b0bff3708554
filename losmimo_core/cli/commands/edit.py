"""`losmimo edit`: the window's edits by hand, for scripts."""

import math
import re
from argparse import Namespace
from pathlib import Path

from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.basics.messages import say
from losmimo_core.basics.units import format_length
from losmimo_core.cli.console import ProgressLine, designed, note, plan_of, save, show_result
from losmimo_core.editing import antennas as editing
from losmimo_core.editing.mounting import mount
from losmimo_core.files.importing import import_file
from losmimo_core.pipeline.designing import design
from losmimo_core.plan.fields.kinds import Several
from losmimo_core.plan.plan import Plan
from losmimo_core.plan.sections import ENDS, OFFSET
from losmimo_core.plan.sections.room import COORDINATE
from losmimo_core.reading.uses import Use
from losmimo_core.world.layout import Layout

_U_AND_V = Several(OFFSET, 2, 2)
_POINT = Several(COORDINATE, 2, 3)
_SURFACES = {"on-wall": "wall", "on-ceiling": "ceiling", "slide": "same"}


def _rows(names: str, layout: Layout) -> dict[str, list[int]]:
    rows: dict[str, list[int]] = {}
    for name in names.split(","):
        match = re.fullmatch(r"(tx|rx)([0-9]{1,5})", name.strip().lower())
        if not match or not 1 <= int(match[2]) <= len(layout.end(match[1])):
            raise InputError(
                f"{quoted(name)} is no antenna. Use TX1 to TX{len(layout.tx)}, or RX1 to RX{len(layout.rx)}."
            )
        rows.setdefault(match[1], []).append(int(match[2]) - 1)
    return rows


def _changes(action: str, text: str, plan: Plan, layout: Layout) -> editing.Changes:
    names, _, lengths = text.partition("=")
    if action == "add":
        if names.lower() not in ENDS:
            raise InputError(f'{quoted(names)} is no end. Write --add "rx=0.5 m; 0 m".')
        return editing.added(plan, layout, names.lower(), _U_AND_V.parse(lengths, plan.wavelength))
    rows = _rows(names, layout)
    if action != "move":
        return (editing.deleted if action == "delete" else editing.pins_toggled)(plan, layout, rows)
    if len(rows) > 1:
        raise InputError("Move one end's antennas at a time.")
    return editing.moved(plan, layout, *rows.popitem(), _U_AND_V.parse(lengths, plan.wavelength))


def _mounted(action: str, text: str, plan: Plan) -> Plan:
    end, equals, point = (part.strip() for part in text.partition("="))
    if end.lower() not in ENDS or not equals:
        raise InputError(f'{quoted(text)} names no end and point. Write --{action} "rx=9 m; 7.8 m".')
    return mount(plan, end.lower(), _POINT.parse(point, plan.wavelength), _SURFACES[action])


def _imported(text: str, plan: Plan) -> Plan:
    """A use or an end may stand before the file, as in profile=path.csv or rx=dish.msi."""
    use, end = None, None
    while (word := text.partition("=")[0]) != text and word in (*Use, *ENDS):
        use, end = (use, word) if word in ENDS else (Use(word), end)
        text = text.partition("=")[2]
    plan, remarks = import_file(plan, Path(text), use, end)
    for remark in remarks:
        note(remark)
    return plan


def _gap(names: str, layout: Layout) -> float:
    points = [layout.end(end).positions[row] for end, rows in _rows(names, layout).items() for row in rows]
    if len(points) != 2:
        raise InputError(f"--measure takes two antennas, such as RX1,RX2, not {quoted(names)}.")
    return math.dist(*points)


def edit_command(arguments: Namespace) -> None:
    plan = plan_of(arguments)
    for action, text in arguments.edits:
        if action == "import":
            plan = _imported(text, plan)
        elif action in _SURFACES:
            plan = _mounted(action, text, plan)
        else:
            plan = plan.with_values(_changes(action, text, plan, design(plan, ProgressLine())))
    if arguments.optimise:
        plan = plan.with_values(editing.rest_optimised(plan, design(plan, ProgressLine())))
    result = designed(plan)
    save(arguments, result.plan, result.layout)
    gaps = {names: _gap(names, result.layout) for names in arguments.measure}
    lines = [say("{}: {}", names, format_length(gap, 7)) for names, gap in gaps.items()]
    show_result(arguments, result, {"measured_m": gaps}, lines)
