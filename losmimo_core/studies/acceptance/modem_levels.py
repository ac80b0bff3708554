"""A modem's levels against the planned ones: which dish is low, and by how much all of them are."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from losmimo_core.basics.arrays import Levels, Mask, decibels
from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.channel.effects.rain import Rain
from losmimo_core.channel.propagation import propagation_of
from losmimo_core.evaluation.radio.receivers import sender_rows
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.studies.acceptance.check import Finding
from losmimo_core.world.measurement import Level, Readings
from losmimo_core.world.radio import Radio

ACCURACY_DB = 2.0  # of a modem's reading
LOW_DB = 2 * ACCURACY_DB
_DEAD_DB = 20.0
_DEEPEST_DIP = 0.1  # of the direct ray's field


@dataclass(frozen=True, eq=False)
class Planned:
    """Each reading's level [dBm] by the direct ray in clear air, and how far [dB] an echo can lower or raise it.

    With no power in the plan, only their differences count. `cells` are each one's receive and transmit antenna.
    """

    dbm: Levels
    dip: Levels
    peak: Levels
    cells: list[tuple[int, int]]


@dataclass(frozen=True, eq=False)
class LowDish:
    """The readings `own` lie `loss_db` under the rest. Several `labels` explain that equally well."""

    labels: tuple[str, ...]
    own: Mask
    loss_db: float
    only: str

    @property
    def finding(self) -> Finding:
        low = f"{self.loss_db:.0f} dB under the others{self.only}"
        if len(self.labels) > 1:
            text = f"The level between {' and '.join(self.labels)} is {low}. The readings cannot tell which is at fault"
            return Finding("unexplained", (), f"{text}: read each against another far antenna.")
        if round(self.loss_db) >= _DEAD_DB:
            return Finding("dead", self.labels, f"{self.labels[0]} is {low}. Check its radio, its feeder and its aim.")
        cure = (
            "Check its radio and its feeder."
            if self.only
            else "Check its aim, then its feeder: levels cannot tell which."
        )
        return Finding("weak", self.labels, f"{self.labels[0]} is {low}. {cure}")


def planned_levels(design: Evaluation, readings: Readings) -> Planned:
    layout, radio = design.layout, design.world.radio
    senders = len(sender_rows(radio, len(layout.tx), len(layout.rx))) if design.plan.has_modes else len(layout.tx)
    power = (radio.tx_power or 0.0) - 10 * np.log10(senders * radio.ports)
    ways = {"rx": pair_gains(design, 0), "tx": pair_gains(design, -1)}  # by the end that hears
    seats = {array.label(row): (array.end, row) for array in layout.arrays for row in range(len(array))}
    gains, shares, cells = [], [], []
    for level in readings.levels:
        for label in (level.sender, level.hearer):
            if label not in seats:
                raise InputError(f"{readings.source}: {quoted(label)} names no antenna of the design.")
        rows = dict([seats[level.sender], seats[level.hearer]])
        if len(rows) < 2:
            raise InputError(f"{readings.source}: {level.sender} and {level.hearer} are at the same end.")
        cell = rows["rx"], rows["tx"]
        by_port, echoes = (each[cell] for each in ways[seats[level.hearer][0]])
        port = "VH".index(level.port) if level.port and radio.ports == 2 else by_port.argmin()
        if level.dbm > max(0.0, power + by_port[port] + LOW_DB):
            path = f"{level.sender} to {level.hearer}"
            raise InputError(f"{readings.source}: {path} reads {level.dbm:+g} dBm. Is its minus sign missing?")
        gains.append(by_port[port])
        shares.append(echoes[port])
        cells.append(cell)
    return Planned(power + np.array(gains), echo_dip(np.array(shares)), 20 * np.log10(1 + np.array(shares)), cells)


def unread(design: Evaluation, levels: Sequence[Level]) -> list[str]:
    """Return the antennas, or their single ports, that have a part in no level."""
    is_dual = design.world.radio.ports == 2
    ports: dict[str, set[str]] = {}
    for level in levels:
        for label in (level.sender, level.hearer):
            ports.setdefault(label, set()).update(level.port if is_dual and level.port else "VH")
    labels = [array.label(row) for array in design.layout.arrays for row in range(len(array))]
    single = [f"{label} {port}" for label, read in ports.items() for port in "VH" if port not in read]
    return [label for label in labels if label not in ports] + single


def planned_back_off(radio: Radio, snrs: Levels) -> float:
    """Return the back-off [dB] of the fastest modulation that all streams reach, with these SNRs at full power."""
    reached = [step for step in radio.modulations or () if step.snr_db <= snrs.min()]
    return max(reached, key=lambda step: step.bits).back_off_db if reached else 0.0


def pair_gains(design: Evaluation, direction: int) -> tuple[Levels, Levels]:
    """Return (M, L, ports) the direct ray's gain [dB] from radio to radio, and the echoes' share of its field."""
    world, (tx, rx) = design.world.directions[direction], design.layout.arrays
    dry = propagation_of(world).without(Rain.name)
    shape = len(rx), dry.ports, len(tx), dry.ports
    direct, whole = (
        np.diagonal(each.matrix(tx.positions, rx.positions).reshape(shape), axis1=1, axis2=3)
        for each in (dry.without_echoes(), dry)
    )
    antennas = sum(end.element.gain_db - end.element.feeder_loss_db for end in (world.tx, world.rx))
    gains = decibels(np.abs(direct * dry.reference_amplitude) ** 2) + antennas
    return gains, np.abs(whole - direct) / np.maximum(np.abs(direct), 1e-100)


def echo_dip(shares: Levels) -> Levels:
    """Return the most [dB] that echoes with these shares of the field can take away."""
    return np.asarray(-20 * np.log10(np.maximum(1 - shares, _DEEPEST_DIP)))


def low_dishes(levels: Sequence[Level], excess: Levels, planned: Planned, is_absolute: bool) -> list[LowDish]:
    """Return the dishes whose `excess` [dB] over the plan is low whatever the echo does, the clearest first."""
    suspects, left = _suspects(levels), np.ones(len(levels), bool)
    at_best, at_worst = excess + planned.dip, excess - planned.peak
    found = []
    while True:
        scores = {}
        for name, own in suspects.items():
            mine, rest = own & left, ~own & left
            if not mine.any() or not rest.any():
                continue
            reference = min(at_worst[rest].mean(), ACCURACY_DB if is_absolute else np.inf)
            losses = reference - at_best[mine]
            if losses.mean() > LOW_DB and (losses > losses.mean() / 3).mean() > 0.75:
                scores[name] = losses.mean() / np.sqrt(1 / mine.sum() + 1 / rest.sum())
        if not scores:
            break
        best = max(scores, key=scores.__getitem__)
        alike = [label for label, only in scores if np.array_equal(suspects[label, only] & left, suspects[best] & left)]
        found.append((tuple(dict.fromkeys(alike)), best))
        left &= ~suspects[best]
    terms = np.column_stack([np.ones(len(levels)), *(suspects[name] for _, name in found)])
    losses = -np.linalg.lstsq(terms, excess, rcond=None)[0][1:]
    return [
        LowDish(labels, suspects[name], float(loss), name[1])
        for (labels, name), loss in zip(found, losses, strict=True)
    ]


def _suspects(levels: Sequence[Level]) -> dict[tuple[str, str], Mask]:
    """Return the readings that each antenna has a part in: all, then those of one direction or port alone."""
    senders, hearers, ports = np.array([(each.sender, each.hearer, each.port) for each in levels]).T
    by_port = {"": np.ones(len(levels), bool), " on port V": ports == "V", " on port H": ports == "H"}
    suspects = {}
    for label in dict.fromkeys([*senders.tolist(), *hearers.tolist()]):
        sends, hears = senders == label, hearers == label
        by_way = {"": sends | hears, " when it sends": sends, " when it receives": hears}
        for port, way in product(by_port, by_way):
            if (own := by_port[port] & by_way[way]).any():
                suspects[label, port + way] = own
    return suspects
