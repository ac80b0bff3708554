"""The readings that a modem can give of a link, each with its planned figure, as a form to fill in."""

from dataclasses import dataclass, replace

from losmimo_core.basics.tasks import Callback, silent
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.studies.acceptance.modem_levels import planned_levels
from losmimo_core.studies.acceptance.readings import check_readings
from losmimo_core.studies.acceptance.saved import kinds_in, saved_part
from losmimo_core.world.measurement import Level, Readings

_MOST_PAIRS = 256


@dataclass(frozen=True)
class Blank:
    """`name` is a sender, a hearer and a port for a level [dBm], or one name for a stream's SNR [dB]."""

    name: tuple[str, ...]
    planned: float | None
    measured: float | None


def blank_readings(design: Evaluation, callback: Callback = silent) -> list[Blank]:
    """Return the levels and then the streams, strongest first, with what the plan already holds of them."""
    held = _held(design)
    measured = {(level.sender, level.hearer, level.port): level.dbm for level in held.levels}
    paths = list(dict.fromkeys([*_paths(design), *measured]))
    asked = Readings(tuple(Level(sender, hearer, 0.0, port) for sender, hearer, port in paths), (), "The readings")
    snrs = check_readings(design, replace(asked, levels=asked.levels[:1]), callback).planned.stream_snrs_db
    assert snrs is not None
    has_power = design.world.radio.tx_power is not None
    levels = zip(paths, planned_levels(design, asked).dbm.tolist(), strict=True)
    blanks = [Blank(path, dbm if has_power else None, measured.get(path)) for path, dbm in levels]
    read = sorted(held.streams, key=lambda stream: -stream[1])
    unread = [str(number) for number in range(1, len(snrs) + 1) if str(number) not in dict(read)]
    names = [*unread[: len(snrs) - len(read)], *dict(read)]  # the check takes those read for the weakest
    return blanks + [Blank((name,), snr, dict(read).get(name)) for name, snr in zip(names, snrs.tolist(), strict=False)]


def _paths(design: Evaluation) -> list[tuple[str, str, str]]:
    """A large link gets one pair for each antenna, and not every pair."""
    tx, rx = design.layout.arrays
    if len(tx) * len(rx) <= _MOST_PAIRS:
        pairs = [(sender, hearer) for sender in range(len(tx)) for hearer in range(len(rx))]
    else:
        pairs = [(row % len(tx), row % len(rx)) for row in range(max(len(tx), len(rx)))]
    ports = ("V", "H") if design.plan.radio.ports == 2 else ("",)
    return [(tx.label(sender), rx.label(hearer), port) for sender, hearer in pairs for port in ports]


def _held(design: Evaluation) -> Readings:
    if "readings" in kinds_in(design.plan):
        part = saved_part(design.plan, "readings")
        if part.is_for(design) and isinstance(part.measured, Readings):
            return part.measured
    return Readings((), (), "")
