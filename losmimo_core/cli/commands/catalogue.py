"""`losmimo catalogue`: list, keep, pick and remove radios and dishes."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from losmimo_core.basics.errors import InputError
from losmimo_core.cli.console import aligned, note, settings, show
from losmimo_core.editing.modes import MODE_UNITS
from losmimo_core.files import catalogue
from losmimo_core.files.catalogue import DISH, RADIO, Item
from losmimo_core.files.importing import data_sheet_changes
from losmimo_core.files.plans import load_plan, save_plan
from losmimo_core.plan.entries import changed
from losmimo_core.plan.lists import items_in
from losmimo_core.plan.plan import Plan
from losmimo_core.reading.data_sheet import read_data_sheet
from losmimo_core.showing.summary import printable
from losmimo_core.world.ends import ENDS


def add_catalogue_flags(parser: ArgumentParser) -> None:
    parser.add_argument("plan", nargs="?", metavar="PLAN", help="a plan file, or the name of an example")
    parser.add_argument("--read", type=Path, metavar="FILE", help="copy this data sheet's modes into the plan")
    parser.add_argument("--answer", action="append", default=[], metavar="WORDS", help="to a question on that sheet")
    for kind in (RADIO, DISH):
        parser.add_argument(f"--{kind}", metavar="NAME", help=f"copy this {kind} into the plan")
        parser.add_argument(f"--keep-{kind}", metavar="NAME", help=f"keep the plan's {kind} under this name")
        parser.add_argument(f"--remove-{kind}", metavar="NAME", help=f"remove this {kind} from the catalogue")
    parser.add_argument("--end", choices=ENDS, help="whose dish (default: both get it, and the transmitter's is kept)")
    parser.add_argument("--save", type=Path, metavar="PLAN", help="write the changed plan")


def catalogue_command(arguments: Namespace) -> None:
    is_copying = arguments.read or arguments.radio or arguments.dish
    names_to_keep = {kind: name for kind in (RADIO, DISH) if (name := getattr(arguments, f"keep_{kind}")) is not None}
    if arguments.read and arguments.radio:
        raise InputError("Give the radio by --read or by --radio, not both.")
    if arguments.plan is None and (arguments.radio or arguments.dish or arguments.save or DISH in names_to_keep):
        raise InputError("Name a plan, as in: losmimo catalogue hop.toml --radio NAME --save hop.toml")
    changes = settings(arguments.set)
    if arguments.read:
        sheet, remarks = data_sheet_changes(read_data_sheet(arguments.read, arguments.answer), arguments.read.name)
        changes = sheet | changes
        for remark in remarks:
            note(remark)
    plan = _plan(arguments, changes) if arguments.plan else None
    entries, folder = (plan.entries, plan.folder) if plan else (changed({}, changes), None)
    kept = [
        catalogue.item_of_plan(kind, name, entries, folder or Path.cwd(), arguments.end or "tx")
        for kind, name in names_to_keep.items()
    ]
    for item in kept:
        catalogue.keep_item(item)
        note(f"Kept the {item.kind} {printable(item.name)} in {catalogue.catalogue_path()}")
    for kind in (RADIO, DISH):
        if name := getattr(arguments, f"remove_{kind}"):
            catalogue.remove_item(catalogue.find_item(kind, name))
            note(f"Removed the {kind} {printable(name)}")
    if plan and arguments.save:
        save_plan(plan, arguments.save)
        note(f"Wrote {arguments.save}")
    elif is_copying and not kept:
        note("Nothing was written: add --save PLAN, or --keep-radio NAME.")
    if is_copying:
        _show_modes(arguments, items_in(entries, "mode"))
    else:
        _show_items(arguments, catalogue.own_items() + catalogue.generic_items())


def _plan(arguments: Namespace, changes: dict[str, object]) -> Plan:
    if arguments.radio:
        changes = catalogue.picked(catalogue.find_item(RADIO, arguments.radio), {})[0] | changes
    plan = load_plan(arguments.plan, changes)
    if not arguments.dish:
        return plan
    ends = [arguments.end] if arguments.end else ENDS
    dishes, done = catalogue.picked(catalogue.find_item(DISH, arguments.dish), plan.entries, ends)
    note(done)
    return plan.with_values(dishes)


def _show_modes(arguments: Namespace, modes: list[dict[str, object]]) -> None:
    rows = [[printable(str(mode.get(key, ""))) for key in MODE_UNITS] for mode in modes]
    show(arguments, {"modes": modes}, [aligned([["Modulation", "Rate", "Threshold", "Power", "SNR"], *rows])])


def _show_items(arguments: Namespace, items: list[Item]) -> None:
    document = {
        "file": str(catalogue.catalogue_path()),
        "items": [{"kind": item.kind, "name": item.name, "generic": item.is_generic, **item.values} for item in items],
    }
    rows = [[item.kind, item.name, _summary(item)] for item in sorted(items, key=lambda item: item.kind != RADIO)]
    show(arguments, document, [aligned(rows), f"Your own are in {document['file']}"])


def _summary(item: Item) -> str:
    parts = [str(value) for key, value in item.values.items() if key != "mode"]
    if item.kind == RADIO:
        parts.append(f"{len(item.values['mode'])} modes")
    return printable(", ".join(parts))
