"""A channel's fault as a finding, in an installer's words."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from losmimo_core.basics.arrays import Indices
from losmimo_core.basics.messages import capitalised, join, say
from losmimo_core.basics.units import format_length
from losmimo_core.studies.acceptance.check import Finding
from losmimo_core.studies.acceptance.instructions import move_back
from losmimo_core.studies.acceptance.model import Fault, Model
from losmimo_core.world.ends import END_TITLES

_MOST_RIVALS = 7
_TURNS = ("leaning", "turned to one side", "rolled about the link")


class FaultWords:
    def __init__(self, model: Model) -> None:
        self._model = model

    def finding(
        self, fault: Fault, found: Sequence[Fault], rivals: Sequence[Fault], with_gain: Callable[[str], str]
    ) -> Finding:
        """`rivals` would explain as much in its place. Those that were `found` besides are faults of their own."""
        named = [self._in_short(each) for each in found]
        others = {text: rival for rival in rivals[:_MOST_RIVALS] if (text := self._in_short(rival)) not in named}
        antennas = tuple(dict.fromkeys(name for each in (fault, *others.values()) for name in self._antennas(each)))
        if fault.kind == "swapped":
            what = join(", or ", [self._in_short(fault), *others])
            text = say("{}: put their cables or labels right.", capitalised(what))
            if others:
                text = say("Either {}: the measurement cannot tell which. Trace those cables.", what)
            if len(self.ports(fault.end, _swapped_ports(fault))) > 2:
                text += " An analyser with the opposite sign of phase gives the same."
            return Finding("swapped", antennas, text, is_certain=not others)
        text = with_gain(self._action(fault))
        if others:
            text = say("{} The measurement cannot tell this from {}.", text, join(", or ", others))
        if fault.kind != "moved":
            return Finding(fault.kind, (), text)
        u, v = (fault.size.round(6) + 0.0).tolist()
        return Finding("moved", antennas, text, (u, v), is_certain=not others)

    def _action(self, fault: Fault) -> str:
        if fault.kind == "moved":
            return move_back(*self._model.seat(fault.end, fault.row), fault.size)
        if fault.kind != "distance":
            return say("The link measures as with {}: check how both arrays are mounted", self._in_short(fault))
        planned, longer = self._model.layout.distance, float(fault.size[0])
        return say(
            "The link measures as {} long, not {}, or as with spacings {} than planned{}: check these",
            format_length(planned + longer, 3),
            format_length(planned, 3),
            f"{abs(math.sqrt(planned / (planned + longer)) - 1) * 100:.2g} % {'smaller' if longer > 0 else 'larger'}",
            ", as when an array is turned" * (longer > 0),
        )

    def antenna(self, end: str, port: int) -> str:
        return self._model.layout.end(end).label(int(port) // self._model.ports)

    def _antennas(self, fault: Fault) -> list[str]:
        if fault.kind == "swapped":
            return [self.antenna(fault.end, port) for port in _swapped_ports(fault)]
        return [self._model.layout.end(fault.end).label(fault.row)] if fault.kind == "moved" else []

    def ports(self, end: str, ports: Indices) -> list[str]:
        """Return an antenna's name for all of its ports, and a port's for one alone."""
        count = self._model.ports
        is_whole = np.bincount(ports // count)[ports // count] == count
        endings = ["" if whole else " " + "VH"[port % 2] for port, whole in zip(ports, is_whole, strict=True)]
        return list(
            dict.fromkeys(self.antenna(end, port) + ending for port, ending in zip(ports, endings, strict=True))
        )

    def _in_short(self, fault: Fault) -> str:
        if fault.kind == "moved":
            off = format_length(float(np.linalg.norm(fault.size)), 2)
            return say("{} standing {} off", self._antennas(fault)[0], off)
        if fault.kind == "distance":
            return "another distance"
        if fault.kind == "unexplained":
            return f"one array {_TURNS[fault.row]} by {abs(math.degrees(fault.size[0])):.0f}°"
        names = self.ports(fault.end, _swapped_ports(fault))
        if len(names) > 2:
            return f"the {END_TITLES[fault.end]}'s antennas numbered from the wrong side"
        return f"{' and '.join(names)} swapped" if len(names) == 2 else f"V and H swapped at {names[0]}"


def _swapped_ports(fault: Fault) -> Indices:
    assert fault.order is not None
    return np.flatnonzero(fault.order != np.arange(len(fault.order)))
