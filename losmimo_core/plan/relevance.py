"""Which fields have an effect on a given plan, so that a form can leave the others out."""

from losmimo_core.plan.plan import Plan
from losmimo_core.plan.sections import ENDS

_SEARCHES = ("auto", "uniform-search", "subarrays-search", "freeform", "subarrays")
_METHODS_USING = {
    "order": ("paraxial",),
    "subarrays": ("subarrays", "subarrays-search", "independent-subarrays"),
    "split": ("subarrays", "subarrays-search"),
    "subarray_pitch": ("independent-subarrays",),
    "model": ("subarrays-search",),
    "search": ("subarrays-search", "uniform-search"),
    "symmetric": ("freeform", "auto"),
    **dict.fromkeys(("objective", "distance_range", "band", "seed"), _SEARCHES),
}


def applies(key: str, plan: Plan) -> bool:
    section, _, name = key.partition(".")
    if section in ENDS:
        return _applies_to_end(name, plan, section)
    if section == "design" and name != "method":
        method = plan.design.method
        if name.startswith("search_"):
            return method in _METHODS_USING["search"] and plan.design.search == "grid"
        return method in _METHODS_USING[name] and (plan.tx.is_free or plan.rx.is_free)
    room, radio = plan.environment, plan.radio
    placed = plan.site.has_both_places
    return {
        "link.distance": not placed,
        "link.elevation": not placed and not {"tx.height", "rx.height"} <= plan.entries.keys(),
        "site.bearing": not placed,
        "radio.snr": radio.tx_power is None,
        "radio.xpd": radio.polarisation == "dual",
        "radio.noise_figure": radio.tx_power is not None,
        "radio.modem_gap": radio.bandwidth is not None,
        "radio.max_bits": radio.bandwidth is not None,
        "environment.temperature": room.gas,
        "environment.pressure": room.gas,
        "environment.humidity": room.gas,
        "environment.water_vapour": room.gas and room.humidity is None,
        "environment.rain_rate_001": radio.bandwidth is not None,
        "environment.required_throughput": room.rain_rate_001 is not None,
        "environment.wall_material": any(
            (room.left_wall, room.right_wall, room.back_wall, room.far_wall, room.ceiling)
        ),
    }.get(key, True)


def _applies_to_end(name: str, plan: Plan, section: str) -> bool:
    end = plan.end(section)
    if name.startswith("layout"):
        return end.layout is not None
    return {
        "spacing": end.positions_m is None and end.count > 1,
        "positions_m": False,
        "pinned": end.pinned is not None,
        "face_far_end": bool(plan.link.azimuth or plan.link.elevation),
        "pattern_exponent": end.pattern == "cos",
        "aim": end.pattern != "isotropic",
        "feeder_loss": plan.radio.tx_power is not None,
    }.get(name, True)
