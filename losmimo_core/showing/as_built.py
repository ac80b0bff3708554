"""The figures as built in words, with the errors that they count."""

import math

from losmimo_core.basics.messages import join, say
from losmimo_core.basics.units import format_bit_rate, format_length
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.world.link_kind import LinkKind


def errors_text(result: Evaluation) -> str:
    """Return such as "each antenna's place 1 mm (assumed), roll 2°"."""
    errors, is_hop = result.world.errors, result.world.kind is LinkKind.HOP
    lengths = {
        "position": "each antenna's place",
        "surfaces": "the reflecting ground's level" if is_hop else "each surface's place",
        "distance": "the distance",
    }
    parts = []
    for name in errors.names:
        size = getattr(errors, name)
        if name == "failures":
            parts.append(f"{100 * size:g} % of the antennas dead")
            continue
        amount = format_length(size) if name in lengths else f"{math.degrees(size):.4g}°"
        assumed = "" if f"tolerance.{name}" in result.plan.entries else " (assumed)"
        parts.append(say("{} {}{}", lengths.get(name, name), amount, assumed))
    return join(", ", parts) or "no error"


def as_built_meaning(result: Evaluation) -> str:
    share = 100 * result.world.errors.confidence
    return say("what {:g} % of installations reach. Errors (σ): {}", share, errors_text(result))


def as_built_rows(result: Evaluation) -> list[tuple[str, str]]:
    if (built := result.as_built) is None:
        return []
    rate = "" if built.throughput_bps is None else f", {format_bit_rate(built.throughput_bps)}"
    figures = f"rank {built.effective_rank:.2f} of {result.max_rank}, {built.capacity_bps_hz:.1f} bit/s/Hz{rate}"
    return [("As built", figures), ("As built means", as_built_meaning(result))]
