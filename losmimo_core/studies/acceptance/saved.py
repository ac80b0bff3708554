"""A measurement as the plan keeps it: a line of JSON for each kind, with the layout that it was taken for."""

import json
from collections.abc import Callable
from dataclasses import asdict, dataclass, fields, replace
from functools import lru_cache
from typing import Any

import numpy as np

from losmimo_core.basics.arrays import Reals, frozen
from losmimo_core.basics.errors import Doubt, Fix, InputError, Read
from losmimo_core.basics.messages import Either, say
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.plan.plan import Plan
from losmimo_core.reading.coordinates.file_points import FilePoints
from losmimo_core.studies.survey.overlay import MATCHES
from losmimo_core.world.measurement import Level, MeasuredChannel, Readings

KINDS = ("channel", "survey", "readings")
"""In the order of how much each tells of the link's figures."""

_SAME_PLACE = 1e-6  # m
_SAME_CARRIER = 1e-9


@dataclass(frozen=True, eq=False)
class Surveyed:
    """A survey's points, and how they are laid over the design. A `fit` of None leaves that to the check."""

    points: FilePoints
    match: str = "auto"
    fit: bool | None = None

    @property
    def source(self) -> str:
        return self.points.source


Measured = MeasuredChannel | Surveyed | Readings


@dataclass(frozen=True, eq=False)
class SavedPart:
    """`places` (N, 3) [m] are the antennas' as planned then, from the transmit centre; `carrier` is in Hz."""

    kind: str
    measured: Measured
    places: Reals
    senders: int
    carrier: float
    ports: int

    def is_for(self, design: Evaluation) -> bool:
        places, plan = _places_of(design), design.plan
        if places.shape != self.places.shape or self.senders != len(design.layout.tx):
            return False
        is_same_radio = abs(self.carrier / plan.link.frequency - 1) <= _SAME_CARRIER and self.ports == plan.radio.ports
        return bool(np.abs(places - self.places).max() <= _SAME_PLACE) and (is_same_radio or self.kind == "survey")


def kind_of(measured: Measured) -> str:
    if isinstance(measured, MeasuredChannel):
        return "channel"
    return "survey" if isinstance(measured, Surveyed) else "readings"


def noted(read: Read[MeasuredChannel] | Read[Readings]) -> MeasuredChannel | Readings:
    """Return what was read, carrying its reader's doubts, so that they are saved with it."""
    return replace(read.taken, notes=read.doubts)


def kinds_in(plan: Plan) -> list[str]:
    """Return the kinds of measurement that the plan holds, without reading them."""
    return [kind for kind in KINDS if getattr(plan.measurement, kind) is not None]


def with_measurement(design: Evaluation, *parts: Measured) -> dict[str, object]:
    """Return the changes that keep `parts` in the plan, each in the place of an earlier one of its kind."""
    taken_for = {
        "places_m": _places_of(design).round(9).tolist(),
        "senders": len(design.layout.tx),
        "carrier_hz": design.plan.link.frequency,
        "ports": design.plan.radio.ports,
    }
    changes: dict[str, object] = {}
    for part in parts:
        text = json.dumps({**_packed(part), "taken_for": taken_for}, separators=(",", ":"), default=_listed)
        changes[f"measurement.{kind_of(part)}"] = text.replace("'", "\\u0027")  # so that it fits a TOML literal
    return changes


def without_measurement(*kinds: str) -> dict[str, object]:
    """Return the changes that remove these kinds of measurement, or all."""
    return {f"measurement.{kind}": None for kind in kinds or KINDS}


def saved_part(plan: Plan, kind: str) -> SavedPart:
    """Return one of `kinds_in(plan)`. A damaged one is an `InputError`, whose fix removes it alone."""
    try:
        return _read(kind, getattr(plan.measurement, kind))
    except (ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError):
        reason = say("The measurement saved with this plan is damaged: its {} cannot be read. {}", kind, _ways_on(kind))
        raise InputError(reason, fix=Fix("Remove it", without_measurement(kind))) from None


def saved_measurement(design: Evaluation) -> list[Measured]:
    """Return what the design's plan holds. What was taken for another layout is an `InputError`, and never judged."""
    parts = [saved_part(design.plan, kind) for kind in kinds_in(design.plan)]
    if outdated := [part for part in parts if not part.is_for(design)]:
        kinds = [part.kind for part in outdated]
        reason = say(
            "The saved measurement ({}) was taken for another layout or carrier, and says nothing of this one. {}",
            ", ".join(part.measured.source for part in outdated),
            _ways_on(*kinds),
        )
        raise InputError(reason, fix=Fix("Remove it", without_measurement(*kinds)))
    return [part.measured for part in parts]


