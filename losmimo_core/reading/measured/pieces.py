"""Which block of a file's matrix is taken, and where it lies in the plan's channel."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from losmimo_core.basics.arrays import Phasors
from losmimo_core.basics.errors import AmbiguityError, InputError
from losmimo_core.reading.measured.held import Held
from losmimo_core.reading.measured.ports import port_map

_VERBS = {"tx": "transmit", "rx": "receive"}
_LARGEST = 1e100


@dataclass(frozen=True)
class ChannelFile:
    """A file, and what the user says of it. Empty text says nothing.

    Ports are the file's, in the plan's order: "1-8". A piece adds which of the plan's they are: "1-2=5-6".
    `variable` picks from an npz or MAT file, and may name the axes: "H", "H(tx,rx)", "H(rx,tx,3)" or "S(f,rx,tx)".
    """

    path: Path
    tx_ports: str = ""
    rx_ports: str = ""
    variable: str = ""


@dataclass(frozen=True, eq=False)
class Piece:
    """A `block` that lies at these `rows` and `columns` of the plan's channel, counted from 0."""

    name: str
    block: Phasors
    rows: list[int]
    columns: list[int]


def piece_of(held: Held, file: ChannelFile, shape: tuple[int, int], ports_per_antenna: int, is_alone: bool) -> Piece:
    name = file.path.name
    tx_ports, rx_ports = file.tx_ports.strip(), file.rx_ports.strip()
    why = " (two for each antenna, V and then H)" if ports_per_antenna == 2 else ""
    if held.matrix.shape == shape and not held.is_network:
        tx_ports, rx_ports = tx_ports or f"1-{shape[1]}", rx_ports or f"1-{shape[0]}"
    if not tx_ports or not rx_ports:
        raise _question(held, file, shape, why, is_alone)
    senders, columns = _ports(tx_ports, "tx", held.matrix.shape[1], shape[1], name, why, is_alone)
    hearers, rows = _ports(rx_ports, "rx", held.matrix.shape[0], shape[0], name, why, is_alone)
    may_be_network = held.matrix.shape[0] == held.matrix.shape[1] >= len(senders) + len(hearers)
    if (held.is_network or may_be_network) and (both := set(senders) & set(hearers)):
        raise InputError(f"{name}: port {min(both) + 1} cannot both transmit and receive.")
    block = held.matrix[np.ix_(hearers, senders)]
    if len(bad := np.argwhere(~(np.abs(block) < _LARGEST))):
        row, column = bad[0]
        raise InputError(
            f"{name}: the value from port {senders[column] + 1} to port {hearers[row] + 1} is NaN, or is far too large."
        )
    return Piece(name, block, rows, columns)


def _question(held: Held, file: ChannelFile, shape: tuple[int, int], why: str, is_alone: bool) -> InputError:
    name, (rows, columns) = file.path.name, held.matrix.shape
    plan = f"The plan has {shape[1]} transmit and {shape[0]} receive ports{why}."
    holds = (
        f"{name} has {rows} ports." if held.is_network else f"{name} holds {rows} rows of {columns} complex numbers."
    )
    if is_alone and not held.is_network and (columns, rows) == shape:
        return AmbiguityError(
            f"{holds} {plan} Is each row a transmit port?", "variable", f'"{file.variable.partition("(")[0]}(tx,rx)"'
        )
    is_too_small = rows < sum(shape) if held.is_network else rows < shape[0] or columns < shape[1]
    if is_alone and is_too_small:
        return InputError(" ".join([holds, plan, *held.remarks, "If it is one piece, give the others too."]))
    end = "rx" if file.tx_ports.strip() else "tx"
    examples = (
        {"tx": f"1-{shape[1]}", "rx": f"{shape[1] + 1}-{sum(shape)}"}
        if is_alone
        else {"tx": "1-2=1-2", "rx": "3-4=1-2"}
    )
    return AmbiguityError(f"{holds} {plan} Which of the file's ports {_VERBS[end]}?", f"{end}-ports", examples[end])


def _ports(
    text: str, end: str, held: int, planned: int, name: str, why: str, is_alone: bool
) -> tuple[list[int], list[int]]:
    """Return one end's ports in the file, which has `held`, and in the plan, which has `planned`."""
    in_file, in_plan = port_map(text)
    has = f"the plan has {planned} {_VERBS[end]} ports{why}"
    if max(in_file) >= held:
        raise InputError(f"{name} has no port {max(in_file) + 1} to {_VERBS[end]}: it has {held}.")
    if in_plan is None and len(in_file) != planned:
        if is_alone or len(in_file) > planned:
            raise InputError(f"{name}: the list {text} names {len(in_file)}, but {has}.")
        question = f"{name} holds {len(in_file)}, and {has}. Which of the plan's are they?"
        raise AmbiguityError(question, f"{end}-ports", f"{text}=1-{len(in_file)}")
    if in_plan and max(in_plan) >= planned:
        raise InputError(f"{name}: {text} names the plan's port {max(in_plan) + 1}, but {has}.")
    return in_file, in_plan or list(range(planned))
