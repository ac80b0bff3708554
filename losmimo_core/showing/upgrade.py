"""An existing hop's rates before and after, in words."""

from losmimo_core.basics.units import format_bit_rate
from losmimo_core.pipeline.evaluating import Evaluation

_VERDICTS = {"doubles": "doubles", "gains": "gains", "no-gain": "no gain"}


def _rate_name(result: Evaluation) -> str:
    return "promised rate" if result.world.climate.required_availability else "rate in clear air"


def upgrade_figures(result: Evaluation) -> list[tuple[str, str]]:
    """Return the change of rate and its caption, if there is an existing dish."""
    if (upgrade := result.upgrade) is None:
        return []
    before, after = format_bit_rate(upgrade.before_bps), format_bit_rate(upgrade.after_bps)
    before = before.removesuffix(" " + after.rpartition(" ")[2]) if upgrade.before_bps else "0"
    return [(f"{before} → {after}", f"{_rate_name(result)}: {_VERDICTS[upgrade.verdict]}")]


def upgrade_rows(result: Evaluation) -> list[tuple[str, str]]:
    if (upgrade := result.upgrade) is None:
        return []
    before, after = (format_bit_rate(rate) if rate else "none" for rate in (upgrade.before_bps, upgrade.after_bps))
    change = f"{_VERDICTS[upgrade.verdict]}: {before} before, {after} after ({_rate_name(result)})"
    return [("Upgrade", change), ("Why", upgrade.reason)]
