"""Keeps unsaved work on disk, so that the next start can offer it after a crash."""

import json
import secrets
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from losmimo_core import PlannerError
from losmimo_core.files.atomic import write_file
from losmimo_core.plan.entries import flatten
from losmimo_gui.models.document import Document


class Recovery(QObject):
    """Each window has one file, and holds its lock for as long as it lives."""

    def __init__(self, document: Document, folder: Path) -> None:
        super().__init__(document)
        self._document, self._file = document, folder / f"{secrets.token_hex(8)}.json"
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
        self._lock = _lock_of(self._file)
        self._lock.tryLock(0)
        self._timer = QTimer(self, singleShot=True, interval=500)
        self._timer.timeout.connect(self.write)
        document.changed.connect(self._timer.start)
        document.undo_stack.cleanChanged.connect(self._on_clean_changed)

    def _on_clean_changed(self) -> None:
        self._timer.start()

    def write(self) -> None:
        document = self._document
        state = {
            "entries": document.entries,
            "path": document.path,
            "folder": document.folder,
            "text": document.text,
            "saved": document.saved,
        }
        # Where nothing can be written the window still works, only without this safety net.
        with suppress(OSError, PlannerError):
            if document.is_modified:
                write_file(self._file, json.dumps(state, default=str).encode())
            else:
                self._file.unlink(missing_ok=True)

    def left_behind(self) -> Path | None:
        """Return the newest file of a window that no longer runs."""
        for file in sorted(self._file.parent.glob("*.json"), key=lambda path: -path.stat().st_mtime):
            if file != self._file and _lock_of(file).tryLock(0):
                return file
        return None

    def restore(self, file: Path) -> None:
        try:
            state = json.loads(file.read_bytes())
            path, text = state["path"] and Path(state["path"]), str(state.get("text", ""))
            self._document.load(flatten(state["entries"]), path, Path(state["folder"]), state["saved"], text)
        except (OSError, ValueError, KeyError, TypeError, AttributeError):
            file.rename(file.with_suffix(".damaged"))
            raise PlannerError(
                f"The unsaved work could not be read. It is kept as {file.with_suffix('.damaged')}."
            ) from None
        self._document.undo_stack.resetClean()
        self.write()
        file.unlink()

    def close(self) -> None:
        self._timer.stop()
        with suppress(OSError):
            self._file.unlink(missing_ok=True)
        self._lock.unlock()


def _lock_of(file: Path) -> QLockFile:
    lock = QLockFile(str(file.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # stale only when its process is gone, however old it is
    return lock
