"""Pass or fail, from the checks of whatever was measured."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from losmimo_core.basics.errors import Doubt, InputError
from losmimo_core.basics.messages import Either, say
from losmimo_core.basics.tasks import Callback, part_of, silent
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.plan.plan import Plan
from losmimo_core.studies.acceptance.channel import check_channel
from losmimo_core.studies.acceptance.check import Check, Finding, LinkFigures
from losmimo_core.studies.acceptance.contradictions import contradictions
from losmimo_core.studies.acceptance.readings import check_readings
from losmimo_core.studies.acceptance.saved import (
    KINDS,
    Measured,
    Surveyed,
    kind_of,
    saved_measurement,
    with_measurement,
)
from losmimo_core.studies.acceptance.survey import check_survey
from losmimo_core.world.measurement import MeasuredChannel

_ROUNDING = 1e-9


@dataclass(frozen=True)
class Kept:
    """One figure that a measurement is judged on. The rate is in bit/s, and the capacity in bit/s/Hz."""

    figure: Literal["rank", "rate", "capacity"]
    source: str
    planned: float
    measured: float

    @property
    def share(self) -> float:
        return self.measured / self.planned

    def reaches(self, keep: float) -> bool:
        return self.share >= keep - _ROUNDING


@dataclass(frozen=True, eq=False)
class Acceptance:
    """A built link against its plan. `findings` run from the likeliest down; `doubts` are those of the files read."""

    design: Evaluation
    parts: tuple[Measured, ...]
    checks: tuple[Check, ...]
    findings: tuple[Finding, ...]

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        """A survey's are among the remarks."""
        return tuple(note for part in self.parts if not isinstance(part, Surveyed) for note in part.notes)

    @property
    def keep(self) -> float:
        return self.design.plan.tolerance.keep

    @property
    def kept(self) -> list[Kept]:
        return [each for check in self.checks for each in kept_by(check)]

    @property
    def passed(self) -> bool:
        return not self._failures() and self._is_proven

    @property
    def _is_proven(self) -> bool:
        return any(kept_by(check) and not check.missing for check in self.checks)

    @property
    def reason(self) -> str:
        """Why it passes, fails or is not proven, and what that takes for granted."""
        if failures := self._failures():
            verdict = f"The link fails: {'; '.join(failures)}."
        elif not self._is_proven:
            lacks = (check.missing or f"{check.source} tells neither rank nor rate" for check in self.checks)
            return f"Not proven: {'; '.join(lacks)}."
        elif any(finding.kind == "unexplained" for finding in self.findings):
            verdict = f"The link passes: {self._shares(self.kept)}, but part of what was measured is unexplained."
        else:
            verdict = f"The link passes: {self._shares(self.kept)}, and no port is found swapped or dead."
        cause = self.shortfall if failures and not self.findings else ""
        return " ".join(filter(None, [verdict, cause, *self._assumptions()]))

    @property
    def shortfall(self) -> str:
        """Why figures are low where that is no fault of one antenna."""
        return " ".join(dict.fromkeys(check.shortfall for check in self.checks if check.shortfall))

    def _assumptions(self) -> list[str]:
        sentences = [check.assumed for check in self.checks]
        if any(each.figure != "rank" for check in self.checks if check.kind == "channel" for each in kept_by(check)):
            sentences.append("A channel's rate is taken at the planned level, since the cables' loss is unknown.")
        if self.design.plan.has_modes and any(each.figure == "rate" for each in self.kept):
            sentences.append("The planned rate is that in clear air.")
        return list(dict.fromkeys(sentences))

    @property
    def leading(self) -> Check:
        """The check whose figures stand for the link: one that falls short, or else the one that tells most."""
        return min(self.checks, key=lambda c: (all(k.reaches(self.keep) for k in kept_by(c)), not kept_by(c)))

    @property
    def planned(self) -> LinkFigures:
        return self.leading.planned

    @property
    def measured(self) -> LinkFigures:
        return self.leading.measured

    @property
    def remarks(self) -> list[str]:
        """What cannot be told."""
        remarks = [remark for check in self.checks for remark in check.remarks]
        return list(dict.fromkeys([*contradictions(self.checks), *remarks]))

    @property
    def plan(self) -> Plan:
        """The design's plan, holding this measurement."""
        return self.design.plan.with_values(with_measurement(self.design, *self.parts))

    def _failures(self) -> list[str]:
        failures = list(dict.fromkeys(_fault_text(each) for each in self.findings if each.kind in ("swapped", "dead")))
        short = [each for each in self.kept if not each.reaches(self.keep)]
        return [*failures, self._shares(short)] if short else failures

    def _shares(self, kept: Sequence[Kept]) -> str:
        figures = dict.fromkeys(each.figure for each in kept)
        least = [min((each for each in kept if each.figure == name), key=lambda k: k.share) for name in figures]
        shares = " and ".join(f"{share_text(each.share, self.keep)} of its planned {each.figure}" for each in least)
        return f"it keeps {shares}, where {100 * self.keep:g} % is asked"


