"""From a plan and a layout to its figures, and to the advice on them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from losmimo_core.advice.advice import Advice
from losmimo_core.advice.limits import breaking_limits
from losmimo_core.advice.warnings import advice_for
from losmimo_core.basics.arrays import ChannelMatrix, Mask, frozen
from losmimo_core.basics.messages import say
from losmimo_core.basics.tasks import Callback, silent
from losmimo_core.basics.units import exact_metres
from losmimo_core.channel.propagation import propagation_of
from losmimo_core.channel.wavefronts import MODELS, model_channel
from losmimo_core.evaluation.ensemble.ranges import has_range
from losmimo_core.evaluation.figures import Figures, figures_of
from losmimo_core.pipeline.upgrading import Upgrade, upgrade_of
from losmimo_core.plan.fields.kinds import Choice
from losmimo_core.plan.plan import Plan, make_plan
from losmimo_core.world.layout import Layout, layout_from_positions
from losmimo_core.world.world import World


@dataclass(frozen=True, eq=False)
class Evaluation(Figures):
    """A layout's figures, with the plan that they answer and the warnings on them.

    `breaks_limits` says for each end which antennas break a limit of the plan. `upgrade` compares an existing hop
    with this one.
    """

    plan: Plan
    breaks_limits: dict[str, Mask]
    warnings: tuple[Advice, ...]
    upgrade: Upgrade | None = None


def evaluate(plan: Plan, layout: Layout, callback: Callback = silent) -> Evaluation:
    """Return the figures of `layout` under the frequency, radio and surroundings of `plan`."""
    return _evaluated(plan, layout, callback, in_full=True)


def evaluate_as_planned(plan: Plan, layout: Layout, callback: Callback) -> Evaluation:
    """Return all that needs no scan of the plan's ranges or errors. Unless that `takes_long`, it is all."""
    return _evaluated(plan, layout, callback, in_full=not takes_long(plan.world))


def takes_long(world: World) -> bool:
    return has_range(world) or bool(world.errors.names or world.reflectors or world.zone)


def _evaluated(plan: Plan, layout: Layout, callback: Callback, in_full: bool) -> Evaluation:
    world = plan.world_for(layout)
    figures = figures_of(world, layout, callback, in_full)
    broken = {array.end: frozen(breaking_limits(world, array), bool) for array in layout.arrays}
    warnings = advice_for(plan, figures)
    upgrade = upgrade_of(plan, figures, callback)
    if upgrade and upgrade.verdict != "doubles":
        warnings = (*warnings, Advice("not-doubled", say("The new dishes do not double the rate. {}", upgrade.reason)))
    return Evaluation(**vars(figures), plan=plan, breaks_limits=broken, warnings=warnings, upgrade=upgrade)


def channel_matrix(plan: Plan, layout: Layout, model: str = "exact") -> ChannelMatrix:
    """Return H (M, L): λ·exp(−jkr)/(4πr) times the patterns' shapes, the weather and the echoes, without peak gains.

    With two polarisations it is (2M, 2L), each antenna's vertical port before its horizontal one.
    Any other `model` ("quartic", "subarray", "parabolic", "planar") is that approximation in free space.
    """
    if (model := Choice(MODELS).parse(model, None)) != "exact":
        free_space = plan.wavelength / (4 * np.pi * layout.distance)
        return np.asarray(model_channel(layout, plan.wavelength, model) * free_space)
    propagation = propagation_of(plan.world_for(layout))
    channel = propagation.matrix(layout.tx.positions, layout.rx.positions)
    channel *= propagation.reference_amplitude
    return channel


def plan_for_positions(layout: Layout, frequency: str) -> Plan:
    """Return the plainest plan under which a layout from elsewhere can be evaluated."""
    counts = {f"{array.end}.elements": len(array) for array in layout.arrays}
    return make_plan({"link.frequency": frequency, "link.distance": exact_metres(layout.distance), **counts})


def evaluate_positions(tx: ArrayLike, rx: ArrayLike, frequency: float, snr_db: float = 20.0) -> Evaluation:
    """Return the figures of two (N, 3) lists of x, y, z [m] at `frequency` [Hz], in free space."""
    layout = layout_from_positions(tx, rx)
    plan = plan_for_positions(layout, f"{float(frequency)!r} Hz").with_values({"radio.snr": f"{float(snr_db)!r} dB"})
    return evaluate(plan, layout)
