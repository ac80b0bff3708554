"""A channel as a row for each pair of ports."""

import numpy as np

from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.reading.cells import Row
from losmimo_core.reading.measured.held import HERTZ, Held, check_size, nearest_point
from losmimo_core.reading.measured.values import Label, entry_at, label_in, part_named, words_of

_ROLES = {
    "rx": ("rx", "to", "row", "receive", "receiver"),
    "tx": ("tx", "from", "col", "column", "transmit", "transmitter"),
    "frequency": ("f", "freq", "frequency"),
    "value": ("h", "s", "value", "channel"),
}


def _columns(header: Row) -> dict[str, int]:
    columns: dict[str, int] = {}
    for column, title in enumerate(header.cells):
        named = [role for role, words in _ROLES.items() if set(words) & set(words_of(title))]
        role = part_named(title) or next(iter(named), None)
        if role and not label_in(header.text(column)):
            columns.setdefault(role, column)
    return columns


def is_long(header: Row) -> bool:
    roles = set(_columns(header))
    return {"rx", "tx"} <= roles and ("value" in roles or {"real", "imaginary"} <= roles)


def read_long(header: Row, body: list[Row], name: str, carrier: float) -> Held:
    columns = _columns(header)
    frequency = None
    if "frequency" in columns:
        body, frequency = _at_the_carrier(header, body, columns["frequency"], name, carrier)
    hearers, senders = _ports(body, columns["rx"], "RX", name), _ports(body, columns["tx"], "TX", name)
    matrix = np.zeros((max(hearers) + 1, max(senders) + 1), complex)
    is_given = np.zeros(matrix.shape, bool)
    for row, pair in zip(body, zip(hearers, senders, strict=True), strict=True):
        if {"real", "imaginary"} <= set(columns):
            value = entry_at(row, columns["real"], name) + 1j * entry_at(row, columns["imaginary"], name)
        else:
            value = entry_at(row, columns["value"], name)
        if is_given[pair] and matrix[pair] != value:
            raise InputError(f"{name}, line {row.line}: this pair of ports already has another value.")
        matrix[pair], is_given[pair] = value, True
    if not is_given.all():
        hearer, sender = np.argwhere(~is_given)[0]
        to, source = body[hearers.index(hearer)].text(columns["rx"]), body[senders.index(sender)].text(columns["tx"])
        raise InputError(f"{name} has no row from {source} to {to}.")
    return Held(matrix, frequency)


def _at_the_carrier(header: Row, body: list[Row], column: int, name: str, carrier: float) -> tuple[list[Row], float]:
    unit = next((word for word in words_of(header.cell(column)) if word in HERTZ), None)
    if unit is None:
        raise InputError(f"{name}: {quoted(header.text(column))} has no unit. Title it frequency_hz or frequency_ghz.")
    sweep = np.array([entry_at(row, column, name).real * HERTZ[unit] for row in body])
    frequency = float(sweep[nearest_point(sweep, carrier, name)])
    return [row for row, own in zip(body, sweep, strict=True) if own == frequency], frequency


def _ports(body: list[Row], column: int, end: str, name: str) -> list[int]:
    """Return each row's port, from 0. The file may count from 0 or from 1, or go on from the other end's ports."""
    labels: list[Label] = []
    for row in body:
        label = label_in(row.text(column))
        if label is None or label.end not in ("", end):
            raise InputError(f"{name}, line {row.line}: {quoted(row.text(column))} is no port such as {end}1 or 1.")
        labels.append(label)
    numbers = {label.number for label in labels}
    if missing := set(range(min(numbers), max(numbers))) - numbers:
        raise InputError(f"{name} has no row for {end} port {min(missing)}.")
    places = {order: place for place, order in enumerate(sorted({label.order for label in labels}))}
    check_size(len(places), name)
    return [places[label.order] for label in labels]
