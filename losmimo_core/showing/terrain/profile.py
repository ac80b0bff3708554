"""From a plan to the profile of its path."""

from dataclasses import dataclass, replace

from losmimo_core.basics.arrays import Lengths
from losmimo_core.basics.errors import Doubts, InputError
from losmimo_core.basics.tasks import Callback, silent
from losmimo_core.evaluation.profile import SideView, side_view
from losmimo_core.pipeline.designing import design
from losmimo_core.plan.building.hop import hop_of, round_ground
from losmimo_core.plan.checking.terrain import terrain_of
from losmimo_core.plan.link_kind import check_open_air
from losmimo_core.plan.plan import Plan
from losmimo_core.reading.terrain.tiles import credits_for
from losmimo_core.world.layout import Layout
from losmimo_core.world.world import World


@dataclass(frozen=True, eq=False)
class PathProfile(SideView):
    """A layout over the ground of its plan. `credits` are due wherever that ground is shown."""

    plan: Plan
    credits: tuple[str, ...]

    def site_name(self, end: str) -> str:
        return site_name(self.plan, end)

    @property
    def distances_m(self) -> Lengths:
        return self.hop.profile.distances

    @property
    def ground_m(self) -> Lengths:
        """Above sea level, without the Earth's bulge."""
        return self.hop.profile.ground

    @property
    def cover_m(self) -> Lengths:
        return self.hop.profile.cover

    @property
    def clearance_m(self) -> float:
        return self.path.clearance

    @property
    def clearance_f1(self) -> float:
        return self.path.clearance_f1

    @property
    def clearance_at_m(self) -> float:
        return self.path.clearance_at

    @property
    def diffraction_loss_db(self) -> float:
        return self.path.diffraction_loss_db


def profile(plan: Plan, layout: Layout | None = None, callback: Callback = silent) -> PathProfile:
    """Return the path under `layout`, or under the plan's own design. The plan needs both ends' heights."""
    if plan.project.kind:  # with none stated, any link with heights has a profile
        check_open_air(plan, "a profile")
    if plan.tx.height is None or plan.rx.height is None:
        raise InputError('missing. A profile needs both ends\' heights above the ground, such as "30 m".', "tx.height")
    if plan.world.missing:
        raise plan.world.missing[0]
    layout = design(plan, callback) if layout is None else layout
    view = side_view(_as_hop(plan, plan.world_for(layout)), layout)
    return PathProfile(**vars(view), plan=plan, credits=terrain_credits(plan))


def site_name(plan: Plan, end: str) -> str:
    return str(getattr(plan.site, f"{end}_name") or end.capitalize())


def terrain_credits(plan: Plan) -> tuple[str, ...]:
    return tuple(credits_for(stamp.path for stamp in terrain_of(plan.site, plan.folder).stamps))


def _as_hop(plan: Plan, world: World) -> World:
    """A short link is planned over a flat ground, and gets a hop only for its profile."""
    if world.hop:
        return world
    hop = hop_of(plan, world.tx, world.rx, Doubts())  # it names no file, or it would be a hop
    ground = round_ground(plan, hop)
    return replace(world, hop=hop, reflectors=(ground,) if ground else ())
