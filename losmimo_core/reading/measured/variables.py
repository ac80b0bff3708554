"""A complex matrix among the variables of a NumPy or MATLAB file."""

import io
import re
import struct
import warnings
import zipfile
import zlib
from typing import Any

import numpy as np

from losmimo_core.basics import limits
from losmimo_core.basics.arrays import Array
from losmimo_core.basics.errors import AmbiguityError, InputError, quoted
from losmimo_core.reading.measured.held import HERTZ, Held, nearest_point

_NPY = b"\x93NUMPY"
_HDF5 = b"\x89HDF"
_MAT_HEADER_BYTES = 128
_MAT_COMPRESSED = 15
_FREQUENCY = re.compile(r"(?i)(?:fc?|freqs?|frequency|frequencies)(?:_?([kmgt]?hz))?")
_CHOICE = re.compile(r"\s*([^(\[]*?)\s*(?:[(\[](.*)[)\]])?\s*")


def holds_variables(start: bytes) -> bool:
    """Whether a file that starts so is npy, npz or MAT."""
    if start.startswith(b"PK\x03\x04"):
        return start[30 : 30 + int.from_bytes(start[26:28], "little")].endswith(b".npy")
    return start.startswith((_NPY, _HDF5)) or (start.startswith(b"MATLAB ") and b"MAT-file" in start[:30])


def read_variable(data: bytes, name: str, carrier: float, choice: str) -> Held:
    """`choice` names a variable and, if need be, its axes: H, H(tx,rx), H(rx,tx,3) or S(f,rx,tx)."""
    variables = {key: value for key, value in _load(data, name).items() if value.dtype.kind in "iufc"}
    key, axes = split_choice(choice)
    key = key or _only_matrix(variables, name)
    if key not in variables:
        raise InputError(f"{name} has no numbers named {quoted(key)}. It has: {', '.join(variables) or 'none'}.")
    values = variables[key]
    sweeps = {other: value for other, value in variables.items() if _FREQUENCY.fullmatch(other) and other != key}
    if not axes:
        values = _without_single_axes(values, key, name)
        axes = ["rx", "tx"]
    if len(axes) != values.ndim or axes.count("rx") != 1 or axes.count("tx") != 1 or axes.count("f") > 1:
        raise _which_axes(values, key, name)
    sweep = _sweep(sweeps, name)
    point = 0 if sweep is None else nearest_point(sweep, carrier, name)
    if "f" in axes and (sweep is None or len(sweep) != values.shape[axes.index("f")]):
        raise InputError(f"{name} needs a variable frequency_hz with a value for each step along the axis f of {key}.")
    index = [_index(axis, size, point, name) for axis, size in zip(axes, values.shape, strict=True)]
    matrix = values[tuple(index)]
    matrix = matrix.T if axes.index("tx") < axes.index("rx") else matrix
    is_known = sweep is not None and (len(sweep) == 1 or "f" in axes)
    frequency = float(sweep[point]) if sweep is not None and is_known else None
    return Held(matrix.astype(complex), frequency)


def split_choice(choice: str) -> tuple[str, list[str]]:
    match = _CHOICE.fullmatch(choice[:200])
    if not match:
        raise InputError(f"{quoted(choice)} names no variable. Write it as H, or with its axes as H(rx,tx,1).")
    return match[1], match[2].lower().replace(",", " ").split() if match[2] else []


def _only_matrix(variables: dict[str, Array], name: str) -> str:
    matrices = [key for key, value in variables.items() if value.ndim >= 2]
    complex_ones = [key for key in matrices if variables[key].dtype.kind == "c"]
    found = [key for key in complex_ones if variables[key].size > 1] or complex_ones
    if not found:
        raise InputError(f"{name} holds no complex matrix. A channel needs its phases, as complex numbers.")
    if len(found) > 1:
        raise AmbiguityError(f"{name} holds {', '.join(found[:20])}. Which is the channel?", "variable", found[0])
    return found[0]


def _without_single_axes(values: Array, key: str, name: str) -> Array:
    single = [axis for axis, size in enumerate(values.shape) if size == 1]
    if values.ndim == 2:
        return values
    if values.ndim - len(single) != 2:
        raise _which_axes(values, key, name)
    return values.squeeze()


