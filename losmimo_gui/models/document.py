"""The plan being edited, with its undo stack."""

from collections import OrderedDict
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from losmimo_core.basics.errors import InputError
from losmimo_core.files.atomic import write_file
from losmimo_core.files.plan_text import plan_text
from losmimo_core.files.plans import PlanFile, has_changed, named_from_within, real_folder, relocated, text_on_disk
from losmimo_core.pipeline.saved import with_saved_layout
from losmimo_core.plan.checking.resolve import field_errors
from losmimo_core.plan.entries import Entries, changed, drops_result
from losmimo_core.plan.fields.field import Stage
from losmimo_core.plan.files.climate import asks_for_maps
from losmimo_core.plan.files.climate_record import RECORD
from losmimo_core.plan.plan import Plan, Source, make_plan
from losmimo_core.plan.sections import field_of
from losmimo_core.world.layout import Layout
from losmimo_gui.threads import off_thread
from losmimo_gui.wording.shown import (
    shown,
)

_LAYOUTS_REMEMBERED = 40
_UNDO_STEPS = 200
_FILES_IN_A_PLAN = {"site.terrain", "site.profile", RECORD, "tx.layout", "rx.layout"}


class _Edit(QUndoCommand):
    def __init__(self, document: "Document", after: Entries, label: str, gesture: object) -> None:
        super().__init__(shown(label))
        self._document, self._gesture, self._folder = document, gesture, document.folder
        self._before, self._after = document.entries, after

    def id(self) -> int:
        return -1 if self._gesture is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or other._gesture is not self._gesture:
            return False
        self._after = other._after
        return True

    def redo(self) -> None:
        self._document.show_entries(relocated(self._after, self._folder, self._document.folder))

    def undo(self) -> None:
        self._document.show_entries(relocated(self._before, self._folder, self._document.folder))


def _first_outdated(earlier: Plan | None, plan: Plan | None) -> Stage:
    """With nothing edited, the plan's files were read anew or another layout was adopted."""
    if earlier is None or plan is None or earlier.entries == plan.entries or earlier.saved != plan.saved:
        return Stage.LAYOUT
    return plan.first_outdated(earlier)


def _read_ahead(entries: Entries, folder: Path) -> None:
    """Read the files that making a plan needs on another thread. The readers remember what they found."""
    if _FILES_IN_A_PLAN & entries.keys() or asks_for_maps(entries):
        with suppress(InputError):
            off_thread(lambda: make_plan(entries, folder))


