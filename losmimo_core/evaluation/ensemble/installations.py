"""A layout as it may be built: with draws of the errors."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from losmimo_core.basics.arrays import Points, Vector
from losmimo_core.basics.geometry import array_axes, rotation_and_tilt
from losmimo_core.evaluation.ensemble.case import Case
from losmimo_core.evaluation.radio.streams import Streams
from losmimo_core.world.layout import AntennaArray, Layout
from losmimo_core.world.patterns.element import Element
from losmimo_core.world.tolerance import Errors

_BATCH_ENTRIES = 200_000


@dataclass(frozen=True, eq=False)
class Installations:
    """The batch `number` of draws. Batches and their seeds depend on the plan alone, so any workers give one result."""

    layout: Layout
    errors: Errors
    number: int
    count: int

    def streams(self, case: Case, frequencies: Sequence[float] = ()) -> Iterator[Streams]:
        """Yield the streams (count, ...) in one case, and then at each of the other `frequencies`."""
        layout, errors, setting = self.layout, self.errors, case.propagation.setting
        random = np.random.default_rng([errors.seed, self.number])
        longer = np.maximum(errors.distance * random.normal(size=(self.count, 1)), -0.99 * layout.distance)
        tx, tx_element = self._built(layout.tx, setting.tx_element, np.zeros((self.count, 3)), random)
        rx, rx_element = self._built(layout.rx, setting.rx_element, longer * layout.direction, random)
        built = replace(case.propagation, setting=replace(setting, tx_element=tx_element, rx_element=rx_element))
        is_alive = np.ones((1, 1), bool)
        if errors.failures:
            sends, hears = (random.random(end.shape[:2]) >= errors.failures for end in (tx, rx))
            is_alive = np.repeat(sends, built.ports, axis=1)[:, None] & np.repeat(hears, built.ports, axis=1)[..., None]
        channels = built.across_band(tx, rx, frequencies)
        snrs = [case.snr, *(case.at_frequency(frequency).snr for frequency in frequencies)]
        for channel, snr in zip(channels, snrs, strict=True):
            yield Streams(case.radio, channel * is_alive if errors.failures else channel, snr)

    def _built(
        self, array: AntennaArray, element: Element, shift: Vector, random: np.random.Generator
    ) -> tuple[Points, Element]:
        """Return the positions (count, N, 3) of one end. Its elements turn with it."""
        errors = self.errors
        off_aim = random.normal(size=(self.count, 2)) * (errors.rotation, errors.tilt)
        angles = np.array(rotation_and_tilt(array.axes)) + off_aim
        turn = array.axes.T @ array_axes(*angles.T) if off_aim.any() else np.eye(3)
        centre = array.centre + shift
        positions = (array.positions - array.centre) @ turn + centre[:, None]
        positions += errors.position * random.normal(size=positions.shape)
        target = None if element.target is None else (element.target - array.centre) @ turn + centre
        return positions, replace(element, frame=element.frame @ turn, target=target)


def installations(layout: Layout, errors: Errors) -> list[Installations]:
    size = int(np.clip(_BATCH_ENTRIES // (len(layout.tx) * len(layout.rx)), 1, 256))
    starts = range(0, errors.trials, size)
    return [Installations(layout, errors, n, min(size, errors.trials - start)) for n, start in enumerate(starts)]