def _ways_on(*kinds: str) -> str:
    flags = " ".join(f"--set measurement.{kind}=" for kind in kinds)
    return say("Read its file again, or remove it{}.", Either(f" with {flags}"))


def _places_of(design: Evaluation) -> Reals:
    layout = design.layout
    return np.asarray(np.vstack([layout.tx.positions, layout.rx.positions]) - layout.tx.centre)


def _listed(values: Any) -> object:
    return values.tolist()


def _packed(part: Measured) -> dict[str, object]:
    doubts = part.points.notes if isinstance(part, Surveyed) else part.notes
    notes = [(doubt.message, doubt.code) for doubt in doubts]
    if isinstance(part, MeasuredChannel):
        matrix = {"real": part.matrix.real, "imaginary": part.matrix.imag}
        return {"source": part.source, "frequency_hz": part.frequency, **matrix, "notes": notes}
    if isinstance(part, Readings):
        levels = [asdict(level) for level in part.levels]
        return {"source": part.source, "levels": levels, "streams": part.streams, "notes": notes}
    points = {field.name: getattr(part.points, field.name) for field in fields(FilePoints)}
    return {**points, "notes": notes, "match": part.match, "fit": part.fit}


@lru_cache(maxsize=8)
def _read(kind: str, text: str) -> SavedPart:
    record = json.loads(text)
    taken_for = record["taken_for"]
    places, carrier = _numbers(taken_for["places_m"], (None, 3)), _number(taken_for["carrier_hz"])
    senders, ports = int(taken_for["senders"]), int(taken_for["ports"])
    return SavedPart(kind, _UNPACKERS[kind](record), places, senders, carrier, ports)


def _numbers(values: object, shape: tuple[int | None, ...]) -> Reals:
    """None in `shape` stands for any length."""
    numbers = np.array(values, float)
    has_shape = all(wanted in (None, length) for wanted, length in zip(shape, numbers.shape, strict=True))
    if not (has_shape and numbers.size and np.isfinite(numbers).all()):
        raise ValueError
    return frozen(numbers)


def _number(value: object) -> float:
    return float(_numbers(value, ()))


def _notes(record: dict[str, Any]) -> tuple[Doubt, ...]:
    return tuple(Doubt(str(message), code=str(code)) for message, code in record.get("notes", ()))


def _channel(record: dict[str, Any]) -> MeasuredChannel:
    real = _numbers(record["real"], (None, None))
    matrix = real + 1j * _numbers(record["imaginary"], real.shape)
    return MeasuredChannel(
        frozen(matrix, complex), _number(record["frequency_hz"]), str(record["source"]), _notes(record)
    )


def _readings(record: dict[str, Any]) -> Readings:
    levels = [
        Level(str(each["sender"]), str(each["hearer"]), _number(each["dbm"]), str(each["port"]))
        for each in record["levels"]
    ]
    streams = [(str(name), _number(snr)) for name, snr in record["streams"]]
    return Readings(tuple(levels), tuple(streams), str(record["source"]), _notes(record))


def _survey(record: dict[str, Any]) -> Surveyed:
    count = len(record["ends"])
    is_whole = all(len(record[name]) == count for name in ("names", "indices", "subarrays"))
    if not is_whole or record["match"] not in MATCHES or not set(record["ends"]) <= {"tx", "rx", None}:
        raise ValueError
    values: dict[str, Any] = {"ends": tuple(record["ends"]), "names": tuple(map(str, record["names"]))}
    for name in ("xyz", "own", "places"):
        values[name] = None if record[name] is None else _numbers(record[name], (count, 3))
    for name in ("indices", "subarrays"):
        values[name] = tuple(None if each is None else int(each) for each in record[name])
    values |= {name: bool(record[name]) for name in ("by_compass", "from_front", "above_sea")}
    points = FilePoints(str(record["source"]), roles=str(record["roles"]), notes=_notes(record), **values)
    return Surveyed(points, record["match"], None if record["fit"] is None else bool(record["fit"]))


_UNPACKERS: dict[str, Callable[[dict[str, Any]], Measured]] = {
    "channel": _channel,
    "survey": _survey,
    "readings": _readings,
}
