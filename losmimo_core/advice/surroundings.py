"""The site and the equipment: what is missing, in the way, or outside a model's range."""

from collections.abc import Iterator

import numpy as np

from losmimo_core.advice.advice import Advice
from losmimo_core.basics.errors import Fix
from losmimo_core.basics.messages import say
from losmimo_core.basics.units import format_length
from losmimo_core.channel.effects.rain import Rain
from losmimo_core.designs.closed_form.paraxial import FACE_EACH_OTHER
from losmimo_core.evaluation.availability.rain import rain_paths
from losmimo_core.evaluation.figures import Figures
from losmimo_core.plan.plan import Plan
from losmimo_core.world.ends import END_TITLES, ENDS, other_end
from losmimo_core.world.hop.clearance import MEDIAN_K, bulge, fresnel_radius
from losmimo_core.world.link_kind import LinkKind


def fresnel_zone(plan: Plan, figures: Figures) -> Iterator[Advice]:
    if plan.kind is LinkKind.HOP:  # its own rules of clearance say more
        return
    layout = figures.layout
    for ground in (plane for plane in figures.world.bounds if plane.name == "ground"):
        low_tx, low_rx = (float(ground.clearance(array.positions).min()) for array in layout.arrays)
        share = np.linspace(0, 1, 201)
        along = share * layout.distance
        clearance = low_tx + (low_rx - low_tx) * share - bulge(along, layout.distance, MEDIAN_K)
        lack = float((fresnel_radius(along, layout.distance, plan.wavelength) - clearance).max())
        if lack > 0:
            stated = [end for end in ENDS if f"{end}.height" in plan.entries]
            raised = {f"{end}.height": format_length((plan.end(end).height or 0) + 1.02 * lack) for end in stated}
            message = say(
                "The ground enters the first Fresnel zone of the lowest antennas. Raise both ends by {}.",
                format_length(lack, 3),
            )
            yield Advice("fresnel_zone", message, Fix("Raise both ends", raised))


def model_ranges(plan: Plan, figures: Figures) -> Iterator[Advice]:
    world = figures.world
    materials = [material for reflector in world.reflectors for material in reflector.materials()]
    cautions = [material.caution(world.frequency) for material in materials]
    cautions += [effect.caution(world.setting) for effect in world.effects]
    if (rate := world.climate.rain_rate_001) and world.radio.bandwidth:
        statistics = rain_paths(world.setting, rate, world.climate.rain_revision)[0]
        cautions += statistics.cautions or [Rain(rate).caution(world.setting)]
    for caution in dict.fromkeys(filter(None, cautions)):
        yield Advice("outside_model_range", caution)


def equipment(plan: Plan, figures: Figures) -> Iterator[Advice]:
    if "radio.tx_power" in plan.entries and "radio.noise_figure" not in plan.entries:
        message = "No noise figure is given, so the receiver counts as noiseless. Real ones add 5 to 10 dB."
        yield Advice("no_noise_figure", message, Fix("Use 7 dB", {"radio.noise_figure": "7 dB"}))
    for name in () if plan.is_spread else ENDS:
        end = figures.world.end(name)
        towards = figures.world.centre(other_end(name)) - end.centre
        if end.element.pattern and end.element.target is None and end.element.frame[2] @ towards <= 0:
            message = f"The {END_TITLES[name]}'s antennas face away from the far end. Turn the array."
            yield Advice("faces_away", message, FACE_EACH_OTHER)
