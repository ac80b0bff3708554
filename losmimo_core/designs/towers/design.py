"""The search that `freeform` runs on towers: all dishes' heights, for clearance, the streams and the worst k."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from losmimo_core.basics.arrays import FacePoints, Indices, Lengths, Points, Reals
from losmimo_core.basics.errors import NoDesignError
from losmimo_core.basics.tasks import Callback, Progress
from losmimo_core.designs.search.problem import Problem
from losmimo_core.designs.towers.evolve import evolve, refined
from losmimo_core.designs.towers.rows import RoundExisting, Rows, faces_of
from losmimo_core.designs.towers.steering import TableLook, table_look
from losmimo_core.evaluation.ensemble.case import with_even_diffraction
from losmimo_core.evaluation.ensemble.height_table import HeightTable
from losmimo_core.world.ends import ENDS
from losmimo_core.world.hop.ground_echo import RoundGround
from losmimo_core.world.layout import Layout
from losmimo_core.world.mounts.mount import Mount
from losmimo_core.world.world import World

CHOOSING = "Choosing the heights"
MOST_DISHES = 16
FORBIDDEN = 1e3
"""The cost of a broken rule, and of each metre by which it is broken: more than any score."""

_RUNS = 5
_RUNS_IF_KNOWN = 2
_SECONDS_A_RUN = 0.2
_SECONDS_TO_SETTLE = 0.25
_ROUNDS_ALONG_A_RIDGE = 5
_TRIES = (600, 8000)
_TRIES_FOR_ONE_UNKNOWN = 600  # and more by the square of their number
_SAME_HILL = 0.005  # of the shares
_AGREED, _AGREED_ON_DRAWS = 2e-7, 1e-5  # a run ends when its scores differ by these shares
_TIE_BREAK = 2e-4  # of the score, between the smallest and lowest layout and the largest
_FOR_SHORT_CABLES = 8e-3  # of the score, for two ends with the full spacing
_FOR_GOING_BELOW = 2e-4


def has_heights_to_choose(problem: Problem) -> bool:
    """Whether the link is a hop with a few dishes, whose heights matter beyond their spacing."""
    world = problem.world
    if world.hop is None or not problem.free_ends or not can_be_tabulated(world) or world.design.symmetric:
        return False
    if any(world.end(end).positions_m is not None for end in problem.free_ends):
        return False
    heights_matter = world.reflectors or world.hop.k_range or problem.rules.may_climb or with_even_diffraction(world)
    shapes = (_rows(problem, end) for end in problem.free_ends)
    return bool(heights_matter) and all((rows.slack >= -1e-9).all() for rows in shapes if isinstance(rows, Rows))


def can_be_tabulated(world: World) -> bool:
    is_open_air = world.room is None and all(isinstance(each, RoundGround) for each in world.reflectors)
    is_upright = all(world.axes(end)[1, 2] > 0.9 for end in ENDS)
    is_small = max(world.tx.count, world.rx.count) <= MOST_DISHES
    return is_open_air and is_upright and is_small and world.design.distance_range is None


def span_of(positions: Points) -> tuple[float, float]:
    return float(positions[..., 2].min()), float(positions[..., 2].max())


def _rows(problem: Problem, end: str) -> Rows | RoundExisting:
    mount, counts = problem.mounts[end], problem.world.end(end).elements
    if mount.existing is not None:
        return RoundExisting(counts, mount)
    pitch = np.maximum(mount.pitch, mount.grid or 0.0)
    # Where the towers cannot clear the path, the rank would be best with all dishes equally deep in the shadow.
    hangs = problem.rules.may_climb and not problem.rules.must_clear
    return Rows(counts, pitch, mount.box, problem.rules.centring[end].axes, hangs, mount.max_separation)


def _corners(mount: Mount) -> FacePoints:
    return mount.box if mount.existing is None else np.vstack([mount.box, mount.existing])


def _breaches(mount: Mount, faces: FacePoints) -> Reals:
    """Return for each array (B, N, 2) how many of the mount's limits it breaks, and by how many metres."""
    excess = mount.beyond_cable(faces).max(axis=1)
    breaches = mount.blocked(faces).sum(axis=1) + (excess > 0) + excess
    if mount.existing is not None:
        first, second = np.triu_indices(faces.shape[1], 1)
        breaches = breaches + mount.clashes(faces[:, first] - faces[:, second]).sum(axis=1)
    return np.asarray(breaches)


