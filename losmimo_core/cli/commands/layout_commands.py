"""The commands that are about one layout: design, check, models and examples."""

import json
from argparse import Namespace
from dataclasses import asdict, replace
from typing import Any

from losmimo_core.advice.advice import Advice
from losmimo_core.basics.charts import Table
from losmimo_core.basics.errors import Doubt, InputError
from losmimo_core.basics.messages import join, say
from losmimo_core.cli.console import (
    ProgressLine,
    aligned,
    designed,
    note,
    plan_of,
    points_of,
    records,
    save,
    settings,
    show,
    show_result,
)
from losmimo_core.editing.imported import with_file_as_own_layout
from losmimo_core.files.export import check_frame, export, format_for, refusal, remark
from losmimo_core.files.hop_list.opening import EXAMPLE_LISTS
from losmimo_core.files.layouts import are_own_layouts, layout_from_points
from losmimo_core.files.plans import examples, load_plan
from losmimo_core.pipeline.evaluating import Evaluation, evaluate, plan_for_positions
from losmimo_core.pipeline.fixes import fixes
from losmimo_core.plan.fields.kinds import as_text
from losmimo_core.plan.plan import make_plan
from losmimo_core.reading.coordinates.facing import own_layout_notes
from losmimo_core.showing.hop import mode_tables
from losmimo_core.studies.link import study_link
from losmimo_core.studies.wavefronts import compare_models


def _show_with_link(arguments: Namespace, result: Evaluation, fixes: list[dict[str, Any]] | None = None) -> None:
    extra, parts = _link_parts(arguments, result) if result.plan.radio.bandwidth or arguments.budget else ({}, [])
    if fixes is not None:
        extra, parts = extra | {"fixes": fixes}, [*parts, fix_lines(fixes)]
    show_result(arguments, result, extra, parts)


def _link_parts(arguments: Namespace, result: Evaluation) -> tuple[dict[str, Any], list[Table | str]]:
    link = study_link(result, ProgressLine(), rain_curve=arguments.budget)
    keys = (
        "receiver",
        "capacity_bps_hz",
        "throughput_gbps",
        "weakest_snr_db",
        "gain_same_total_power_db",
        "gain_same_power_each_db",
    )
    extra: dict[str, Any] = {
        "budget": [asdict(line) for line in result.budget],
        "receivers": records(link.receivers, keys) if link.receivers else [],
    }
    parts: list[Table | str] = [*mode_tables(result), link.budget, *filter(None, [link.receivers])]
    if result.zone:  # one terminal's budget would bury the zone's few figures
        return extra, [link.remark, *parts] if arguments.budget else []
    if link.rain:
        curve = link.rain.series[-1]
        extra["rain"] = {"rate_mm_h": curve.x.tolist(), "throughput_bps": (1e9 * curve.y).tolist()}
        parts.append(link.rain.table())
    if link.availability:
        extra["availability"] = {
            "percent": link.availability.percent,
            "relation": link.availability.relation,
            "required_bps": link.availability.required,
            "revision": result.world.climate.rain_revision,
            "causes": ["rain"],
        }
    if link.remark:
        parts.append(link.remark)
    return extra, parts


def design_command(arguments: Namespace) -> None:
    if not arguments.output and (arguments.format or arguments.frame):
        raise InputError(f"{'--format' if arguments.format else '--frame'} needs a file to write: add -o FILE.")
    chosen = format_for(arguments.output, arguments.format) if arguments.output else None
    plan = plan_of(arguments)
    if chosen and arguments.frame and not plan.world.missing:
        check_frame(chosen, arguments.frame, plan.world)  # before a long search
    if chosen and plan.is_spread and (reason := refusal(chosen, plan.world, arguments.end)):
        raise InputError(reason)
    result = designed(plan)
    if arguments.output:
        for path in export(
            result,
            arguments.output,
            arguments.format,
            arguments.unit,
            arguments.dialect,
            arguments.end,
            arguments.frame,
        ):
            note(f"Wrote {path}")
    if chosen and (text := remark(chosen, result.world)):
        note(text)
    save(arguments, result.plan, result.layout)
    fixes = tried_fixes(result) if arguments.fixes else None
    _show_with_link(arguments, result, fixes)


