"""Which faults a measured channel has: only those that explain far more than their freedom would by chance."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import ChannelMatrix
from losmimo_core.studies.acceptance.check import TOLERATED
from losmimo_core.studies.acceptance.model import UNKNOWNS_AN_ECHO, Echoes, Fault, Model
from losmimo_core.studies.acceptance.ports import Fit, fitted
from losmimo_core.studies.acceptance.suspects import Suspects
from losmimo_core.world.tolerance import TYPICAL_ELSEWHERE

UNEXPLAINED = 0.05
"""A share of the power left over that no noise accounts for."""

_MOST_FAULTS = 4
_BY_CHANCE = 1e-3
_WORTH_GOING_ON = 0.2  # of what is left over
_EXACT = 1e-6  # a share left over that is as good as none
_USUAL_NOISE, _WORTH_OF_THE_USUAL = 1e-3, 4  # a small link cannot tell its own noise, so 30 dB counts as so many values
_LEAST_TURN = 0.06  # rad; less costs no stream anything
_SPARE_VALUES = 6
_FEW_ANTENNAS = 16
_AS_LIKELY = 5.0  # twice the logarithm of a ratio of likelihoods


@dataclass(frozen=True, eq=False)
class Explanation:
    """`channel` is the model with these faults and echoes in it, and `fit` holds it against the measurement."""

    faults: tuple[Fault, ...]
    echoes: Echoes
    channel: ChannelMatrix
    fit: Fit

    @property
    def left(self) -> float:
        return float(self.fit.left) + _EXACT


class Diagnosis:
    """`rivals` are, for each fault, the others that would explain as much in its place."""

    def __init__(self, model: Model, measured: ChannelMatrix, tick: Callable[[], None]) -> None:
        self._model, self._measured, self._tick = model, measured, tick
        rows, columns = measured.shape
        senders, hearers = map(len, model.layout.arrays)
        of_the_echoes = UNKNOWNS_AN_ECHO * len(model.planned_echoes)
        self.can_tell = min(senders, hearers) > 1
        # A second polarisation repeats the geometry, so it lends an echo's unknowns no further values.
        self._fits_echoes = 2 * (senders - 1) * (hearers - 1) - of_the_echoes >= _SPARE_VALUES
        self.unknown_echo = 0.0 if self._fits_echoes else model.echo_share
        """The share of the power that comes by echoes which too few paths leave open."""
        self._values = 2 * (rows - 1) * (columns - 1) - of_the_echoes * self._fits_echoes
        self.rivals: dict[Fault, list[Fault]] = {}
        self.as_planned = self.explained([])
        self.best = self._pruned(self._grown()) if self.can_tell else self.as_planned

    def explained(self, faults: Sequence[Fault], echoes: Echoes | None = None) -> Explanation:
        self._tick()
        if echoes is None:
            echoes = self._model.echoes_in(self._measured, faults) if self._fits_echoes else {}
        channel = self._model.channel(faults, echoes)
        return Explanation(tuple(faults), echoes, channel, fitted(self._measured, channel))

    def _grown(self) -> Explanation:
        """Add the best fault while that helps. Where there are two, neither may stand out until both are in."""
        best = self.as_planned
        while len(best.faults) < _MOST_FAULTS and self._spare(best) >= 2:
            suspects = filter(self._matters, Suspects(self._model, self._measured, best.faults, best.echoes).all())
            tried = [self.explained([*best.faults, fault]) for fault in suspects]
            tried.sort(key=self._cost)
            if not tried or best.left - tried[0].left < _WORTH_GOING_ON * best.left * self._part(tried[0].faults[-1]):
                break
            best, *others = tried
            self.rivals[best.faults[-1]] = [
                other.faults[-1] for other in others if self._cost(other) < self._cost(best) + _AS_LIKELY
            ]
        return best

    def _pruned(self, best: Explanation) -> Explanation:
        """Take out, the weakest first, each fault that the others make needless."""
        while best.faults:
            without = {
                fault: self.explained([each for each in best.faults if each is not fault]) for fault in best.faults
            }
            doubtful = [fault for fault in best.faults if not self._is_sure(fault, without[fault], best)]
            if not doubtful:
                return best
            best = min((without[fault] for fault in doubtful), key=lambda each: each.left)
        return best

    def _matters(self, fault: Fault) -> bool:
        errors, size = self._model.world.errors, float(np.linalg.norm(fault.size))
        if fault.kind == "distance" and size <= TOLERATED * errors.distance:
            return False
        if fault.kind == "moved":
            unavoidable = min(TOLERATED * TYPICAL_ELSEWHERE.position, self._model.layout.end(fault.end).closest[0] / 5)
            if size <= max(TOLERATED * errors.position, unavoidable):
                return False
        return bool(fault.turn >= _LEAST_TURN + np.sqrt(self.unknown_echo))

    def _spare(self, explanation: Explanation) -> int:
        return int(self._values - sum(fault.unknowns for fault in explanation.faults))

    def _noise(self, explanation: Explanation) -> float:
        """Return the share of the power that one real value of noise has."""
        usual = _USUAL_NOISE / (2 * self._measured.size)
        return (explanation.left + _WORTH_OF_THE_USUAL * usual) / (
            max(self._spare(explanation), 0) + _WORTH_OF_THE_USUAL
        )

    def _cost(self, explanation: Explanation) -> float:
        """Return −2 times the logarithm of its likelihood, with a price on the freedom of its last fault."""
        floor = _WORTH_OF_THE_USUAL * _USUAL_NOISE / (2 * self._measured.size)
        misfit = (self._values + _WORTH_OF_THE_USUAL) * np.log(explanation.left + floor)
        return float(misfit + 4 * explanation.faults[-1].unknowns)

    def _part(self, fault: Fault) -> float:
        """Return the share of all that is left over which a fault is held against: in a large array, a few rows'."""
        return min(_FEW_ANTENNAS / len(self._model.layout.end(fault.end)), 1.0) if fault.end else 1.0

    def _is_sure(self, fault: Fault, without: Explanation, with_it: Explanation) -> bool:
        from scipy.special import fdtrc

        explains, unknowns = without.left - with_it.left, max(fault.unknowns, 1)
        is_poorly_explained = with_it.left > UNEXPLAINED
        if explains < with_it.left * self._part(fault) * (2 if is_poorly_explained else 1) + self.unknown_echo:
            return False
        ratio = explains / unknowns / self._noise(with_it)
        chance = fdtrc(unknowns, max(self._spare(with_it), 0) + _WORTH_OF_THE_USUAL, ratio)
        return bool(chance * np.sqrt(max(fault.tries, 1)) < _BY_CHANCE)
