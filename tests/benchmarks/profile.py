"""What the Profile tab works out after an edit, on a hop of 100 km over made-up hills and on one over water."""

import tempfile
from functools import partial
from pathlib import Path

import losmimo_core as lm
from losmimo_core.showing.terrain.chart import profile_chart
from losmimo_core.showing.terrain.relief import relief_map
from tests.benchmarks.measure import Line, seconds
from tests.benchmarks.terrain import WITHIN_ONE_TILE, hills
from tests.support.terrain_files import write_hgt

DISHES = {"link.frequency": "7.5 GHz"} | {
    f"{end}.{key}": value
    for end in ("tx", "rx")
    for key, value in (("elements", [1, 2]), ("spacing", "24.5 m"), ("height", "80 m"))
}


def profile():
    places = {
        f"site.{end}_{part}": f"{degrees} deg"
        for end, place in zip(("tx", "rx"), WITHIN_ONE_TILE, strict=True)
        for part, degrees in zip(("latitude", "longitude"), place, strict=True)
    }
    with tempfile.TemporaryDirectory() as folder:
        values = DISHES | places | {"site.terrain": write_hgt(Path(folder, "N10E020.hgt"), hills(3601))}

        def chart(k):
            return profile_chart(lm.profile(lm.make_plan(values | {"site.k_factor": k})))

        yield Line("From a plan to its profile chart, 100 km of 1″ terrain", seconds(partial(chart, 1)), "s", ("≤", 1))
        yield Line("The same chart at another k", seconds(partial(chart, 2)), "s", ("≤", 0.1))
        yield Line("Its shaded relief", seconds(partial(relief_map, lm.make_plan(values))), "s")
    water = lm.make_plan(DISHES | {"link.distance": "30 km", "environment.ground": "sea-water"})
    yield Line("Two streams against k, 30 km of water", seconds(partial(lm.streams_over_k, water)), "s", ("≤", 1))
