"""What a coverage map has found, as a table and as a picture."""

from dataclasses import dataclass, replace

import numpy as np

from losmimo_core.basics.arrays import Array, Lengths, Mask, Reals
from losmimo_core.basics.charts import Cell, Chart, HeatMap, Spot, Table
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.messages import Key, Length, join, say, titled
from losmimo_core.basics.units import format_bit_rate, format_length
from losmimo_core.plan.fields.kinds import Choice
from losmimo_core.showing.site.sections import FLOOR_PLAN, end_marks, footprints
from losmimo_core.studies.maps.floor import floor_level
from losmimo_core.studies.maps.moving import has_budget
from losmimo_core.studies.maps.spread import ZoneSpread, percentiles, reached, spread_chart
from losmimo_core.studies.maps.weakest import Weakest, why_weak
from losmimo_core.world.layout import Layout
from losmimo_core.world.world import World

FIGURES = {"rank": "Effective rank", "capacity": "Capacity (bit/s/Hz)", "rate": "Throughput (Gbit/s)"}
MOVERS = {"rx": "receiver", "tx": "transmitter"}
TRIES_A_CELL = 7  # odd, so that a square terminal shows another side in each
_COLUMNS = {"rank": "effective_rank", "capacity": "capacity_bps_hz", "rate": "throughput_bps"}


