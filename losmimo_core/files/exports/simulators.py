"""Exports for other programs, each in its reader's frame and unit."""

import io
from typing import Any

import numpy as np

from losmimo_core.basics.arrays import Array
from losmimo_core.basics.digits import dust_of, tidied, tidy
from losmimo_core.files.tables import place_dust
from losmimo_core.pipeline.evaluating import Evaluation, channel_matrix
from losmimo_core.showing.places import seatings
from losmimo_core.showing.summary import json_text, result_document
from losmimo_core.world.frames import on_own_panels
from losmimo_core.world.layout import AntennaArray

ONE_PLACE = "The receiver, and any channel, are those of one terminal at one place in the zone."


def json_bytes(result: Evaluation) -> bytes:
    document = {"name": result.plan.project.name, "notes": result.plan.project.notes, **result_document(result)}
    for array in result.layout.arrays:
        document[array.end] |= {
            "positions_m": array.positions.tolist(),
            "uv_m": on_own_panels(result.world, array)[:, :2].tolist(),
            "subarray": array.groups.tolist(),
        }
    if result.world.is_spread:
        document |= _whereabouts(result)
        document["tx"]["surface"] = [seat.surface for seat in seatings(result, result.layout.tx)]
        document["tx"]["facing"] = result.world.tx.element.boresights(result.layout.tx.positions).round(12).tolist()
    return json_text(_tidy_document(document, place_dust(result))).encode()


def _whereabouts(result: Evaluation) -> dict[str, Any]:
    """Return what ties a spread link's positions to its building, and says what its receiver stands for."""
    if not result.world.is_spread:
        return {}
    note = "Add origin_m to a position for the building's frame."
    if result.world.zone:
        note = f"{ONE_PLACE} {note}"
    return {"origin_m": result.world.origin.tolist(), "note": note}


def _tidy_document(value: Any, dust: float, key: str = "") -> Any:
    """`dust` [m] is that of the lengths, which their keys tell."""
    if isinstance(value, dict):
        return {name: _tidy_document(item, dust, name) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [_tidy_document(item, dust, key) for item in value]
    return tidy(float(value), dust if key.endswith("_m") else 0.0) if isinstance(value, float) else value


def _channel_variables(result: Evaluation) -> dict[str, Any]:
    channel = channel_matrix(result.plan, result.layout)
    carrier = {"frequency_hz": result.plan.link.frequency, "wavelength_m": result.plan.wavelength}
    return {"H": channel, **carrier, **_whereabouts(result)}


def npz_bytes(result: Evaluation) -> bytes:
    variables: dict[str, Any] = _channel_variables(result) | {
        f"{array.end}_positions_m": array.positions for array in result.layout.arrays
    }
    if result.world.is_spread:
        variables["tx_facing"] = result.world.tx.element.boresights(result.layout.tx.positions)
    stream = io.BytesIO()
    np.savez(stream, eigenvalues=result.eigenvalues, **variables)
    return stream.getvalue()


def mat_bytes(result: Evaluation) -> bytes:
    """For phased.ConformalArray, whose azimuth runs from +x towards +y."""
    from scipy.io import savemat

    variables = _channel_variables(result)
    for array in result.layout.arrays:
        x, y, z = result.world.end(array.end).element.boresights(array.positions).T
        variables[f"{array.end}_position"] = array.positions.T
        variables[f"{array.end}_normal"] = np.degrees([np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))])
    stream = io.BytesIO()
    savemat(stream, variables)  # type: ignore[arg-type]  # it takes open files too
    return stream.getvalue()


def _from_the_front(array: AntennaArray) -> Array:
    """Return right, up and forward [m] from the array's centre: a right-handed frame, so nothing is mirrored."""
    return np.asarray(array.local @ (array.axes @ array.front_axes.T).round() + 0.0)


def sionna_bytes(result: Evaluation) -> bytes:
    """Each device faces its own +x, with its array in y-z and in wavelengths."""
    document: dict[str, Any] = {"frequency_hz": result.plan.link.frequency, **_whereabouts(result)}
    dust = place_dust(result)
    for array in result.layout.arrays:
        right, up, forward = array.front_axes
        angles = [np.arctan2(-right[0], right[1]), np.arctan2(-forward[2], up[2]), 0.0]
        in_wavelengths = _from_the_front(array)[:, [2, 0, 1]].T / result.plan.wavelength
        document[array.end] = {
            "position_m": array.centre.tolist(),
            "orientation_rad": tidied(angles, dust_of(np.pi)).tolist(),
            "normalized_positions": tidied(in_wavelengths, dust / result.plan.wavelength).tolist(),
        }
    return json_text(_tidy_document(document, dust)).encode()


def hfss_bytes(result: Evaluation, array: AntennaArray) -> bytes:
    # HFSS takes a bare number in the model's unit, so each one carries its own.
    rows = [f"{x:z.9f}mm {y:z.9f}mm {z:z.9f}mm 1 0" for x, y, z in 1e3 * _from_the_front(array)]
    header = [f"! {array.end} array, in the x-y plane and facing +z", "! x y z amplitude phase", str(len(array))]
    return "\n".join([*header, *rows, ""]).encode()


def cst_bytes(result: Evaluation, array: AntennaArray) -> bytes:
    titles = "# Element\tX\tY\tZ\tMagnitude\tPhase\tPhi\tTheta\tGamma"
    header = ["# unit: meters", f"# design frequency: {result.plan.link.frequency:.0f} Hz", titles]
    rows = [
        f"{n}\t{x:z.12f}\t{y:z.12f}\t{z:z.12f}\t1\t0\t0\t0\t0" for n, (x, y, z) in enumerate(_from_the_front(array), 1)
    ]
    return "\n".join([*header, *rows, ""]).encode()
