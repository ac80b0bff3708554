"""A plan's climate figures with their source, and which maps this computer has."""

from losmimo_core.basics.messages import Either, Length, join, say
from losmimo_core.plan.files.climate import CLIMATE
from losmimo_core.plan.files.climate_record import FIGURES, record_in
from losmimo_core.plan.plan import Plan
from losmimo_core.reading.climate.library import own_maps, source_of
from losmimo_core.reading.climate.maps import DOWNLOADS, PAIRS, RAIN

_NAMES = {
    "rain_rate_001": "rain {:.1f} mm/h",
    "geoclimatic_factor": "K {:.3g}",
    "dn75": "dN75 {:.1f}",
    "dn1": "dN1 {:.1f}",
}


def climate_figures(plan: Plan) -> dict[str, float]:
    """Return the figures that the plan has, by their keys: in mm/h, m and N-units."""
    figures = {name: getattr(plan.environment, name) for name in FIGURES}
    return {name: value for name, value in figures.items() if value is not None}


def climate_sources(plan: Plan) -> dict[str, str]:
    record = record_in(plan.entries)
    readings = record.readings if record else {}
    return {name: readings[name].source if name in readings else "typed" for name in climate_figures(plan)}


def climate_text(plan: Plan, between: str = "; ") -> str:
    """Return each figure with its source, or nothing if no map gave any."""
    record = record_in(plan.entries)
    if record is None or not record.readings:
        return ""
    sources = climate_sources(plan)
    parts = [say("{} ({})", _figure(name, value), sources[name]) for name, value in climate_figures(plan).items()]
    latitude, longitude = record.place
    place = f"{abs(latitude):.3f}° {'NS'[latitude < 0]} {abs(longitude):.3f}° {'EW'[longitude < 0]}"
    return join(between, [f"at the path's middle, {place}", *parts])


def _figure(name: str, value: float) -> str:
    return _NAMES[name].format(value) if name in _NAMES else say("area roughness {}", Length(value, ".1f"))


def climate_rows(plan: Plan) -> list[tuple[str, str]]:
    if text := climate_text(plan):
        return [("Climate", text)]
    if CLIMATE in plan.entries and plan.site.has_both_places and not plan.environment.has_climate:
        return [("Climate", say("none, for lack of ITU's maps{}", Either(": see `losmimo climate`")))]
    return []


def own_sources() -> dict[str, str | None]:
    """Return where this computer's figures for "rain" and "multipath" come from; None where it has no map."""
    maps = own_maps()
    pair = next((pair for pair in PAIRS if maps.keys() >= set(pair)), ())
    multipath = " and ".join(source_of(each, maps) for each in pair)
    return {"rain": source_of(RAIN, maps) if RAIN in maps else None, "multipath": multipath or None}


def download_steps() -> list[str]:
    return [
        f"For {cause}: open {page}, choose {name}, and save its ZIP, which holds {files}."
        for cause, name, page, files in DOWNLOADS
    ]
