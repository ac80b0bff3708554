"""Every field is offered if and only if it changes a result, and a change outdates all that it changes."""

from functools import cached_property

import numpy as np
import pytest
import rasterio
from openpyxl import Workbook
from rasterio.transform import from_origin

from losmimo_core import PlannerError, design, evaluate, tolerance
from losmimo_core.basics.tasks import silent
from losmimo_core.evaluation import judge
from losmimo_core.files.tables import antenna_table
from losmimo_core.plan.fields.field import Stage
from losmimo_core.plan.lists import item_of
from losmimo_core.plan.plan import make_plan
from losmimo_core.plan.sections import FIELDS, ITEM_FIELDS, field_of
from losmimo_core.showing.summary import json_text, mounting_rows, result_document
from losmimo_core.studies.link import study_link
from losmimo_core.studies.tolerance.allowance import allowance
from losmimo_core.studies.tolerance.zone import zone_allowance
from losmimo_core.world.frames import Frame
from tests.core.plan.sections.field_cases import COMPANY, FILES, PLANS, VALUES, ZONE
from tests.support.climate import write_even_maps

KEYS = [*FIELDS, *(f"{table}.1.{name}" for table, fields in ITEM_FIELDS.items() for name in fields)]
# Names and the floor plan's picture are only printed or drawn. Here they must change no number.
ONLY_SHOWN = {key for key in KEYS if field_of(key).outdates is Stage.TEXT}


class Results:
    """Each stage's results, computed when they are first compared."""

    def __init__(self, plan):
        self.plan, self.result = plan, evaluate(plan, design(plan))

    @cached_property
    def layout(self):
        return [array.local.round(9).tolist() for array in self.result.layout.arrays]

    @cached_property
    def figures(self):
        document = result_document(self.result)
        return json_text(document | {"warnings": [advice.code for advice in self.result.warnings]})

    @cached_property
    def reports(self):
        mounting = [mounting_rows(self.result, array) for array in self.result.layout.arrays]
        return repr([mounting, antenna_table(self.result, frame=Frame.BUILDING), self.result.budget])

    @cached_property
    def availability(self):
        return study_link(self.result, rain_curve=False).remark

    @cached_property
    def spread(self):
        return repr(tolerance(self.plan, self.result.layout).table())

    @cached_property
    def allowed(self):
        if self.plan.has_zone:
            return zone_allowance(self.result, silent)
        return repr(allowance(self.plan, self.result.layout).table())


def first_changed(before, after, key):
    parts = {"layout": Stage.LAYOUT, "figures": Stage.FIGURES, "reports": Stage.FIGURES}
    if key.startswith(("environment.", "radio.")) and after.plan.environment.rain_rate_001:
        parts |= {"availability": Stage.FIGURES}
    if key.startswith("tolerance.") and not after.plan.has_zone:
        parts |= {"spread": Stage.TOLERANCES, "allowed": Stage.TOLERANCES}
    if key == "tolerance.keep":
        parts |= {"allowed": Stage.TOLERANCES}
    return next((stage for part, stage in parts.items() if getattr(before, part) != getattr(after, part)), None)


def try_out(before, key):
    """Return whether the field acts and whether it is offered, or None if the plan refuses all its values."""
    verdict = None
    for value in VALUES[key]:
        try:
            after = Results(before.plan.with_values({key: value}))
        except PlannerError:
            continue
        stage = first_changed(before, after, key)
        verdict = stage is not None, after.plan.applies(key) or key.endswith("positions_m")  # in the Places view
        if stage is not None:
            assert after.plan.first_outdated(before.plan) <= stage, f"{key} leaves a changed result current"
            break
    return verdict


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    made, book = tmp_path_factory.mktemp("fields"), Workbook()
    for name, text in FILES.items():
        (made / name).write_text(text)
    for name, reach in (("first", 0.3), ("second", 0.4)):
        sheet = book.create_sheet(name)
        for row in (("u_m", "v_m"), (0, 0), (reach, 0.1)):
            sheet.append(row)
    book.save(made / "book.xlsx")
    write_even_maps(made / "maps")
    grid = {"width": 30, "height": 10, "transform": from_origin(10.9, 48.06, 0.01, 0.01), "crs": "EPSG:4326"}
    with rasterio.open(made / "no-unit.tif", "w", "GTiff", count=1, dtype="float32", **grid) as file:
        file.write(np.full((10, 30), 90, "float32"), 1)
    return made


def keys_to_try(name, plan):
    """The two ends share their declarations, and no site changes which keys a method reads."""
    keys = [key for key in KEYS if not key.startswith("tolerance.")]
    keys = [key for key in keys if (item := item_of(key)) is None or plan.lists[item[0]]]
    shared = ("rx.", "design.", "tx.layout_")
    left_out = {
        "bare": (),
        "corridor": ("rx.layout_", "tx.layout_", "room."),
        "horns": ("link.", "radio.", "environment.", "site.", "design.", "room.", "tx.layout", "rx.layout"),
        "room": shared,
        "hop": (*shared, "room."),
    }[name]
    # A wall across the link sends no echo to the receiver, whatever it is made of.
    return [key for key in keys if not key.startswith(left_out) and key != "wall.1.material"]


def test_every_field_has_values_to_try():
    assert sorted(VALUES) == sorted(KEYS)


def test_a_field_is_offered_if_and_only_if_it_changes_a_result(
    folder, short_searches, few_placements, few_installations, monkeypatch
):
    monkeypatch.setattr(judge, "most_slices", lambda pairs: 1)
    wrong, acting = [], set()
    trials = [(name, None, values) for name, values in PLANS.items()] + [("company", *each) for each in COMPANY]
    for name, keys, values in trials:
        before = Results(make_plan(values, folder))
        for key in keys or keys_to_try(name, before.plan):
            acts, is_offered = try_out(before, key) or (False, False)
            acting |= {key} if acts else set()
            if acts != (is_offered and key not in ONLY_SHOWN):
                wrong.append(f"{name}: {key} {'acts unseen' if acts else 'is offered, and does nothing'}")
    assert wrong == []
    assert sorted(set(KEYS) - acting - ONLY_SHOWN) == ["rx.surfaces"], (
        "only that one, which is refused, may act in no plan"
    )


@pytest.mark.slow
def test_a_zone_offers_a_field_if_and_only_if_it_changes_a_result(folder, few_placements):
    before = Results(make_plan(ZONE, folder))
    keys = [key for key in FIELDS if not key.startswith(("site.", "room.")) and key not in ONLY_SHOWN]
    verdicts = {key: try_out(before, key) for key in keys}
    odd = {key for key, verdict in verdicts.items() if verdict and verdict[0] != verdict[1]}
    # The even grid keeps to the top of the walls, and a result's document repeats the climate that it was given.
    assert odd == {"tx.min_height", "environment.climate", "environment.rain_rate_001"}


def test_a_field_that_can_be_idle_says_why():
    always = field_of("link.frequency").applies
    assert [key for key in KEYS if field_of(key).applies is not always and not field_of(key).idle] == []
