"""The few figures that answer a plan, each as a value and its caption."""

from losmimo_core.basics.units import format_bit_rate
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.showing.hop import rate_figures
from losmimo_core.showing.upgrade import upgrade_figures
from losmimo_core.showing.zone import share_text

Figure = tuple[str, str]


def rank_figure(result: Evaluation) -> Figure:
    if result.zone:
        return f"{result.zone.effective_rank:.2f} of {result.max_rank}", f"streams in {share_text(result.world)}"
    name = "streams" if result.world.hop else "effective rank"
    if (built := result.as_built) is None:
        return f"{result.effective_rank:.2f} of {result.max_rank}", name
    caption = f"{name.removeprefix('effective ')} as built ({result.effective_rank:.2f} drawn)"
    return f"{built.effective_rank:.2f} of {result.max_rank}", caption


def efficiency_figures(result: Evaluation) -> list[Figure]:
    """A link that has modes is bought by their rate."""
    if result.modes:
        return []
    if result.zone:
        return [(f"{result.zone.capacity_bps_hz:.1f}", f"bit/s/Hz in {share_text(result.world)}")]
    if (built := result.as_built) is None:
        return [(f"{result.capacity_bps_hz:.1f}", "bit/s/Hz")]
    return [(f"{built.capacity_bps_hz:.1f}", f"bit/s/Hz ({result.capacity_bps_hz:.1f} drawn)")]


def one_rate_figures(result: Evaluation) -> list[Figure]:
    """A link that has modes shows one of their rates, and no other."""
    if result.modes:
        rate, *availability = rate_figures(result, result.modes)
        return [*(upgrade_figures(result) or [rate]), *availability]
    if result.zone:
        return [(format_bit_rate(result.zone.throughput_bps), f"each terminal, in {share_text(result.world)}")]
    if result.throughput_bps is None:
        return []
    caption = "modem throughput" if result.modem.has_limits else "Shannon's limit"
    return [(format_bit_rate((result.as_built or result).throughput_bps or 0.0), caption)]
