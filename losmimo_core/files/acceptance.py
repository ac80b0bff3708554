"""A built link judged from its measurements' files."""

import os
import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from losmimo_core.basics.errors import InputError, Read, quoted
from losmimo_core.basics.messages import Either, say
from losmimo_core.basics.tasks import Callback, silent
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.plan.files.names import named_path
from losmimo_core.plan.plan import Plan
from losmimo_core.reading.coordinates.options import ReadOptions
from losmimo_core.reading.coordinates.points import read_points
from losmimo_core.reading.measured.channel import channel_files, read_channel
from losmimo_core.reading.measured.pieces import ChannelFile
from losmimo_core.reading.measured.readings import read_readings
from losmimo_core.reading.text import read_start
from losmimo_core.studies.acceptance import verdict
from losmimo_core.studies.acceptance.saved import Measured, Surveyed, noted
from losmimo_core.studies.survey.overlay import MATCHES

Name = str | os.PathLike[str]


@dataclass(frozen=True)
class MeasurementFiles:
    """The files of one measurement, and how its survey is read and laid over the design."""

    channel: Sequence[ChannelFile]
    survey: Path | None
    readings: Path | None
    options: ReadOptions
    match: str
    fit: bool | None

    def read(self, plan: Plan) -> Read[list[Measured]]:
        parts: list[Measured] = []
        if self.channel:
            for file in self.channel:
                _refuse_a_survey(file.path)
            ports = plan.radio.ports
            shape = plan.rx.count * ports, plan.tx.count * ports
            parts.append(noted(read_channel(self.channel, shape, plan.link.frequency, ports)))
        if self.survey:
            parts.append(Surveyed(read_points(self.survey, self.options, plan.wavelength), self.match, self.fit))
        if self.readings:
            parts.append(noted(read_readings(self.readings)))
        return Read(parts, ())  # each part carries its own doubts


def _refuse_a_survey(path: Path) -> None:
    titles = read_start(path, 500).split(b"\n")[0].decode(errors="replace").lower()
    words = set(re.findall(r"[a-z]+", titles))
    has_coordinates = any(words >= axes for axes in ({"x", "y", "z"}, {"easting", "northing"}))
    if path.suffix.lower() == ".csv" and has_coordinates and not words & {"re", "real", "phase"}:
        way = Either("Give it with --survey.", "Add it as a survey.")
        raise InputError(say("{} holds coordinates, not a channel. {}", path.name, way))


def measured_path(name: Name) -> Path:
    """A name such as example:hall.s16p is one of the examples' files."""
    return named_path(None, os.fspath(name))


def pieces_of(
    names: Sequence[Name], tx_ports: Sequence[str], rx_ports: Sequence[str], variables: Sequence[str]
) -> list[ChannelFile]:
    if not names and (tx_ports or rx_ports or variables):
        raise InputError("Ports or a variable are given, but no channel's file that they belong to.")
    return channel_files([measured_path(name) for name in names], tx_ports, rx_ports, variables)


def judged(design: Evaluation, read: Read[list[Measured]], callback: Callback = silent) -> verdict.Acceptance:
    return verdict.accept(design, read.taken, callback)


def accept(
    result: Evaluation,
    *,
    survey: Name | None = None,
    channel: Name | Sequence[Name] = (),
    tx_ports: str | Sequence[str] = (),
    rx_ports: str | Sequence[str] = (),
    variable: str | Sequence[str] = (),
    readings: Name | None = None,
    match: str = "auto",
    fit: bool | None = None,
    callback: Callback = silent,
    **reading: str | None,
) -> verdict.Acceptance:
    """Return the verdict on these files, or with none on the measurement that the result's plan holds.

    The options are those of `losmimo accept`. What the command would warn of comes as a `UserWarning`.
    """
    if match not in MATCHES:
        raise InputError(f"{quoted(match)} is no way to match. Use one of: {', '.join(MATCHES)}.")
    pieces = pieces_of(_several(channel), _several(tx_ports), _several(rx_ports), _several(variable))
    survey_file, readings_file = (None if name is None else measured_path(name) for name in (survey, readings))
    files = MeasurementFiles(pieces, survey_file, readings_file, ReadOptions(**reading), match, fit)
    acceptance = judged(result, files.read(result.plan), callback)
    for doubt in acceptance.doubts:
        warnings.warn(doubt.message, stacklevel=2)
    return acceptance


def _several(given: Name | Sequence[Name] | None) -> list[str]:
    texts = [given] if isinstance(given, str | os.PathLike) else [] if given is None else list(given)
    if not all(isinstance(text, str | os.PathLike) for text in texts):
        raise InputError(
            'Give a channel as a file\'s name, and its ports as text such as "1-8"; for pieces, a list of each.'
        )
    return [os.fspath(text) for text in texts]
