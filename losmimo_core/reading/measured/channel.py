"""A measured channel from one file, or from several that each hold a piece of it."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from losmimo_core.basics import limits
from losmimo_core.basics.arrays import Phasors
from losmimo_core.basics.errors import Doubt, InputError, Read
from losmimo_core.reading.cells import WORKBOOK_STARTS
from losmimo_core.reading.measured.held import SAME_FREQUENCY, Held, check_size, gigahertz
from losmimo_core.reading.measured.pieces import ChannelFile, Piece, piece_of
from losmimo_core.reading.measured.table import read_table
from losmimo_core.reading.measured.touchstone import is_touchstone, read_touchstone
from losmimo_core.reading.measured.variables import holds_variables, read_variable, split_choice
from losmimo_core.reading.text import decode, read_start
from losmimo_core.world.measurement import MeasuredChannel

__all__ = ["ChannelFile", "channel_files", "read_channel", "read_whole"]

_FAR_FROM_THE_CARRIER = 0.01
_DISAGREEMENT = 0.25  # of the typical entry: five times what noise 30 dB down leaves between two measurements


def channel_files(
    paths: Sequence[Path], tx_ports: Sequence[str] = (), rx_ports: Sequence[str] = (), variables: Sequence[str] = ()
) -> list[ChannelFile]:
    """Pair repeated options with their files. Each is given for every file in turn, once for all, or not at all."""
    columns = []
    for what, given in (
        ("lists of transmit ports", tx_ports),
        ("lists of receive ports", rx_ports),
        ("variables", variables),
    ):
        if len(given) not in (0, 1, len(paths)):
            raise InputError(f"There are {len(given)} {what} for {len(paths)} channel files. Give one for each file.")
        columns.append(list(given) if len(given) > 1 else [given[0] if given else ""] * len(paths))
    return [ChannelFile(*each) for each in zip(paths, columns[0], columns[1], columns[2], strict=True)]


def read_channel(
    files: Sequence[ChannelFile], shape: tuple[int, int], carrier: float, ports_per_antenna: int = 1
) -> Read[MeasuredChannel]:
    """Return H for a plan of `shape` (receive ports, transmit ports), as measured nearest to the `carrier` [Hz].

    Raises `AmbiguityError` with the option "tx-ports", "rx-ports" or "variable" for what the user must say.
    """
    if max(shape) > limits.MEASURED_PORTS:
        raise InputError(
            f"The plan has {max(shape)} ports at an end. A measurement's limit is {limits.MEASURED_PORTS}."
        )
    if not 1 <= len(files) <= limits.MEASURED_FILES:
        raise InputError(f"A channel is read from 1 to {limits.MEASURED_FILES} files, not from {len(files)}.")
    pieces, frequencies = [], {}
    remarks: list[str] = []
    for file in files:
        held = read_whole(file, carrier)
        pieces.append(piece_of(held, file, shape, ports_per_antenna, is_alone=len(files) == 1))
        remarks += held.remarks
        if held.frequency is not None:
            frequencies[file.path.name] = held.frequency
    frequency = _shared_frequency(frequencies) or carrier
    names = list(dict.fromkeys(file.path.name for file in files))
    source = ", ".join(names) if len(names) <= 4 else f"{names[0]} and {len(names) - 1} more files"
    matrix = _assembled(pieces, shape)
    if not matrix.any():
        raise InputError(f"{source}: the channel is all zeros. Check which ports transmit and which receive.")
    if matrix.size > 1 and not matrix.imag.any():
        raise InputError(f"{source}: the channel has only real numbers. It needs its phases, as complex numbers.")
    if abs(frequency / carrier - 1) > _FAR_FROM_THE_CARRIER:
        remarks.append(f"{source}: the point nearest to {gigahertz(carrier)} is {gigahertz(frequency)}, which is used.")
    if len(names) > 1:
        remarks.append(
            f"{source}: pieces measured by moving the same cables may not share each port's gain and phase, "
            "which can look like a fault. Calibrate each piece up to the antennas' connectors."
        )
    return Read(MeasuredChannel(matrix, frequency, source), tuple(map(Doubt, remarks)))


def read_whole(file: ChannelFile, carrier: float) -> Held:
    """Return all that a file holds nearest to the `carrier` [Hz]. It needs no ports."""
    name = file.path.name
    data = read_start(file.path, limits.MEASURED_BYTES + 1)
    if len(data) > limits.MEASURED_BYTES:
        raise InputError(
            f"{name} is larger than the limit of {limits.MEASURED_BYTES // 10**6} MB. Save a narrower sweep."
        )
    if holds_variables(data):
        held = read_variable(data, name, carrier, file.variable)
    elif not data.startswith(WORKBOOK_STARTS) and is_touchstone(text := decode(data, name), name):
        held = read_touchstone(text, name, carrier)
    elif len(data) > limits.FILE_BYTES:
        raise InputError(f"{name} is larger than a table's limit of {limits.FILE_BYTES // 10**6} MB.")
    else:
        held = read_table(data, name, carrier)
        if split_choice(file.variable)[1] == ["tx", "rx"]:
            held = replace(held, matrix=held.matrix.T)
    if not held.matrix.size:
        raise InputError(f"{name} holds an empty matrix.")
    check_size(max(held.matrix.shape), name)
    return held


def _shared_frequency(frequencies: dict[str, float]) -> float | None:
    if not frequencies:
        return None
    low, high = min(frequencies, key=frequencies.__getitem__), max(frequencies, key=frequencies.__getitem__)
    if frequencies[high] > frequencies[low] * (1 + SAME_FREQUENCY):
        raise InputError(
            f"{low} was measured at {gigahertz(frequencies[low])} and {high} at {gigahertz(frequencies[high])}. "
            "Pieces need the same sweep."
        )
    return frequencies[low]


def _assembled(pieces: list[Piece], shape: tuple[int, int]) -> Phasors:
    matrix, owners = np.zeros(shape, complex), np.full(shape, -1)
    for number, piece in enumerate(pieces):
        place = np.ix_(piece.rows, piece.columns)
        is_known = owners[place] >= 0
        differences = np.abs(matrix[place] - piece.block) * is_known
        typical = np.sqrt(np.mean(np.abs(piece.block) ** 2))
        if differences.max() > _DISAGREEMENT * typical:
            row, column = np.unravel_index(differences.argmax(), differences.shape)
            hearer, sender = piece.rows[row], piece.columns[column]
            other = pieces[owners[hearer, sender]].name
            raise InputError(f"{other} and {piece.name} disagree {_pair(hearer, sender)}. Check each file's ports.")
        matrix[place] = np.where(is_known, matrix[place], piece.block)
        owners[place] = np.where(is_known, owners[place], number)
    if len(gaps := np.argwhere(owners < 0)):
        raise InputError(f"No file holds {len(gaps)} of the {matrix.size} paths. The first is {_pair(*gaps[0])}.")
    return matrix


def _pair(hearer: int, sender: int) -> str:
    return f"from the plan's transmit port {sender + 1} to its receive port {hearer + 1}"