class Document(QObject):
    """`entries` are as typed, valid or not. `plan` is None while there are `errors`, which are listed by key.

    `outdated` is the first stage of results that the last change made void. `saved` is the layout of the last plan
    that had one: it outlasts a mistake in the entries, so that mending that brings it back.
    """

    changing = Signal()  # just before `changed`, for what goes out of date
    changed = Signal()
    replaced = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self.undo_stack.setUndoLimit(_UNDO_STEPS)
        self.entries: Entries = {}
        self.plan: Plan | None = None
        self.last_good_plan: Plan | None = None
        self.saved: Mapping[str, object] | None = None
        self.outdated = Stage.LAYOUT
        self.is_loaded = False
        self.errors: dict[str, InputError] = {}
        self.path: Path | None = None
        self.folder = Path.cwd()
        self.text = ""  # of the file, as last read or written
        # By fingerprint, so that an undo brings back the very layout, and without a search.
        self._layouts: OrderedDict[object, Mapping[str, object]] = OrderedDict()

    @property
    def is_modified(self) -> bool:
        return not self.undo_stack.isClean()

    @property
    def needed(self) -> InputError | None:
        """What is still to be filled in, where nothing that was typed is wrong."""
        is_unfinished = all(key and key not in self.entries for key in self.errors)
        return next(iter(self.errors.values()), None) if is_unfinished else None

    def load(
        self,
        entries: Entries,
        path: Path | None,
        folder: Path,
        saved: Mapping[str, object] | None = None,
        text: str = "",
    ) -> None:
        _read_ahead(entries, folder)
        self.path, self.folder, self.text, self.saved = path, folder, text, saved
        self._layouts = OrderedDict({str(saved.get("fingerprint")): saved} if saved else {})
        self.plan, self.last_good_plan, self.is_loaded = None, None, True
        self.undo_stack.clear()
        self.replaced.emit()
        self.show_entries(entries)

    def reload(self, file: PlanFile) -> None:
        """Take over what the file holds now. This is one undo step, so that what was typed here is not lost."""
        self.text, self.saved = file.text, file.saved
        if file.saved:
            self._layouts[str(file.saved.get("fingerprint"))] = file.saved
        self.undo_stack.push(_Edit(self, relocated(file.entries, file.folder, self.folder), "reload", None))
        self.undo_stack.setClean()

    def would_undo_an_edit(self, path: Path) -> bool:
        """Whether saving to `path` would overwrite a change made in another program."""
        return self.path is not None and has_changed(Source(self.path, self.text), path)

    def edit(self, changes: Mapping[str, object], label: str, gesture: object = None) -> None:
        """Change keys as one undo step. Edits with the same `gesture`, such as one drag, become one."""
        _read_ahead(changed(self.entries, changes), self.folder)
        after = changed(self.entries, changes)
        if after != self.entries:
            self.undo_stack.push(_Edit(self, after, label, gesture))
        if drops_result(changes):
            self.design_again()
            self.undo_stack.resetClean()  # the file still holds the old layout

    def adopt(self, plan: Plan, layout: Layout, label: str) -> None:
        """Take over a study's plan together with its layout. What was typed since, and could not affect it, stays."""
        keys = plan.entries.keys() | self.entries.keys()
        entries = relocated(self.entries, self.folder, plan.folder or self.folder)
        later = [key for key in keys if field_of(key).stage(plan) > Stage.FIGURES and key != RECORD]
        plan = plan.with_values({key: entries.get(key) for key in later if entries.get(key) != plan.entries.get(key)})
        self.bring_back(plan, layout, label)

    def bring_back(self, plan: Plan, layout: Layout, label: str) -> None:
        """Put a whole plan and its layout in the place of this one, as a step that can be undone."""
        self.remember(plan, layout)
        self.undo_stack.push(_Edit(self, relocated(plan.entries, plan.folder, self.folder), label, None))

    def remember(self, plan: Plan, layout: Layout) -> None:
        if saved := with_saved_layout(plan, layout).saved:
            self._layouts[saved["fingerprint"]] = saved
            self._layouts.move_to_end(saved["fingerprint"])
            if len(self._layouts) > _LAYOUTS_REMEMBERED:
                self._layouts.popitem(last=False)
            self._attach_layout()

    def forget_earlier_layout(self) -> None:
        """The plan is sound and has a layout of its own, so no mistake is waiting to be mended."""
        self.saved = self.plan.saved if self.plan else self.saved

    def design_again(self) -> None:
        """Drop the layout found for this plan, and read its layout files anew."""
        if self.plan and self._layouts.pop(self.plan.fingerprint(), None):
            self.saved = None
        self.show_entries(self.entries)

    def _attach_layout(self) -> None:
        if self.plan:
            self.plan = self.plan.with_saved(self._layouts.get(self.plan.fingerprint()))
            self.saved = self.plan.saved or self.saved

    def show_entries(self, entries: Entries) -> None:
        earlier = self.plan
        try:
            self.plan, self.errors = make_plan(entries, self.folder), {}
        except InputError as error:
            self.plan, self.errors = None, {error.key or "": error} | field_errors(entries)
        self.entries = self.plan.entries if self.plan else entries
        self._attach_layout()
        self.last_good_plan = self.plan or self.last_good_plan
        self.outdated = _first_outdated(earlier, self.plan)
        self.changing.emit()
        self.changed.emit()

    def _entries_from(self, folder: Path) -> Entries:
        """A plan that was never saved had no folder yet from which to name the files that were browsed for."""
        entries = relocated(self.entries, self.folder, folder)
        return entries if self.path else named_from_within(entries, folder)

    def save(self, path: Path) -> None:
        """Write the plan as it stands, even with a mistake in it, so that nothing typed is lost."""
        path = path.absolute()
        folder = real_folder(path)
        entries = self._entries_from(folder)
        newer_text = text_on_disk(path) if self.would_undo_an_edit(path) else None  # it has the newer comments
        before, saved, old_text = self.entries, self.saved, newer_text or self.text

        def write() -> str:
            text = plan_text(entries, saved, old_text)
            write_file(path, text.encode())
            return text

        text = off_thread(write)
        is_edited = self.entries != before  # as by a download that has just ended
        latest = self._entries_from(folder)
        self.path, self.folder, self.text = path, folder, text
        if latest != self.entries:
            self.show_entries(latest)
        if is_edited:
            self.undo_stack.resetClean()
        else:
            self.undo_stack.setClean()
