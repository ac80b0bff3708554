"""One varied key of a sweep."""

from dataclasses import dataclass

import numpy as np

from losmimo_core.basics import limits
from losmimo_core.basics.arrays import Array
from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.basics.messages import Either, say, titled
from losmimo_core.basics.units import (
    ANGLE,
    FREQUENCY,
    NUMBER,
    PRESSURE,
    Dimension,
    exact_metres,
    format_number,
    number_and_unit,
    to_base,
)
from losmimo_core.plan.entries import caption, known_key
from losmimo_core.plan.fields.field import Stage
from losmimo_core.plan.fields.kinds import Pair, Quantity, Whole, items_of
from losmimo_core.plan.plan import Plan
from losmimo_core.plan.sections import FIELDS, field_of
from losmimo_core.world.ends import ENDS
from losmimo_core.world.link_kind import LinkKind


@dataclass(frozen=True, eq=False)
class Axis:
    """`values` are in `unit`, the one in which the start was typed; `base` holds them in SI."""

    key: str
    unit: str
    values: Array
    base: Array

    @property
    def label(self) -> str:
        return titled(caption(self.key), self.unit.replace("lambda", "λ")) if self.unit else caption(self.key)

    def typed(self, index: int) -> str:
        return f"{float(self.values[index])!r} {self.unit}".strip()


def numeric_kind(key: str) -> Quantity | Whole | None:
    """Return the kind of number that `key` holds, or None if it cannot be swept."""
    if key not in FIELDS and key.count(".") < 2:  # a whole list or item
        return None
    kind = field_of(key).kind
    kind = kind.item if isinstance(kind, Pair) else kind
    return kind if isinstance(kind, Quantity | Whole) and field_of(key).outdates is not Stage.TOLERANCES else None


SWEEPABLE_KEYS = tuple(key for key in FIELDS if numeric_kind(key))


_USUAL_KEYS = {
    LinkKind.HOP: ("tx.height", "rx.height", "site.k_factor", "environment.rain_rate", "radio.tx_power"),
    LinkKind.ROOM: ("tx.rotation", "rx.rotation", "radio.snr", "radio.tx_power"),
    LinkKind.STUDY: ("link.azimuth", "link.elevation", "rx.rotation", "rx.tilt", "radio.snr"),
}

_OF_A_ZONE = ("radio.tx_power", "tx.elements", "zone.terminals", "zone.height", "zone.share", "link.frequency")


def keys_by_use(plan: Plan) -> list[str]:
    """Return the keys that can be swept: the few that matter to such a link first, and those with no effect last."""
    usual: tuple[str, ...] = ("link.distance", "link.frequency", "tx.spacing", "rx.spacing", *_USUAL_KEYS[plan.kind])
    if plan.has_zone:
        usual = _OF_A_ZONE
    return sorted(dict.fromkeys([*usual, *SWEEPABLE_KEYS]), key=lambda key: not _is_open(plan, key))


def _is_open(plan: Plan, key: str) -> bool:
    """Whether the key acts, and does not follow from others."""
    return plan.applies(key) and key not in plan.derived


def shapes_the_layout(key: str) -> bool:
    return field_of(key).shapes_layout


def parse_axis(text: str, plan: Plan) -> Axis:
    """Return the axis for KEY=START:STOP:COUNT, such as "link.distance=50m:2km:40"."""
    name, _, span = text.partition("=")
    if span.count(":") != 2:
        raise InputError(
            say(
                "{} is no range. {}",
                quoted(text),
                Either(
                    'Write KEY=START:STOP:COUNT, such as "link.distance=2m:4m:21".',
                    "Give a start, a stop and a number of steps.",
                ),
            )
        )
    key, (start, stop, count) = known_key(name), span.split(":")
    kind = numeric_kind(key)
    if kind is None:
        raise InputError("only a number of the link or its design can be swept.", key)
    try:
        points = Whole(1, limits.SWEEP_POINTS).parse(count, None)
    except InputError as error:
        raise InputError(say("the number of points: {}", error.reason), key) from None
    try:
        first, last = (kind.parse(end, plan.wavelength) for end in (start, stop))
    except InputError as error:
        raise InputError(error.reason, key) from None
    if isinstance(kind, Whole):
        counts = np.array(list(dict.fromkeys(np.linspace(first, last, points).round().tolist())))
        return Axis(key, "", counts, counts)
    (number, unit), (last_number, last_unit) = (_as_typed(end, kind.dimension) for end in (start, stop))
    if last_unit != unit:
        if callable(kind.dimension.units[unit]):
            raise InputError(f"give the start and the stop in one unit, not {unit} and {last_unit}.", key)
        last_number = last / to_base(1, unit, kind.dimension, plan.wavelength)
    values = np.array([float(f"{value:.13g}") for value in np.linspace(number, last_number, points).tolist()])
    return Axis(
        key,
        unit,
        values,
        np.array([to_base(value, unit, kind.dimension, plan.wavelength) for value in values.tolist()]),
    )


def suggested_range(key: str, plan: Plan) -> tuple[str, str]:
    """Return a start and a stop around the plan's own value, for a form to offer."""
    kind = numeric_kind(key)
    dimension = kind.dimension if isinstance(kind, Quantity) else NUMBER
    value = plan.entries.get(key) or _worked_out(key, plan) or field_of(key).default or dimension.example
    number, unit = _as_typed(items_of(value)[0], dimension)
    if dimension is ANGLE and not number:
        ends = (0.0, 60.0)
    elif unit.startswith(("dB", "°")) or not number:
        ends = (max(number - 10, 0) if number >= 0 else number - 10, number + (10 if number else 50))
    else:
        share = 0.1 if dimension in (FREQUENCY, PRESSURE) else 0.5
        ends = (number * (1 - share), number * (1 + share))
    if isinstance(kind, Whole):
        ends = (max(round(ends[0]), kind.least), min(round(ends[1]), kind.most))
    start, stop = (f"{format_number(end)} {unit.replace('lambda', 'λ')}".strip() for end in sorted(ends))
    if isinstance(kind, Quantity) and not all(_is_valid(kind, end, plan) for end in (start, stop)):
        return kind.least, kind.most
    return start, stop


def _worked_out(key: str, plan: Plan) -> str | None:
    """Return a value that the plan does not state but implies."""
    table, _, name = key.partition(".")
    if key == "link.distance":
        return exact_metres(float(f"{plan.link.distance:.3g}"))
    if table in ENDS and name in ("height", "gain") and (value := getattr(plan.end(table), name)):
        return f"{value:.3g} {'m' if name == 'height' else 'dBi'}"
    return None


def _as_typed(raw: object, dimension: Dimension) -> tuple[float, str]:
    """Return the number and the unit of a valid value. A k-factor is written as a ratio, such as 4/3."""
    above, slash, below = str(raw).partition("/")
    if slash and dimension is NUMBER:
        return number_and_unit(above, NUMBER)[0] / number_and_unit(below, NUMBER)[0], ""
    return number_and_unit(raw, dimension)


def _is_valid(kind: Quantity, text: str, plan: Plan) -> bool:
    try:
        kind.parse(text, plan.wavelength)
    except InputError:
        return False
    return True