@dataclass(frozen=True, eq=False)
class Coverage:
    """The figures with the receiver's centre at `x_m[i]`, `y_m[j]` in the site's frame, `height_m` above the floor.

    A figure is NaN where `unavailable` says why the receiver cannot stand there, and until it has been computed.
    `throughput_bps` is None where no rate was asked for or the plan has no bandwidth.
    With `moves` = "tx" it is the transmitter that stands there. In a zone a cell holds the median of several tries.
    """

    world: World
    layout: Layout
    step_m: float
    height_m: float
    x_m: Lengths
    y_m: Lengths
    effective_rank: Reals
    capacity_bps_hz: Reals
    throughput_bps: Reals | None
    unavailable: Array
    moves: str = "rx"
    zone: ZoneSpread | None = None

    @property
    def figures(self) -> dict[str, Reals]:
        """The maps that there are, by their names in `FIGURES`."""
        maps = {name: getattr(self, column) for name, column in _COLUMNS.items()}
        return {name: values for name, values in maps.items() if values is not None}

    def done(self, name: str) -> Mask:
        return np.asarray(np.isfinite(self.figures[name]) | (self.unavailable != ""))

    @property
    def is_complete(self) -> bool:
        has_spread = self.zone is not None or self.world.zone is None
        return has_spread and all(self.done(name).all() for name in self.figures)

    def _samples(self, name: str) -> Reals:
        """Return the figure at a zone's placements, or else at the places mapped so far."""
        values = self.zone.figures[name] if self.zone else self.figures[name]
        return np.asarray(values[np.isfinite(values)])

    @property
    def statistics(self) -> dict[str, dict[str, float]]:
        """Each column's `least`, `p05`, `median`, `p95` and `most`; none until the map is finished."""
        if not self.is_complete or (self.unavailable != "").all():
            return {}
        return {_COLUMNS[name]: percentiles(self._samples(name)) for name in self.figures}

    @property
    def weakest(self) -> Weakest | None:
        if not self.statistics:
            return None
        i, j = np.nonzero(self.unavailable == "")
        row, origin = int(self.capacity_bps_hz[i, j].argmin()), self.world.origin
        z = np.full(len(i), floor_level(self.world) + self.height_m)
        places = np.column_stack([self.x_m[i] - origin[0], self.y_m[j] - origin[1], z])
        staying = self.layout.tx if self.moves == "rx" else self.layout.rx
        reason = why_weak(self.world, staying.positions, places, self.effective_rank[i, j], row)
        at = i[row], j[row]
        return Weakest(float(self.x_m[at[0]]), float(self.y_m[at[1]]), float(self.capacity_bps_hz[at]), reason)

    def findings(self, name: str = "capacity") -> str:
        """Return a figure's percentiles, and the weakest place with its reason."""
        if (weakest := self.weakest) is None:
            return ""
        share, samples = self._share, self._samples(name)
        held, median = (_amount(name, value) for value in (reached(samples, 1 - share), float(np.median(samples))))
        said = [
            f"{100 * share:g} % of the {self._places} reach {held}, and half reach {median}.",
            self._weakest_text(weakest, "rate" if name == "rate" else "capacity"),
            self.zone.crowding(share) if self.zone else "",
        ]
        return join(" ", filter(None, said))

    def _weakest_text(self, weakest: Weakest, name: str) -> str:
        where = say("x {}, y {}", Length(weakest.x_m, ".2f"), Length(weakest.y_m, ".2f"))
        there = _amount(name, self.figures[name][self.x_m == weakest.x_m, self.y_m == weakest.y_m].item())
        if self.zone is None:
            return say("The weakest place, at {}, has {}: {}.", where, there, weakest.reason)
        words = "The weakest cell, at {}, has a median of {}: {}. The worst placement has {}."
        return say(words, where, there, weakest.reason, _amount(name, float(self._samples(name).min())))

    def distribution(self, name: str = "capacity") -> Chart | None:
        """Return the share of the places that reach each value, once the map is finished."""
        if not self.statistics:
            return None
        unit, grid = 1e9 if name == "rate" else 1, self.zone.even_grid.get(name) if self.zone else None
        beside = None if grid is None else grid / unit
        return spread_chart(FIGURES[name], self._samples(name) / unit, beside, self._share, self._places)

    @property
    def _share(self) -> float:
        return self.world.zone.share if self.world.zone else 0.95

    @property
    def _places(self) -> str:
        return "zone's places" if self.world.zone else "places"

    @property
    def notes(self) -> str:
        """What a reader must know of the map."""
        if zone := self.world.zone:
            varied = ["headings"] * zone.turns + ["places of the other terminals"] * (zone.terminals > 1)
            tries = " and ".join(varied) or "draws of any errors"
            return (
                f"Each cell is one terminal's median over {TRIES_A_CELL} {tries}. The distribution counts every "
                "placement singly, so it may reach lower than the map. The unlabelled dots are antennas."
            )
        said = ["The stated SNR holds at every distance: for path loss, give a transmit power and a bandwidth."]
        if has_budget(self.world):
            said = ["The SNR follows the link budget."]
        if count := int((self.unavailable != "").sum()):
            said.append(f"At {count} of {self.unavailable.size} places (grey) the {MOVERS[self.moves]} cannot stand.")
        return " ".join(said)

    def copy(self) -> "Coverage":
        maps = {_COLUMNS[name]: values.copy() for name, values in self.figures.items()}
        return replace(self, unavailable=self.unavailable.copy(), **maps)  # type: ignore[arg-type]

    def table(self) -> Table:
        """Return a row for each place."""
        x, y = np.meshgrid(self.x_m, self.y_m, indexing="ij")
        columns = [values.ravel().tolist() for values in (x, y, *self.figures.values(), self.unavailable)]
        rows: list[tuple[Cell, ...]] = list(zip(*columns, strict=True))
        return Table("Coverage", ["x_m", "y_m", *(_COLUMNS[name] for name in self.figures), "unavailable"], rows)

    def map(self, name: str = "rank") -> HeatMap:
        """Return a figure over the floor plan. While it is unfinished, each cell shows the nearest finished one."""
        if (name := Choice(tuple(FIGURES)).parse(name, None)) not in self.figures:
            raise InputError(say("There is no rate without a bandwidth. Give {}.", Key("radio.bandwidth")))
        values, reasons, done = self.figures[name] / (1e9 if name == "rate" else 1), self.unavailable, self.done(name)
        height = say("{} high", format_length(self.height_m)) if self.height_m else "at z = 0"
        title = say("{}, {} {}", FIGURES[name], "terminal" if self.world.zone else MOVERS[self.moves], height)
        if not done.all():
            title = say("{} (unfinished: {:.0%})", title, done.mean())
            reasons = _from_the_nearest(reasons, self.done("rank"))
            values = np.where(reasons == "", _from_the_nearest(values, np.isfinite(values)), np.nan)
        top = self.world.max_rank if name == "rank" else float(np.nan_to_num(values).max())
        lines, spots = end_marks(self.layout, FLOOR_PLAN.shifted(-self.world.origin))
        bottom = 0.0
        if self.world.zone:  # it differs by little from place to place, and no one terminal stands for it
            antennas = self.layout.tx.positions + self.world.origin
            lines, spots = [], [Spot(x, y, "", "warning") for x, y, _ in antennas.tolist()]
            known = values[np.isfinite(values)]
            bottom, top = (float(known.min()), float(known.max())) if len(known) and np.ptp(known) > 1e-6 else (0, top)
        elif self.world.tx.surfaces:
            spots = spots[1:]
        if weakest := self.weakest:
            spots.append(Spot(weakest.x_m, weakest.y_m, "Weakest", "error"))
        return HeatMap(
            title,
            titled("x"),
            titled("y"),
            FIGURES[name],
            self.x_m,
            self.y_m,
            values,
            levels=(bottom, top or 1),
            outlines=[*footprints(self.world), *lines],
            spots=spots,
            equal_scales=True,
            gaps=reasons,
        )


def _amount(name: str, value: float) -> str:
    return {"rank": f"a rank of {value:.2f}", "capacity": f"{value:.1f} bit/s/Hz"}.get(name) or format_bit_rate(value)


def _from_the_nearest(values: Array, is_known: Mask) -> Array:
    from scipy.ndimage import distance_transform_edt

    if not is_known.any():
        return values
    nearest = distance_transform_edt(~is_known, return_distances=False, return_indices=True)
    return np.asarray(values[tuple(nearest)])