class _Search:
    def __init__(self, problem: Problem, callback: Callback) -> None:
        self._problem, self._callback = problem, callback
        self._shapes = {end: _rows(problem, end) for end in problem.free_ends}
        self.progress = Progress(0.0, CHOOSING)
        tx, rx = problem.rules.positions({end: _corners(problem.mounts[end])[:, None] for end in self._shapes})
        self._table = HeightTable(problem.objective.judge.world, {"tx": span_of(tx), "rx": span_of(rx)}, self._tick)

    def _tick(self) -> None:
        self._callback(self.progress)

    def roam(self) -> Reals:
        """Return the shares that each of a few runs ends on."""
        unknowns = sum(shape.unknowns for shape in self._shapes.values())
        runs = _RUNS_IF_KNOWN if self._problem.known else min(unknowns + 1, _RUNS)
        looks = [self._look(number) for number in range(runs)]
        evaluations = int(np.clip(looks[0].evaluations_in(_SECONDS_A_RUN), *_TRIES))
        evaluations = min(evaluations, _TRIES_FOR_ONE_UNKNOWN * max(unknowns, 1) ** 2)

        def cost(shares: Reals, going: Indices) -> Reals:
            tried = shares.reshape(-1, unknowns)
            self.progress = Progress(min(self.progress.fraction + len(tried) / (runs * evaluations), 1), CHOOSING)
            own_looks = [looks[number] for number in going] if looks[0].draws else looks[:1]
            return self._cost(own_looks, tried).reshape(shares.shape[:-1])

        tolerance = _AGREED_ON_DRAWS if looks[0].draws else _AGREED
        return evolve(cost, unknowns, evaluations, self._problem.world.design.seed, runs, tolerance)

    def settle(self, found: Reals) -> Reals:
        """Return the runs' shares, the best first. A run fits its own few draws, so the best are tried on many."""
        look = self._look(None)
        cost = partial(self._cost, [look])
        if look.draws:
            leaders = found[cost(found).argsort(kind="stable")[:2]]
            if np.allclose(leaders[0], leaders[-1], rtol=0, atol=_SAME_HILL):
                leaders = leaders[:1]
            tries = look.evaluations_in(_SECONDS_TO_SETTLE / 2)
            found = np.concatenate([found, [refined(cost, shares, tries) for shares in leaders]])
        elif any(isinstance(shape, RoundExisting) for shape in self._shapes.values()):
            # Only the work of adding parts the pairs of separations with one product, and a run stops short of it.
            best = found[cost(found).argmin()]
            for _ in range(_ROUNDS_ALONG_A_RIDGE):
                best = refined(cost, best, _TRIES[0])
            found = np.vstack([found, best])
        return np.asarray(found[cost(found).argsort(kind="stable")])

    def layout(self, shares: Reals) -> Layout | None:
        faces = {end: face[0] for end, face in self._faces(shares[None]).items()}
        return self._problem.layout(faces, "freeform") if self._problem.rules.allows(faces) else None

    def _look(self, run: int | None) -> TableLook:
        return table_look(self._problem.world, self._table, bool(self._problem.objective.goal.built), run)

    def _faces(self, shares: Reals) -> dict[str, FacePoints]:
        faces = faces_of(self._shapes, shares)
        for end, mount in self._problem.mounts.items():
            faces[end] = np.where(mount.is_existing(faces[end])[..., None], faces[end], mount.snapped(faces[end]))
        return faces

    def _cost(self, looks: Sequence[TableLook], shares: Reals) -> Reals:
        """Each of the `looks` judges an equal part of the shares."""
        self._tick()
        problem, faces = self._problem, self._faces(shares)
        tx, rx = (np.broadcast_to(end, (len(shares), *end.shape[-2:])) for end in problem.rules.positions(faces))
        goal = problem.objective.goal
        drawn, built = ({name: merit.guide for name, merit in group.items()} for group in (goal.drawn, goal.built))
        parts = zip(looks, np.split(tx, len(looks)), np.split(rx, len(looks)), strict=True)
        figures = [look.figures(drawn, built, own_tx, own_rx) for look, own_tx, own_rx in parts]
        by_name = {name: np.concatenate([part[name] for part in figures]) for name in figures[0]}
        scores = goal.score(by_name, goal.sizes(tx, rx))
        if goal.aim in goal.merits:  # in bit/s a score would outweigh any broken rule
            scores = scores / goal.merits[goal.aim].unit
        broken = sum(_breaches(problem.mounts[end], face) for end, face in faces.items())
        lacking = np.maximum(problem.rules.shortfall(tx, rx), 0)
        if problem.rules.must_clear:
            broken = broken + (lacking > 0) + lacking
        trouble = _TIE_BREAK * (self._bulk(faces) + lacking) + self._work_of_adding(faces)
        return np.asarray(FORBIDDEN * broken - scores + np.abs(scores) * trouble)

    def _work_of_adding(self, faces: dict[str, FacePoints]) -> Reals | float:
        """Return the share of the score that is given up on an existing hop for short cables and low new dishes."""
        world, mounts = self._problem.world, self._problem.mounts
        levels = {end: mount.existing[1] for end, mount in mounts.items() if mount.existing is not None}
        if not levels:
            return 0.0
        squares = sum((np.ptp(face, axis=-2) ** 2).sum(axis=-1) for face in faces.values())
        above = sum(faces[end][..., 1].max(axis=-1) > level + 1e-6 for end, level in levels.items())
        return np.asarray(_FOR_SHORT_CABLES * squares / (world.wavelength * world.distance) + _FOR_GOING_BELOW * above)

    def _bulk(self, faces: dict[str, FacePoints]) -> Lengths:
        """Return how much of their mounts the arrays take, and how high they stand, as a share from 0 to about 1."""
        mounts = self._problem.mounts
        sizes = sum(np.ptp(face, axis=-2).sum(axis=-1) for face in faces.values())
        rises = sum(face[..., 1].max(axis=-1) - mounts[end].lower[1] for end, face in faces.items())
        return np.asarray((sizes + rises / 4) / max(sum(mounts[end].size.sum() for end in faces), 1e-9))


def heights_on_towers(problem: Problem, callback: Callback) -> Layout:
    search = _Search(problem, callback)
    found = search.roam()
    if problem.objective.goal.built:  # settling takes a while, so here is something to look at
        callback(Progress(search.progress.fraction, CHOOSING, search.layout(found[0])))
    for shares in search.settle(found):
        if layout := search.layout(shares):
            return layout
    raise NoDesignError("No rows of dishes were found that keep the towers' limits. Allow more room.")
