"""What to do about a finding, as the installer sees it."""

from losmimo_core.basics.arrays import Lengths
from losmimo_core.basics.messages import join, say
from losmimo_core.basics.units import format_length
from losmimo_core.world.frames import UPRIGHT_RISE
from losmimo_core.world.layout import AntennaArray

_WORTH_SAYING = 0.1  # of the larger part of a move


def move_back(array: AntennaArray, row: int, offset: Lengths) -> str:
    """Return such as "Move RX4 30 mm to the left, seen from the front", for one that stands `offset` (u, v) off."""
    right, up = -array.u_sign * offset[0], -offset[1]
    is_upright = array.axes[1, 2] > UPRIGHT_RISE
    ups = ("up", "down") if is_upright else ("towards the top of its sheet", "towards the bottom of its sheet")
    parts = [
        say("{} {}", format_length(round(abs(length), 3) or abs(length), 3), words[int(length < 0)])
        for length, words in ((right, ("to the right", "to the left")), (up, ups))
        if abs(length) > _WORTH_SAYING * max(abs(right), abs(up))
    ]
    is_sideways = abs(right) > _WORTH_SAYING * abs(up)
    return say("Move {} {}{}", array.label(row), join(" and ", parts), ", seen from the front" * bool(is_sideways))


def with_its_gain(action: str, rank_now: float, rank_then: float) -> str:
    """Return an action as a sentence, with what it does for the effective rank."""
    for digits in (1, 2):
        if round(rank_then, digits) > round(rank_now, digits):
            return say(
                "{}; the rank returns from {} to {}.", action, f"{rank_now:.{digits}f}", f"{rank_then:.{digits}f}"
            )
    return say("{}; the rank stays at {}.", action, f"{rank_now:.1f}")
