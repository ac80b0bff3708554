"""The rigger's sheet as plain data: a page for each site."""

import math
from dataclasses import dataclass

from losmimo_core.basics.charts import Cell, Chart, Table
from losmimo_core.basics.messages import Length, say
from losmimo_core.basics.units import format_frequency, format_length
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.showing.heights import EXISTING
from losmimo_core.showing.patterns import antenna_pattern
from losmimo_core.showing.rigging.dishes import RiggedDish, Rigging, rigging
from losmimo_core.showing.summary import printable
from losmimo_core.showing.terrain.chart import k_text, profile_chart
from losmimo_core.world.ends import END_TITLES, ENDS, other_end

_LEAST_FORWARD = 0.05  # m
_LEAST_ROLL_DEG = 0.5
_LEAST_ECHO_SHARE = 0.01
_NO_SIGNAL_DBM = -200.0


@dataclass(frozen=True)
class SitePage:
    """`dishes` run from the top down. `usable` [m] are the tower's limits above the ground, where the plan has them."""

    title: str
    far_name: str
    bearing_deg: float | None
    facts: list[tuple[str, str]]
    dishes: list[RiggedDish]
    usable: tuple[float | None, float | None]
    table: Table
    to_fill_in: Table
    notes: list[str]


@dataclass(frozen=True, eq=False)
class RiggerSheet:
    sites: list[SitePage]
    profile: Chart

    @property
    def credit(self) -> str:
        """That of the terrain, which the ground's heights come from."""
        return self.profile.credit


def rigger_sheet(result: Evaluation) -> RiggerSheet:
    rigged = rigging(result)
    return RiggerSheet([_site_page(result, rigged, end) for end in ENDS], profile_chart(rigged.path))


def title_of(result: Evaluation) -> str:
    """Return what a printed page calls the link: the plan's name, or else its sites."""
    site = result.plan.site
    between = f"{site.tx_name} to {site.rx_name}" if site.tx_name and site.rx_name else ""
    return _one_line(result.plan.project.name) or _one_line(between) or "LoS MIMO link"


def _one_line(text: str) -> str:
    return " ".join(printable(text).split())


def site_name(result: Evaluation, end: str) -> str:
    return _one_line(getattr(result.plan.site, f"{end}_name") or "") or END_TITLES[end].capitalize()


def _page_title(result: Evaluation, end: str) -> str:
    """A site with no name is told by its link's, or all the sheets of a list would be headed alike."""
    title, link = f"{site_name(result, end)} ({end.upper()})", _one_line(result.plan.project.name)
    is_named = bool(getattr(result.plan.site, f"{end}_name"))
    return f"{title}, {link}" if link and not is_named else title


def _site_page(result: Evaluation, rigged: Rigging, end: str) -> SitePage:
    stated, far_name = result.plan.end(end), site_name(result, other_end(end))
    dishes = sorted(rigged.dishes(end), key=lambda dish: (-round(dish.height_m, 3), dish.right_m))
    bearing = rigged.path.hop.tower(end).bearing
    return SitePage(
        title=_page_title(result, end),
        far_name=far_name,
        bearing_deg=None if bearing is None else math.degrees(bearing),
        facts=_facts(result, rigged, end),
        dishes=dishes,
        usable=(stated.min_height, stated.max_height),
        table=_dish_table(result, dishes),
        to_fill_in=_to_fill_in(dishes),
        notes=_notes(rigged, dishes, far_name),
    )


def _sexagesimal(degrees: float, letters: str) -> str:
    whole, tenths = divmod(round(abs(degrees) * 36000), 36000)
    minutes, tenths = divmod(tenths, 600)
    return f"{whole}°{minutes:02}′{tenths / 10:04.1f}″ {letters[degrees < 0]}"


def _facts(result: Evaluation, rigged: Rigging, end: str) -> list[tuple[str, str]]:
    plan, hop = result.plan, rigged.path.hop
    tower, facts = hop.tower(end), []
    if tower.place:
        latitude, longitude = tower.place
        by_minutes = f"{_sexagesimal(latitude, 'NS')}, {_sexagesimal(longitude, 'EW')}"
        derived = "" if f"site.{end}_latitude" in plan.entries else ", from the bearing and distance"
        facts.append(("Place (WGS84)", f"{by_minutes}  ({latitude:.6f}, {longitude:.6f}){derived}"))
    if hop.is_surveyed or any(f"site.{end}_{key}" in plan.entries for key in ("ground", "altitude")):
        facts.append(("Ground", say("{} above sea level", Length(tower.ground, ".1f"))))
    if not hop.is_surveyed:
        facts.append(("Terrain", "not checked: the ground between the sites is taken as smooth"))
    away = say("{}, {} away along the ground", site_name(result, other_end(end)), format_length(hop.profile.length, 5))
    facts.append(("Far end", away))
    antenna = f"{round(plan.end(end).gain, 2):g} dBi, pattern: {_one_line(antenna_pattern(result, end).source)}"
    if diameter := plan.end(end).diameter:
        antenna = say("{} diameter, {}", Length(diameter, "g"), antenna)
    facts.append(("Antennas", say("{} of {}", len(rigged.dishes(end)), antenna)))
    is_stated = "radio.bandwidth" in plan.entries
    channel = f", {format_frequency(plan.radio.bandwidth or 0)} wide" if is_stated else ""
    there, back = plan.link.frequency, plan.link.return_frequency
    if back is None:
        return [*facts, ("Carrier", format_frequency(there) + channel)]
    sends, receives = map(format_frequency, (there, back) if end == "tx" else (back, there))
    return [*facts, ("Carriers", f"sends on {sends}, receives on {receives}{channel}")]


