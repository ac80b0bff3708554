"""Maps: the receiver moved over the floor, and the streams' beams."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFormLayout, QWidget

from losmimo_core import Evaluation, PlannerError
from losmimo_core.basics.tasks import Callback
from losmimo_core.files.atomic import write_file
from losmimo_core.files.tables import csv_bytes
from losmimo_core.studies.maps.beams import Beams, beams
from losmimo_core.studies.maps.coverage import coverage
from losmimo_core.studies.maps.covered import MOVERS, Coverage
from losmimo_core.studies.maps.planes import PLANES
from losmimo_gui.models.session import Session
from losmimo_gui.tabs.study import FollowingTab
from losmimo_gui.widgets.basics import (
    ACROSS,
    DOWN,
    STRETCH,
    Combo,
    Label,
    ask_save_path,
    box,
    button,
    configured,
    show_error,
)
from losmimo_gui.widgets.fields.editors import UnitLine
from losmimo_gui.wording.shown import (
    shown_length,
)
from losmimo_gui.worker import Job

# Each choice's figure, and whether its distribution stands beside it, or else the rank's map.
_BESIDE_THE_RANK = {f"Rank and {name}": (name, False) for name in ("capacity", "rate")}
_WITH_SPREAD = {f"{name.capitalize()}, distribution": (name, True) for name in ("rate", "capacity", "rank")}
_CHOICES = _BESIDE_THE_RANK | _WITH_SPREAD


class _MapTab(FollowingTab):
    """A map of the finished design, which outlasts the edits that cannot change it."""

    def __init__(self, session: Session, file_name: str, rows: dict[str, QWidget]) -> None:
        super().__init__(session)
        self._file_name = file_name
        self._saver = session.jobs.writer()  # a map's table may hold millions of numbers
        self._saver.failed.connect(partial(show_error, self))
        self._mapped: Evaluation | None = None
        self.notes = Label(tone="faint", wrap=True)
        form, settings = QFormLayout(), QWidget()
        self._form = form
        form.setSpacing(3)
        for label, widget in rows.items():
            form.addRow(label, widget)
        save = button("Save all…", self._save, "Every figure at every place, as CSV")
        buttons = box(ACROSS, button("Run", self.start_as_set), save)
        box(DOWN, form, buttons, self.notes, STRETCH, parent=settings).setSpacing(3)
        settings.setFixedWidth(230)
        self.put_beside(settings)

    def next_job(self) -> Job | None:
        self._mapped = self.session.result.current
        return super().next_job()

    def start_as_set(self) -> None:
        self.outdate("This starts when the design is finished.")
        if job := self.next_job():
            self.run(job)

    def follow(self) -> None:
        """A search that was stopped may end on another layout, though the plan is the same."""
        result, mapped = self.session.result.current, self._mapped
        if result and mapped and not _stand_alike(result, mapped):
            self._mapped = None
            self.outdate("Out of date: the layout has changed.")
        super().follow()

    def _clear(self) -> None:
        self._mapped = None
        self.notes.setText("")
        super()._clear()

    def _save(self) -> None:
        outcome = self.outcome
        if not (self.is_current and outcome.is_complete):
            show_error(self, "The map is not finished for the present plan. Wait for it, or press Run.")
        elif path := ask_save_path(self, "Save the map", Path(self._file_name)):
            self._saver.start(lambda _: write_file(path, csv_bytes(outcome.table())))


def _stand_alike(first: Evaluation, second: Evaluation) -> bool:
    pairs = zip(first.layout.arrays, second.layout.arrays, strict=True)
    return all(len(a) == len(b) and abs(a.positions - b.positions).max() < 1e-9 for a, b in pairs)


def _cover(result: Evaluation, step: str, height: str, rate: bool, moves: str, callback: Callback) -> Coverage:
    if rate and result.world.radio.bandwidth is None:
        raise PlannerError("There is no rate without a bandwidth. Give one under Radio.")
    return coverage(result.plan, result.layout, step or None, height or None, rate, callback, moves)


class CoverageTab(_MapTab):
    def __init__(self, session: Session) -> None:
        self._figure = Combo(_CHOICES, "figure")
        self._moves = Combo((f"The {name}" for name in MOVERS.values()), "moves")
        self._step = configured(UnitLine("m"), objectName="step", toolTip='Between places, such as "25 cm"')
        self._height = configured(
            UnitLine("m"), objectName="height", toolTip="Of the moving end's centre, above the floor"
        )
        rows: dict[str, QWidget] = {
            "Show": self._figure,
            "Move": self._moves,
            "Step": self._step,
            "Height": self._height,
        }
        super().__init__(session, "coverage.csv", rows)
        self._moves.activated.connect(self.start_as_set)
        self._figure.activated.connect(self._on_figure_chosen)
        for line in (self._step, self._height):
            line.setAccessibleName(line.objectName())
            line.textEdited.connect(lambda: self.outdate("Out of date: press Enter."))
            line.editingFinished.connect(self.follow)
        session.document.replaced.connect(self._step.clear)
        session.document.replaced.connect(self._height.clear)

    @property
    def _name(self) -> str:
        return _CHOICES[self._figure.currentText()][0]

    def _offer_for(self, result: Evaluation) -> None:
        choices = _WITH_SPREAD if result.zone else _CHOICES
        if len(choices) != self._figure.count():
            self._figure.clear()
            self._figure.addItems(list(choices))
        can_choose = not (result.plan.is_spread or result.world.hop)
        self._form.setRowVisible(self._moves, can_choose)
        self._form.setRowVisible(self._height, result.zone is None)
        if not can_choose:
            self._moves.setCurrentIndex(0)
        if result.zone:
            self._height.clear()

    def job_for(self, result: Evaluation) -> Job:
        self._offer_for(result)
        moves, rate = list(MOVERS)[self._moves.currentIndex()], self._name == "rate"
        return partial(_cover, result, self._step.typed(), self._height.typed(), rate, moves)

    def _on_figure_chosen(self) -> None:
        if self.is_current and self._name in self.outcome.figures:
            self.redisplay()
        else:
            self.start_as_set()

    def display(self, outcome: Coverage) -> None:
        name, with_spread = _CHOICES[self._figure.currentText()]
        if with_spread:
            self.figures.show_figures(outcome.map(name), outcome.distribution(name), widths=(4, 3))
        else:
            self.figures.show_figures(outcome.map("rank"), outcome.map(name))
        if findings := outcome.findings(name):
            self.say(findings)
        self._step.setPlaceholderText(shown_length(outcome.step_m))
        self._height.setPlaceholderText(shown_length(outcome.height_m))
        self.notes.setText(outcome.notes)


class BeamsTab(_MapTab):
    def __init__(self, session: Session) -> None:
        self._stream, self._plane = Combo(["Stream 1"], "stream"), Combo(PLANES.values(), "plane")
        self._chosen_plane: str | None = None
        super().__init__(session, "beams.csv", {"Show": self._stream, "Plane": self._plane})
        self._stream.activated.connect(self.redisplay)
        self._plane.activated.connect(self._on_plane_chosen)

    def _on_plane_chosen(self, number: int) -> None:
        self._chosen_plane = list(PLANES)[number]
        self.start_as_set()

    def _clear(self) -> None:
        self._chosen_plane = None
        super()._clear()

    def job_for(self, result: Evaluation) -> Job:
        return partial(beams, result.plan, result.layout, self._chosen_plane)

    def display(self, outcome: Beams) -> None:
        names = [f"Stream {number + 1}" for number in range(outcome.streams)]
        if self._stream.count() != len(names):
            chosen = self._stream.currentText()
            self._stream.clear()
            self._stream.addItems(names)
            self._stream.setCurrentText(chosen)
        self._plane.setCurrentText(PLANES[outcome.plane])
        strongest = outcome.map(None) if outcome.streams > 1 else None
        self.figures.show_figures(outcome.map(self._stream.currentIndex() + 1), strongest)
        self.notes.setText("0 dB is the field of the same antennas with random phases, in free space.")
