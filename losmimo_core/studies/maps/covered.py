"""What a coverage map has found, as a table and as a picture."""

from dataclasses import dataclass, replace

import numpy as np

from losmimo_core.basics.arrays import Array, Lengths, Mask, Reals
from losmimo_core.basics.charts import Cell, HeatMap, Table
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.messages import Key, say, titled
from losmimo_core.basics.units import format_length
from losmimo_core.plan.fields.kinds import Choice
from losmimo_core.showing.site.sections import FLOOR_PLAN, end_marks, footprints
from losmimo_core.studies.maps.moving import has_budget
from losmimo_core.world.layout import Layout
from losmimo_core.world.world import World

FIGURES = {"rank": "Effective rank", "capacity": "Capacity (bit/s/Hz)", "rate": "Throughput (Gbit/s)"}
_COLUMNS = {"rank": "effective_rank", "capacity": "capacity_bps_hz", "rate": "throughput_bps"}


@dataclass(frozen=True, eq=False)
class Coverage:
    """The figures with the receiver's centre at `x_m[i]`, `y_m[j]` in the site's frame, `height_m` above the floor.

    A figure is NaN where `unavailable` says why the receiver cannot stand there, and until it has been computed.
    `throughput_bps` is None where no rate was asked for or the plan has no bandwidth.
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

    @property
    def figures(self) -> dict[str, Reals]:
        """The maps that there are, by their names in `FIGURES`."""
        maps = {name: getattr(self, column) for name, column in _COLUMNS.items()}
        return {name: values for name, values in maps.items() if values is not None}

    def done(self, name: str) -> Mask:
        return np.asarray(np.isfinite(self.figures[name]) | (self.unavailable != ""))

    @property
    def is_complete(self) -> bool:
        return all(self.done(name).all() for name in self.figures)

    @property
    def notes(self) -> str:
        """What a reader must know of the map."""
        said = ["The stated SNR holds at every distance: for path loss, give a transmit power and a bandwidth."]
        if has_budget(self.world):
            said = ["The SNR follows the link budget."]
        if count := int((self.unavailable != "").sum()):
            said.append(f"At {count} of {self.unavailable.size} places (grey) the receiver cannot stand.")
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
        title = say("{}, receiver {}", FIGURES[name], height)
        if not done.all():
            title = say("{} (unfinished: {:.0%})", title, done.mean())
            reasons = _from_the_nearest(reasons, self.done("rank"))
            values = np.where(reasons == "", _from_the_nearest(values, np.isfinite(values)), np.nan)
        top = self.world.max_rank if name == "rank" else float(np.nan_to_num(values).max())
        lines, spots = end_marks(self.layout, FLOOR_PLAN.shifted(-self.world.origin))
        return HeatMap(
            title,
            titled("x"),
            titled("y"),
            FIGURES[name],
            self.x_m,
            self.y_m,
            values,
            levels=(0, top or 1),
            outlines=[*footprints(self.world), *lines],
            spots=spots,
            equal_scales=True,
            gaps=reasons,
        )


def _from_the_nearest(values: Array, is_known: Mask) -> Array:
    from scipy.ndimage import distance_transform_edt

    if not is_known.any():
        return values
    nearest = distance_transform_edt(~is_known, return_distances=False, return_indices=True)
    return np.asarray(values[tuple(nearest)])