def share_text(share: float, keep: float) -> str:
    """Return a percentage with enough digits that none seems to lie on the other side of `keep`."""
    for digits in range(7):
        if (round(share, digits + 2) >= keep - _ROUNDING) == (share >= keep - _ROUNDING):
            break
    return f"{100 * share:.{digits}f} %"


def _fault_text(finding: Finding) -> str:
    if not finding.is_certain:
        fault = "two ports are swapped" if finding.kind == "swapped" else f"a port is {finding.kind}"
        return f"{fault}; which cannot be told"
    *others, last = finding.antennas or ("ports",)
    subject = f"{', '.join(others)} and {last}" if others else last
    return f"{subject} {'is' if len(finding.antennas) == 1 else 'are'} {finding.kind}"


def kept_by(check: Check) -> list[Kept]:
    """Return the figures that a check tells. The capacity stands in where no rate is planned."""
    planned, measured = check.planned, check.measured
    kept = []
    if planned.effective_rank and measured.effective_rank is not None:
        kept.append(Kept("rank", check.source, planned.effective_rank, measured.effective_rank))
    if planned.throughput_bps and measured.throughput_bps is not None:
        kept.append(Kept("rate", check.source, planned.throughput_bps, measured.throughput_bps))
    elif planned.capacity_bps_hz and measured.capacity_bps_hz is not None:
        kept.append(Kept("capacity", check.source, planned.capacity_bps_hz, measured.capacity_bps_hz))
    return kept


def merged_findings(checks: Sequence[Check]) -> tuple[Finding, ...]:
    """Return each fault once. What several measurements agree on comes first, and what has no cause last."""
    sightings: dict[tuple[str, frozenset[str]], list[tuple[int, Check, Finding]]] = {}
    for check in checks:
        for place, finding in enumerate(check.findings):
            fault = "weak" if finding.kind == "dead" else finding.kind
            sightings.setdefault((fault, frozenset(finding.antennas)), []).append((place, check, finding))
    ranked = []
    for seen in sightings.values():
        # Dead says more than weak, and a survey measures a move where a channel infers it.
        _, _, told = min(seen, key=lambda s: (s[2].kind != "dead", s[2].kind == "moved" and s[1].kind != "survey"))
        witnesses = {check.kind for _, check, _ in seen}
        order = (told.kind == "unexplained", -len(witnesses), min(place for place, _, _ in seen))
        ranked += [(order, each) for each in ([s[2] for s in seen] if len(witnesses) == 1 else [told])]
    return tuple(finding for _, finding in sorted(ranked, key=lambda pair: pair[0]))


def accept(design: Evaluation, parts: Sequence[Measured] = (), callback: Callback = silent) -> Acceptance:
    """Judge what was measured against `design`; with no `parts`, the measurement that its plan holds."""
    parts = sorted(parts or saved_measurement(design), key=lambda part: KINDS.index(kind_of(part)))
    if not parts:
        way = Either("Give --survey, --channel or --readings.", "Add a survey, a channel or a modem's readings.")
        raise InputError(say("The plan holds no measurement. {}", way))
    checks = tuple(
        _check(design, part, part_of(callback, number / len(parts), (number + 1) / len(parts)))
        for number, part in enumerate(parts)
    )
    return Acceptance(design, tuple(parts), checks, merged_findings(checks))


def _check(design: Evaluation, part: Measured, callback: Callback) -> Check:
    if isinstance(part, MeasuredChannel):
        return check_channel(design, part, callback)
    if isinstance(part, Surveyed):
        return check_survey(design, part.points, part.match, part.fit, callback)
    return check_readings(design, part)