def _which_axes(values: Array, key: str, name: str) -> InputError:
    if values.ndim < 2:
        return InputError(f"{name}: {key} is no matrix.")
    question = (
        f"{name}: {key} is {' x '.join(map(str, values.shape))}. What is each axis? "
        "Name it rx, tx or f for frequency, or give the step to take along it, from 1."
    )
    return AmbiguityError(question, "variable", f'"{key}(rx,tx{",1" * (values.ndim - 2)})"')


def _index(axis: str, size: int, point: int, name: str) -> slice | int:
    if axis in ("rx", "tx"):
        return slice(None)
    if axis == "f":
        return point
    if not axis.isdecimal() or not 1 <= int(axis) <= size:
        raise InputError(f"{name}: the axis {quoted(axis)} must be rx, tx, f or a number from 1 to {size}.")
    return int(axis) - 1


def _sweep(sweeps: dict[str, Array], name: str) -> Array | None:
    """Return the frequencies [Hz]. A name with a unit comes first; one without is in hertz."""
    if not sweeps:
        return None
    key = max(sweeps, key=lambda each: (each.lower().endswith("hz"), sweeps[each].size))
    unit = re.search(r"[kmgt]?hz$", key.lower())
    sweep = np.asarray(sweeps[key].real.ravel().astype(float) * HERTZ[unit[0] if unit else "hz"])
    if not unit and sweep.size and sweep.max() < 1e6:
        raise InputError(
            f"{name}: {key} has no unit, and is too low for hertz. Name it frequency_ghz or frequency_mhz."
        )
    return sweep


def _load(data: bytes, name: str) -> dict[str, Array]:
    if data.startswith((b"MATLAB 7.3", _HDF5)):
        raise InputError(f"{name} is HDF5, as MAT v7.3 is, which is not read. In MATLAB, save it with -v7.")
    try:
        with warnings.catch_warnings(action="ignore"):
            if data.startswith(_NPY):
                return {"H": np.load(io.BytesIO(data), allow_pickle=False)}
            return _load_npz(data, name) if data.startswith(b"PK") else _load_mat(data, name)
    except InputError:
        raise
    except Exception:  # a damaged file fails in zipfile, zlib, NumPy or SciPy, each in its own way
        raise InputError(f"{name} is damaged, or holds objects. Save the matrix again as plain numbers.") from None


def _load_npz(data: bytes, name: str) -> dict[str, Array]:
    variables = {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        _check_unpacked(sum(member.file_size for member in archive.infolist()), name)
        for member in archive.namelist():
            content = archive.read(member)
            is_pickled = b"'|O'" in content[:200]
            if content.startswith(_NPY) and not is_pickled:
                variables[member.removesuffix(".npy")] = np.load(io.BytesIO(content), allow_pickle=False)
    if not variables:
        raise InputError(f"{name} holds only pickled objects, which can run code. Save the matrix as plain numbers.")
    return variables


def _load_mat(data: bytes, name: str) -> dict[str, Array]:
    from scipy.io import loadmat, whosmat

    order = "<" if data[126:128] == b"IM" else ">"
    position, unpacked = _MAT_HEADER_BYTES, 0
    while position + 8 <= len(data):
        kind, length = struct.unpack_from(f"{order}II", data, position)
        element = data[position + 8 : position + 8 + length]
        if kind == _MAT_COMPRESSED:
            element = zlib.decompressobj().decompress(element, limits.MEASURED_BYTES + 1)
        unpacked += len(element)
        _check_unpacked(unpacked, name)
        position += 8 + length
    stream: Any = io.BytesIO(data)  # the stubs know only paths
    plain = [key for key, _, kind in whosmat(stream) if re.fullmatch(r"double|single|u?int\d+", kind)]
    loaded = loadmat(stream, variable_names=plain)
    return {key: np.asarray(loaded[key]) for key in plain}


def _check_unpacked(size: int, name: str) -> None:
    if size > limits.MEASURED_BYTES:
        raise InputError(f"{name} unpacks to more than the limit of {limits.MEASURED_BYTES // 10**6} MB.")
