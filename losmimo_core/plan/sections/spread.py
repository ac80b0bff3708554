"""The fields that a zone, or an end on several surfaces, leaves with no effect, whatever else the plan holds."""

from collections.abc import Mapping

from losmimo_core.plan.sections.ends import OF_A_FLAT_ARRAY, OF_A_MOUNT


def _keys(table: str, names: str) -> list[str]:
    return [f"{table}.{name}" for name in names.split()]


def _because(reason: str, *keys: str) -> dict[str, str]:
    return dict.fromkeys(keys, reason)


_WITH_EITHER = {
    **_because(
        "It is for two flat arrays that stand still.",
        *_keys("link", "distance azimuth elevation return_frequency"),
        *_keys("design", "distance_range order subarrays split subarray_pitch model symmetric robust"),
        *_keys("design", "search search_from search_to search_step"),
        *_keys("tx", "existing_height"),
        *_keys("rx", "existing_height"),
    ),
    "design.objective": "The antennas are placed for the capacity.",
}
_WITH_SURFACES = _because(
    "The antennas are spread over the surfaces, and each faces away from its own.",
    *(f"tx.{name}" for name in OF_A_FLAT_ARRAY),
)
_WITH_A_ZONE = {
    **_because(
        "A terminal moves about the zone, at the zone's height and heading.",
        *(f"rx.{name}" for name in OF_A_MOUNT),
        *_keys("rx", "height rotation face_far_end pinned holes"),
    ),
    **_because(
        "A zone's figures count only the surfaces' error and failed antennas.",
        *_keys("tolerance", "position rotation tilt roll distance trials confidence"),
    ),
    **_because("A zone is judged at the carrier.", "design.band"),
    **_because("The signal falls across a zone, so the total power takes its place.", "radio.snr"),
    **_because(
        "A zone has no table of modes, and no availability.",
        *_keys("radio", "receiver xpif"),
        *_keys("environment", "climate rain_rate_001 rain_revision required_throughput required_availability"),
    ),
}


def is_spread(entries: Mapping[str, object]) -> bool:
    """As `Plan.is_spread`, for entries that may not make a plan yet."""
    return "tx.surfaces" in entries or "zone.height" in entries


def idle_when_spread(entries: Mapping[str, object], key: str) -> str:
    """Return why the plan's zone or surfaces leave `key` with no effect, or "" if they do not."""
    on_surfaces = _WITH_EITHER | _WITH_SURFACES if "tx.surfaces" in entries else {}
    in_a_zone = _WITH_EITHER | _WITH_A_ZONE if "zone.height" in entries else {}
    return on_surfaces.get(key) or in_a_zone.get(key, "")