def _signed(value: float, decimals: int, unit: str, words: tuple[str, str, str]) -> str:
    """Return a size with the word for negative or positive, or just that for zero: a sign is easily misread."""
    size = round(abs(value), decimals)
    amount = Length(abs(value), f".{decimals}f") if unit == "m" else f"{size:.{decimals}f}{unit}"
    return say("{} {}", amount, words[2 if value > 0 else 0]) if size else words[1]


def sideways_text(dish: RiggedDish) -> str:
    return _signed(dish.right_m, _decimals(dish.right_m), "m", ("left", "none", "right"))


def bearing_text(bearing_deg: float) -> str:
    return f"{round(bearing_deg, 2) % 360:.2f}°"


def _polarisation(result: Evaluation, dish: RiggedDish) -> str:
    ports = " and ".join(port[0].upper() for port in result.world.radio.polarisations)
    if abs(dish.roll_deg) < _LEAST_ROLL_DEG:
        return ports
    return say("{}, {}", ports, _signed(dish.roll_deg, 1, "°", ("anticlockwise", "", "clockwise")))


def _level(dish: RiggedDish) -> str:
    is_heard = dish.level_dbm is not None and dish.level_dbm > _NO_SIGNAL_DBM
    return f"{dish.level_dbm:.1f} dBm" if is_heard else "no signal"


def _echo_swing(dish: RiggedDish) -> str:
    if dish.echo_share < _LEAST_ECHO_SHARE:
        return "none"
    most = f"+{20 * math.log10(1 + dish.echo_share):.1f} dB"
    return f"{20 * math.log10(1 - dish.echo_share):.1f} to {most}" if dish.echo_share < 0.99 else f"a null to {most}"


def height_form(dishes: list[RiggedDish]) -> str:
    """Return the format of one tower's heights: to the centimetre, unless one of them needs the millimetre."""
    return f".{max(_decimals(dish.height_m) for dish in dishes)}f"


def _decimals(metres: float) -> int:
    return 3 if round(metres * 1e3) % 10 else 2


def dish_label(dish: RiggedDish) -> str:
    return f"{dish.name} ({dish.state})" if dish.state else dish.name


def _to_fill_in(dishes: list[RiggedDish]) -> Table:
    header = ("Dish", "Height found", "Level found (dBm)", "Date and initials")
    return Table("Found on site", header, [(dish_label(dish), "", "", "") for dish in dishes])


def _dish_table(result: Evaluation, dishes: list[RiggedDish]) -> Table:
    form = height_form(dishes)
    columns: dict[str, list[Cell]] = {
        "Dish": [dish_label(dish) for dish in dishes],
        "Above ground": [Length(dish.height_m, form) for dish in dishes],
        "Sideways": [sideways_text(dish) for dish in dishes],
    }
    if any(abs(dish.forward_m) >= _LEAST_FORWARD for dish in dishes):
        columns["Along the path"] = [_signed(dish.forward_m, 3, "m", ("back", "none", "ahead")) for dish in dishes]
    if dishes[0].bearing_deg is not None:
        columns["True bearing"] = [bearing_text(dish.bearing_deg or 0.0) for dish in dishes]
    columns["Elevation"] = [_signed(dish.elevation_deg, 2, "°", ("down", "level", "up")) for dish in dishes]
    columns["Polarisation"] = [_polarisation(result, dish) for dish in dishes]
    if any(dish.is_silent for dish in dishes):
        columns["In service"] = ["silent" if dish.is_silent else "sends" for dish in dishes]
    if dishes[0].level_dbm is not None:
        columns["From"] = [dish.partner for dish in dishes]
        columns["Level"] = [_level(dish) for dish in dishes]
    if any(dish.echo_share >= _LEAST_ECHO_SHARE for dish in dishes):
        columns["Echo"] = [_echo_swing(dish) for dish in dishes]
    return Table("Dishes", list(columns), list(zip(*columns.values(), strict=True)))


def _notes(rigged: Rigging, dishes: list[RiggedDish], far_name: str) -> list[str]:
    notes = [
        "Measure to each dish's centre, from the ground at the tower's foot. "
        f"Left and right count from the tower's axis, as you stand behind the dishes and look towards {far_name}.",
        f"Elevations are from the horizontal here, with refraction (k = {k_text(rigged.path.hop.k)}). "
        + (
            "Sight the far end for the bearing."
            if dishes[0].bearing_deg is None
            else "Bearings are from true north: correct a compass for the declination."
        ),
    ]
    if any(dish.state == EXISTING for dish in dishes):
        notes.append("The existing dish stays. Measure its height first: if it differs, ask the planner.")
    if silent := [dish.name for dish in rigged.tx if dish.is_silent]:
        notes.append(f"Keep {', '.join(silent)} silent in service: the rates need all the power on the other dishes.")
    if rigged.port_power_dbm is None:
        return [*notes, "The plan has no transmit power, so there is no level to expect."]
    notes.append(
        f"The level is at the radio's input, in dry weather, when only the dish under “From” at {far_name} sends: "
        f"{rigged.port_power_dbm:.1f} dBm at its radio, on one polarisation. Mute the others."
    )
    if any(dish.echo_share >= _LEAST_ECHO_SHARE for dish in dishes):
        notes.append("The echo can move the level by as much as is shown, and changes with the weather.")
    return notes
