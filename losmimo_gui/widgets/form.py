"""A form for plan keys, built from the fields' declarations."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import QEvent, QPoint
from PySide6.QtWidgets import QApplication, QGridLayout, QScrollArea, QWidget

from losmimo_core import InputError, Plan
from losmimo_core.designs.methods import methods_for
from losmimo_core.editing.leaving_a_zone import in_place_of
from losmimo_core.plan.distance_range import DISTANCE, DISTANCE_RANGE, distance_into_range
from losmimo_core.plan.entries import caption
from losmimo_core.plan.link_kind import worked_out_kind
from losmimo_core.plan.sections.spread import idle_when_spread, is_spread
from losmimo_gui.models.session import Session
from losmimo_gui.theme import colours
from losmimo_gui.widgets.fields.editors import ChoiceEditor, LineEditor
from losmimo_gui.widgets.fields.help import Tips
from losmimo_gui.widgets.fields.row import LINES, Row
from losmimo_gui.widgets.fields.table import TableEditor
from losmimo_gui.widgets.panes import ancestry
from losmimo_gui.wording.shown import in_feet, shown, shown_length

Offer = Callable[[str], bool | None]
"""Says whether a key is shown. None leaves it to the rule: where it applies, or has a value."""
_LABEL_WIDTH = 108


class Form(QWidget):
    """Rows for `labels`, which maps keys to their captions.

    A field with a fault, or one that is still needed, is always shown. No other comes or goes above the one being
    edited. One that has no effect is greyed, and says why if it has a value or the form `explains_all`.
    """

    def __init__(
        self, session: Session, labels: Mapping[str, str], columns: int = 1, offer: Offer = lambda key: None
    ) -> None:
        super().__init__()
        self._session, self._offer, self._columns = session, offer, columns
        self._states: dict[str, tuple[object, ...]] = {}
        self._values: dict[str, tuple[object, ...]] = {}
        self.explains_all = True
        grid, tips = QGridLayout(self), Tips(self)
        grid.setContentsMargins(6, 0, 4, 2)
        grid.setSpacing(3)
        grid.setColumnMinimumWidth(0, _LABEL_WIDTH if columns == 1 else 0)
        self.rows = {
            key: Row(key, label, partial(self._commit, key), lambda: session.document.folder, tips)
            for key, label in labels.items()
        }
        self._lines = self._place(grid)
        session.result.state_changed.connect(self.refresh)
        session.document.replaced.connect(self._start_afresh)
        self.refresh()

    def _start_afresh(self) -> None:
        self._states.clear()
        self._values.clear()

    def _place(self, grid: QGridLayout) -> list[list[Row]]:
        """Lay the rows out. Return them from the top down, in groups that come and go together."""
        for number, row in enumerate(self.rows.values()):
            row.place(grid, LINES * (number // self._columns), 2 * (number % self._columns))
        return [[row] for row in self.rows.values()]

    def controls(self) -> list[QWidget]:
        return [control for row in self.rows.values() for control in row.tab_stops()]

    def commit_typed(self) -> None:
        for row in self.rows.values():
            if isinstance(row.editor, LineEditor | TableEditor):
                row.editor.commit_typed()

    def _changes(self, key: str, value: object) -> dict[str, object]:
        document = self._session.document
        if key == DISTANCE_RANGE and document.last_good_plan:
            return {key: value} | distance_into_range(document.last_good_plan, {**document.entries, key: value})
        if not value and document.last_good_plan:
            return {key: value} | in_place_of(document.last_good_plan, key)
        return {key: value}

    def _commit(self, key: str, value: object) -> None:
        self._values.pop(key, None)
        self._session.document.edit(self._changes(key, value), f"change {caption(key)}")
        self.refresh()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.LanguageChange, QEvent.Type.PaletteChange):
            self.refresh()

    def refresh(self) -> None:
        faults, held = faults_of(self._session), self._held_lines()
        for number, line in enumerate(self._lines):
            if number < held and line[0].key in self._states:
                is_offered = not line[0].editor.isHidden()
            else:
                is_offered = any(self._is_offered(row.key) for row in line)
            is_visible = is_offered or any(row.key in faults for row in line)
            for row in line:
                self._show_value(row)
                self._show_state(row, is_visible, faults.get(row.key, ""), line[0])

    def _held_lines(self) -> int:
        """Return how many lines stand above the field that is being edited, with its own."""
        area = next((each for each in ancestry(self) if isinstance(each, QScrollArea)), self)
        edited = edited_in(area)
        if edited is None or not self.isVisible():
            return 0
        for number, line in enumerate(self._lines, 1):
            if any(row.editor in ancestry(edited) for row in line):
                return number
        return len(self._lines) if self.mapTo(area, QPoint()).y() < edited.mapTo(area, QPoint()).y() else 0

    def _applies(self, key: str) -> bool:
        plan = self._session.document.last_good_plan
        return plan is None or plan.applies(key)

    def _is_offered(self, key: str) -> bool:
        offered = self._offer(key)
        return (self._applies(key) or key in self._session.document.entries) if offered is None else offered

    def _show_state(self, row: Row, is_visible: bool, fault: str, first: Row) -> None:
        key, document = row.key, self._session.document
        needed = still_needed(document.needed) if fault and document.needed else ""
        reason = idle_when_spread(document.entries, key) or row.field.idle
        idle = "" if self._applies(key) else f"No effect here. {reason}".strip()
        is_said_already = row is not first and not self._applies(first.key) and not first.remark.isHidden()
        says_why = (self.explains_all or key in document.entries) and not is_said_already
        state = is_visible, "" if needed else fault, idle, needed, says_why
        if self._states.get(key) != (*state, colours(), in_feet()):
            self._states[key] = *state, colours(), in_feet()
            row.show(*state)

    def _show_value(self, row: Row) -> None:
        key, document = row.key, self._session.document
        value, plan = document.entries.get(key), document.last_good_plan
        if key == "tx.elements" and value and document.plan and document.plan.tx.surfaces:
            value = document.plan.tx.count
        if self._values.get(key) != (value, in_feet()):  # or a result arriving would wipe what is being typed
            self._values[key] = value, in_feet()
            row.editor.show_value(value)
        if key in ("tx.pattern", "rx.pattern"):  # by the entries, which may not make a plan yet
            row.editor.show_value(value or ("dish" if f"{key[:2]}.diameter" in document.entries else None))
        if key == "tx.keep_out" and isinstance(row.editor, TableEditor):
            row.editor.show_frame(is_in_the_building="tx.surfaces" in document.entries)
        if key == "design.method" and isinstance(row.editor, ChoiceEditor):
            row.editor.offer_only(methods_for(is_spread(document.entries)))
        if key == "project.kind" and isinstance(row.editor, ChoiceEditor):
            row.editor.setItemText(0, f"Worked out: {worked_out_kind(document.entries, plan)}")
        is_a_dish = key in ("tx.gain", "rx.gain") and f"{key[:2]}.diameter" in document.entries
        if is_a_dish and document.plan is None and isinstance(row.editor, LineEditor):
            row.editor.show_when_empty("by diameter")
        elif plan and value is None and isinstance(row.editor, LineEditor):
            row.editor.show_when_empty(self._worked_out(key, plan))

    def _worked_out(self, key: str, plan: Plan) -> str | None:
        """Return what stands in for an empty field, where that is not its default."""
        if key.endswith(".elements"):
            end = plan.end(key[:2])
            if end.positions_m is not None:
                return f"{end.count}, placed one by one"
            return "1 × 2" if plan.tx.existing_height or plan.rx.existing_height else "required"
        if key in ("tx.gain", "rx.gain") and plan.end(key[:2]).diameter:
            return f"{plan.end(key[:2]).gain:.1f} dBi"
        if key in ("tx.element_size", "rx.element_size") and (diameter := plan.end(key[:2]).diameter):
            return shown_length(diameter)
        if key == "tx.min_height" and plan.tx.surfaces:
            return "overhead"
        if key == "rx.spacing" and plan.has_zone:
            return "0.5 λ"
        if key == "rx.position" and plan.has_zone:
            return "amid the zone"
        if key in plan.derived and key.startswith(("tx.", "rx.")) and idle_when_spread(plan.entries, key):
            return "–"
        if key == DISTANCE:
            return shown_length(plan.link.distance) if key in plan.derived else "required"
        if key == "radio.snr" and not plan.applies(key):
            result = self._session.result.current
            return f"from the budget: {result.reference_snr_db:.2f} dB" if result else "from the budget"
        return "worked out" if key in plan.derived else None


def edited_in(area: QWidget) -> QWidget | None:
    """Return the field's editor inside `area` that has the keyboard's focus, if one has."""
    focused = QApplication.focusWidget()
    if focused is None or not area.isAncestorOf(focused):
        return None
    return focused if any(widget.property("field") for widget in ancestry(focused)) else None


def still_needed(error: InputError) -> str:
    reason = shown(error.reason).removeprefix("missing. ")
    return f"Still needed: {caption(error.key or '')}. {reason[:1].upper()}{reason[1:]}"


def faults_of(session: Session) -> dict[str, str]:
    """Return what is wrong, by key: a bad value, or the one that stopped the design."""
    problem = session.result.problem
    faults = {key: error.reason for key, error in session.document.errors.items()}
    return faults or ({problem.key: problem.reason} if problem and problem.key else {})
