"""The commands that help to choose a layout: options and versus."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path
from typing import Any

from losmimo_core.basics.charts import Table
from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.cli.console import ProgressLine, designed, note, plan_of, records, reported, save, settings, show
from losmimo_core.cli.figures import picture_suffix, save_figure
from losmimo_core.files.atomic import make_folder
from losmimo_core.files.export import export
from losmimo_core.files.plans import load_plan
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.showing.paper_designs import designs_explained
from losmimo_core.showing.summary import result_document
from losmimo_core.showing.trades import option_names, options_chart, options_table, side_by_side
from losmimo_core.studies.options import options


def add_option_commands(command: Callable[..., ArgumentParser]) -> None:
    parser = command("options", options_command, "find a few layouts that trade size against streams and rate")
    parser.add_argument("-o", "--output", type=Path, metavar="DIR", help="write each layout as a CSV into this folder")
    parser.add_argument("--plot", type=Path, metavar="FILE", help="draw rank against size: PNG, SVG or PDF")
    parser.add_argument("--adopt", metavar="LETTER", help="the option that --save writes, such as B")
    parser.add_argument("--save", type=Path, metavar="PLAN", help="write the plan, with the adopted option")

    parser = command("versus", versus_command, "set a plan's result beside that of another, or of itself changed")
    parser.add_argument("other", nargs="?", metavar="OTHER", help="the second plan (default: the first again)")
    parser.add_argument(
        "--then", action="append", default=[], metavar="KEY=VALUE", help="change the second plan, as --set does both"
    )


def options_command(arguments: Namespace) -> None:
    if bool(arguments.adopt) != bool(arguments.save):
        raise InputError("--adopt and --save go together, as in --adopt B --save chosen.toml.")
    if arguments.plot:
        picture_suffix(arguments.plot)
    plan = plan_of(arguments)
    if arguments.output:
        make_folder(arguments.output)
    found = options(plan, ProgressLine())
    names = option_names(found.designs, found.formulas)
    designs = [
        _entry(result, name, arguments.output, f"option-{name}.csv")
        for name, result in zip(names, found.designs, strict=False)
    ]
    formulas = [
        _entry(result, result.layout.method, arguments.output, f"{result.layout.method}.csv")
        for result in found.formulas
    ]
    if arguments.output:
        note(f"Wrote {len(designs) + len(formulas)} layouts to {arguments.output}")
    if arguments.plot:
        save_figure(options_chart(found.designs, found.formulas), arguments.plot)
        note(f"Wrote {arguments.plot}")
    if arguments.adopt:
        by_letter = dict(zip(names, found.designs, strict=False))
        if (chosen := by_letter.get(arguments.adopt.upper())) is None:
            raise InputError(f"There is no option {quoted(arguments.adopt)}. Use one of: {', '.join(by_letter)}.")
        save(arguments, chosen.plan, chosen.layout)
    shown: list[Table | str] = [options_table(found.designs, found.formulas)]
    if explanation := designs_explained(names):
        shown.append(explanation)
    show(arguments, {"designs": designs, "formulas": formulas}, shown)


def _entry(result: Evaluation, name: str, folder: Path | None, file_name: str) -> dict[str, Any]:
    if folder:
        export(result, folder / file_name)
    aim = {"objective": result.plan.objective, "min_rank": result.plan.design.min_rank}
    return {"name": name, **result_document(result), **aim, "file": file_name if folder else None}


def versus_command(arguments: Namespace) -> None:
    if not arguments.other and not arguments.then:
        raise InputError('Give a second plan, or a change such as --then "link.distance=4 m".')
    first_plan = plan_of(arguments)
    second_plan = load_plan(arguments.other or arguments.plan, settings([*arguments.set, *arguments.then]))
    first, second = designed(first_plan), designed(reported(second_plan))
    table = side_by_side(first, second, ("First", "Second"))
    rows = records(table, ("figure", "first", "second", "change"))
    show(arguments, {"first": result_document(first), "second": result_document(second), "rows": rows}, [table])
