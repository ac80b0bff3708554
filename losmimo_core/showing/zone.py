"""A zone's figures in words: what holds in its share, the even grid beside it, and where the antennas are."""

from losmimo_core.basics.messages import Length, MethodName, join, say
from losmimo_core.basics.units import format_bit_rate
from losmimo_core.designs.spread.design import EVEN_GRID, WORTH_LEAVING_THE_GRID
from losmimo_core.evaluation.zone import ZoneFigures
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.showing.as_built import errors_text
from losmimo_core.world.world import World

_SMALL_GAIN = 0.05
_MOST_SURFACES_IN_A_LINE = 2


def share_text(world: World) -> str:
    """Return such as "95 % of the zone"."""
    assert world.zone is not None
    return f"{100 * world.zone.share:g} % of the zone"


def _gain(zone: ZoneFigures) -> float | None:
    even = zone.even_grid_capacity_bps_hz
    return zone.capacity_bps_hz / even - 1 if even else None


def _percent(gain: float) -> str:
    return f"{100 * abs(gain):.{1 if abs(gain) < 0.01 else 0}f} %"


def _times(gain: float) -> str:
    """Return such as "2.5 times" or "87 times"."""
    return f"{round(1 + gain, 1 if gain < 9 else 0):g} times"


def grid_verdict(result: Evaluation) -> str:
    """Return how the layout stands against the even grid; nothing where that has not been judged."""
    if result.zone is None or result.zone.even_grid_capacity_bps_hz is None:
        return ""
    if result.layout.method == EVEN_GRID and result.plan.design.method != EVEN_GRID:
        return f"the even grid is kept: the search gained under {_percent(WORTH_LEAVING_THE_GRID - 1)}"
    if result.zone.capacity_bps_hz == result.zone.even_grid_capacity_bps_hz:
        return "this is the even grid" if result.layout.method == EVEN_GRID else "the same as the even grid"
    if (gain := _gain(result.zone)) is None:
        return "the even grid leaves too much of the zone unserved"
    if gain < 0:
        return f"this layout gives {_percent(gain)} less than the even grid"
    if gain > 1:
        return f"this layout gives {_times(gain)} the even grid's capacity"
    if gain >= _SMALL_GAIN:
        return f"this layout gives {_percent(gain)} more than the even grid"
    room = result.world.room
    is_empty = room is None or (not len(room.boxes) and len(room.walls) == len(room.outer_walls))
    where = "in an empty room" if is_empty else "here"
    return f"this layout gains only {_percent(gain)}: {where} the even grid is nearly as good"


def _counts_by_surface(result: Evaluation) -> list[str]:
    groups = result.world.tx.by_panel(result.layout.tx.positions)
    counts = sorted(((len(rows), panel.name) for panel, rows, _ in groups), key=lambda each: -each[0])
    return [f"{count} on {'the ' if name[:1].islower() else ''}{name}" for count, name in counts]


def whereabouts(result: Evaluation) -> str:
    """Return such as "6 on the ceiling, 2 on the north wall" or "12 on 4 surfaces", for a transmitter on surfaces."""
    parts = _counts_by_surface(result)
    is_short = len(parts) <= _MOST_SURFACES_IN_A_LINE
    return ", ".join(parts) if is_short else f"{len(result.layout.tx)} on {len(parts)} surfaces"


def surface_rows(result: Evaluation) -> list[tuple[str, str]]:
    """Return a transmitter on surfaces as labels and texts, a few surfaces to a row."""
    parts, step = _counts_by_surface(result), _MOST_SURFACES_IN_A_LINE
    first, *others = (", ".join(parts[start : start + step]) for start in range(0, len(parts), step))
    return [("Transmitter", f"{len(result.layout.tx)} in all: {first}"), *(("and", line) for line in others)]


def judged_on(result: Evaluation) -> str:
    assert result.zone is not None and result.world.zone is not None
    served = result.world.zone.terminals
    company = f" of {served} terminals at once" if served > 1 else ""
    text = f"{len(result.zone.centres) // served} placements{company} that no search has seen"
    return say("{}, with errors (σ): {}", text, errors_text(result)) if result.as_built else text


def zone_rows(result: Evaluation) -> list[tuple[str, str]]:
    """Return a zone's results as labels and texts."""
    if (zone := result.zone) is None:
        return []
    rate = f"{format_bit_rate(zone.throughput_bps)} for each terminal ({result.modem.label})"
    rows = [
        ("Method", MethodName(result.layout.method)),
        (f"In {share_text(result.world)}", rate),
        ("Capacity there", f"{zone.capacity_bps_hz:.2f} bit/s/Hz"),
        ("Streams there", f"{zone.effective_rank:.2f} of {result.max_rank} (effective rank)"),
        ("Median", f"{zone.median_capacity_bps_hz:.2f} bit/s/Hz"),
    ]
    if zone.even_grid_capacity_bps_hz is not None:
        rows.append(("Even grid", f"{zone.even_grid_capacity_bps_hz:.2f} bit/s/Hz; {grid_verdict(result)}"))
    return [*rows, ("Judged on", judged_on(result))]


def zone_headline(result: Evaluation) -> list[tuple[str, str]]:
    """Return a zone's few figures, each as a value and its caption."""
    if (zone := result.zone) is None:
        return []
    whose = "each terminal" if result.modem.has_limits else "Shannon's limit"
    figures = [
        (format_bit_rate(zone.throughput_bps), f"{whose}, in {share_text(result.world)}"),
        (f"{zone.effective_rank:.2f} of {result.max_rank}", "streams there"),
        (f"{zone.capacity_bps_hz:.1f}", "bit/s/Hz there"),
    ]
    if zone.even_grid_capacity_bps_hz is not None:
        figures.append((f"{zone.even_grid_capacity_bps_hz:.1f}", "with an even grid"))
    return [*figures, (f"{zone.median_capacity_bps_hz:.1f}", "median bit/s/Hz")]


def zone_remark(result: Evaluation) -> str:
    """Return the line under a zone's figures."""
    verdict = grid_verdict(result)
    places = f"Antennas: {whereabouts(result)}" if result.world.tx.surfaces else ""
    return join(
        ". ", filter(None, [verdict[:1].upper() + verdict[1:], places, say("Judged on {}.", judged_on(result))])
    )


def sample_note(result: Evaluation) -> str:
    """Return whose figures a view of one channel shows; nothing for a link with no zone."""
    if result.zone is None:
        return ""
    x, y, _ = (result.layout.rx.centre + result.world.origin).tolist()
    words = "These are the figures of one sample terminal, served alone at x {}, y {}. They are not the zone's."
    return say(words, Length(x, ".2f"), Length(y, ".2f"))


def of_the_sample(result: Evaluation, title: str) -> str:
    """Return a title that cannot pass for the zone's."""
    return say("{} (sample terminal)", title) if result.zone else title