def check_command(arguments: Namespace) -> None:
    files = {end: path for end, path in (("tx", arguments.tx), ("rx", arguments.rx)) if path}
    if bool(arguments.file) == bool(files) or (len(files) == 1 and not arguments.plan):
        raise InputError("Give one FILE with both ends, or --tx FILE and --rx FILE, or one of those two with --plan.")
    changes = settings(arguments.set) | ({"link.frequency": arguments.frequency} if arguments.frequency else {})
    if not arguments.plan and "link.frequency" not in changes:
        raise InputError("Give the carrier with --frequency, such as --frequency 28GHz, or a plan with --plan.")
    bare = {"link.distance": "1 m", "tx.elements": 1, "rx.elements": 1, "link.frequency": changes.get("link.frequency")}
    plan = load_plan(arguments.plan, changes) if arguments.plan else make_plan(bare)
    points = {end: points_of(arguments, path, plan) for end, path in (files or {"both": arguments.file}).items()}
    if (
        files
        and arguments.plan
        and not plan.tx.surfaces
        and (len(files) == 1 or are_own_layouts(points["tx"], points["rx"], plan.link.distance))
    ):
        for end, each in points.items():
            plan = plan.with_values(with_file_as_own_layout(plan, end, each))
        result = designed(plan)
        notes = [doubt for each in points.values() for doubt in own_layout_notes(each, plan.map_frame is not None)]
    else:
        layout, notes = layout_from_points(*points.values(), plan=plan if arguments.plan else None)
        if not arguments.plan:
            plan = plan_for_positions(layout, str(changes["link.frequency"])).with_values(changes)
        result = evaluate(plan, layout, ProgressLine())
    save(arguments, plan, result.layout)
    _show_with_link(arguments, _with_notes(result, notes))


def _with_notes(result: Evaluation, notes: list[Doubt]) -> Evaluation:
    return replace(result, warnings=(*(Advice(each.code, each.message) for each in notes), *result.warnings))


def models_command(arguments: Namespace) -> None:
    result = designed(plan_of(arguments))
    table = compare_models(result.plan, result.layout, ProgressLine()).table
    rows = [
        row | {"holds": row["holds"] == "yes"}
        for row in records(table, ("model", "effective_rank", "rank_error", "phase_error_deg", "holds"))
    ]
    show(arguments, {"fraunhofer_distance_m": result.fraunhofer_distance_m, "models": rows}, [table])


def examples_command(arguments: Namespace) -> None:
    found = examples()
    show(
        arguments,
        {"examples": [{"name": name, "title": title} for name, title in found.items()], "lists": list(EXAMPLE_LISTS)},
        [aligned([*found.items(), *EXAMPLE_LISTS.items()])],
    )


def tried_fixes(result: Evaluation) -> list[dict[str, Any]]:
    """Return the JSON of each fix that ends its warning."""
    return [
        {
            "code": tried.code,
            "label": tried.label,
            "set": [f"{key}={as_text(value)}" for key, value in tried.fix.changes.items()],
            "replaces": [str(each) for each in tried.replaces],
            "changes_a_limit": tried.changes_a_limit,
        }
        for tried in fixes(result, ProgressLine())
    ]


def fix_lines(records: list[dict[str, Any]]) -> str:
    lines = []
    for fix in records:
        flags = " ".join(f"--set {json.dumps(change, ensure_ascii=False)}" for change in fix["set"])
        lines.append(say("{} ({}): {}", fix["label"], fix["code"], flags))
        lines += [say("  {}", replaced) for replaced in fix["replaces"]]
    return join("\n", lines) or "No warning has a fix that works."
