"""Offers to find the terrain that a plan lacks among the user's files, or to fetch the public tiles."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QProgressBar, QWidget

from losmimo_core import InputError, PlannerError
from losmimo_core.basics.tasks import Callback, Progress
from losmimo_core.editing.antennas import Changes
from losmimo_core.files.terrain import SOURCES, Fetched, fetch_missing, missing_tiles, terrain_added
from losmimo_core.plan.entries import Entries
from losmimo_gui.models.session import Session
from losmimo_gui.widgets.basics import ACROSS, Label, box, button, configured
from losmimo_gui.widgets.fields.editors import ask_for_files

_FIRST_SOURCE = next(iter(SOURCES))
_MOST_NAMED = 4


def _tiles(entries: Entries, folder: Path, callback: Callback) -> tuple[str, ...]:
    try:
        return missing_tiles(entries, folder)
    except InputError:  # the headline names the mistake
        return ()


class DownloadBar(QWidget):
    """It shows only while there is something to offer or to say."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._finder, self._fetcher = session, session.jobs.runner(), session.jobs.runner()
        self._tiles: tuple[str, ...] = ()
        self._tried: tuple[str, ...] = ()
        self._source, self._trouble = _FIRST_SOURCE, ""
        self._lacking: Fetched | None = None
        self.words = Label(wrap=True)
        self.progress = configured(QProgressBar(), maximumWidth=160, accessibleName="Download")
        self._browse = button("Find the files…", self._find)
        self._start = button("Download terrain", self._fetch)
        self._sea = button("It is open sea", self._take_as_sea)
        self._sea.setToolTip("Take the tiles that the source does not have as sea level.")
        self._cancel = button("Cancel download", self._fetcher.abandon)
        box(ACROSS, (self.words, 1), self.progress, self._sea, self._browse, self._start, self._cancel, parent=self)
        self._finder.succeeded.connect(self._offer)
        self._fetcher.progressed.connect(self._on_progress)
        self._fetcher.succeeded.connect(self._on_fetched)
        self._fetcher.failed.connect(self._on_failure)
        self._fetcher.busy_changed.connect(self._refresh)
        session.document.replaced.connect(self._forget)
        self._refresh()

    def look(self) -> None:
        """Find out which tiles the plan lacks. This asks no server."""
        self._finder.start(partial(_tiles, self._session.document.entries, self._session.document.folder))

    def _forget(self) -> None:
        self._fetcher.abandon()
        self._finder.abandon()
        self._offer(())

    def _offer(self, tiles: tuple[str, ...]) -> None:
        if not set(tiles) & set(self._tried):
            self._source, self._trouble, self._lacking = _FIRST_SOURCE, "", None
        self._tiles = tiles
        self._refresh()

    def _refresh(self) -> None:
        is_busy, source = self._fetcher.is_busy, SOURCES[self._source]
        self.setVisible(is_busy or bool(self._tiles))
        self.progress.setVisible(is_busy)
        self._cancel.setVisible(is_busy)
        self._browse.setVisible(not is_busy)
        self._sea.setVisible(not is_busy and self._lacking is not None)
        self._start.setVisible(not is_busy)
        self._start.setText(f"Download from {source.name}")
        self._start.setToolTip(source.description)
        names = ", ".join(self._tiles) if len(self._tiles) <= _MOST_NAMED else f"{len(self._tiles)} tiles"
        plan = self._session.document.plan
        offer = f"The path lacks terrain in {names}."
        if plan and not plan.site.terrain:
            offer = f"The ground counts as smooth. Its real terrain is in {names}."
        self.words.setText("Connecting…" if is_busy else self._trouble or offer)
        self.words.set_tone("error" if self._trouble and not is_busy else "ink")

    def _find(self) -> None:
        document = self._session.document
        names = ask_for_files(self, "site.terrain", document.folder)
        self._add(terrain_added(document.entries, document.folder, names), "add terrain")

    def _add(self, changes: Changes, label: str) -> None:
        document = self._session.document
        document.edit(changes, label)
        if document.plan and document.plan.missing:  # the plan may have named these very files already
            document.show_entries(document.entries)
        self.look()

    def _take_as_sea(self) -> None:
        document = self._session.document
        if lacking := self._lacking:
            self._lacking, self._trouble = None, ""
            self._add(lacking.with_sea().changes(document.entries, document.folder), "take tiles as open sea")

    def _fetch(self) -> None:
        document = self._session.document
        self._tried, self._trouble = self._tiles, ""
        self.progress.setValue(0)
        self._fetcher.start(partial(fetch_missing, document.entries, document.folder, self._source))

    def _on_progress(self, progress: Progress) -> None:
        self.progress.setValue(round(100 * progress.fraction))
        self.words.setText(progress.text or self.words.text())

    def _on_fetched(self, fetched: Fetched) -> None:
        """Whatever is still missing after this is open sea, or only the other source can have it."""
        document = self._session.document
        self._source, self._trouble = fetched.other_source, fetched.absence
        self._tiles = fetched.download.absent
        self._lacking = fetched if self._tiles else None
        self._refresh()
        self._session.announced.emit(fetched.download.message)
        self._add(fetched.changes(document.entries, document.folder), "add the downloaded terrain")

    def _on_failure(self, error: Exception) -> None:
        self._trouble = str(error) if isinstance(error, PlannerError) else ""
        self._refresh()
