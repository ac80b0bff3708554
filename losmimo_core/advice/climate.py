"""What the climate's maps could not give."""

from collections.abc import Iterator

from losmimo_core.advice.advice import Advice
from losmimo_core.basics.errors import Fix
from losmimo_core.basics.messages import Either, say
from losmimo_core.evaluation.figures import Figures
from losmimo_core.plan.files.climate import CLIMATE, USE_MAPS, lacking_causes, named_maps
from losmimo_core.plan.files.climate_record import RECORD
from losmimo_core.plan.link_kind import is_long
from losmimo_core.plan.plan import Plan
from losmimo_core.reading.climate.library import own_maps
from losmimo_core.reading.climate.maps import DOWNLOADS


def maps_fix(plan: Plan) -> Fix | None:
    """Return the fix for a climate that is incomplete, where this computer's maps have not been asked yet."""
    is_unasked = CLIMATE not in plan.entries or named_maps(plan.entries)
    return USE_MAPS if is_unasked and plan.site.has_both_places and own_maps() else None


def missing_maps(plan: Plan, figures: Figures) -> Iterator[Advice]:
    """A plan that has never had a map is not warned: it is then as any plan with no climate."""
    if CLIMATE not in plan.entries or not (RECORD in plan.entries or named_maps(plan.entries)):
        return
    if not plan.site.has_both_places:
        yield Advice("missing-map", "The climate's maps are not read: they need the places of both ends.")
    elif causes := lacking_causes(plan.entries, is_long(plan.tx, plan.link)):
        needs = [f"{files} of ITU-R {name}" for cause, name, _, files in DOWNLOADS if cause in causes]
        message = say(
            "There is no map of {} for these places, so the availability leaves that out. It needs {}.{}",
            " or ".join(causes),
            ", and ".join(needs),
            Either(" `losmimo climate` says where to get the maps."),
        )
        yield Advice("missing-map", message, maps_fix(plan))
