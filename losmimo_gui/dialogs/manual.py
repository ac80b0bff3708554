"""The manual, read from the pages in docs, with a search."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QColor, QImage, QTextBlock, QTextCursor, QTextDocument
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QTextBrowser, QTextEdit, QWidget

from losmimo_core.basics.assets import bundled
from losmimo_gui.theme import LIGHT
from losmimo_gui.widgets.basics import ACROSS, DOWN, Label, box, configured
from losmimo_gui.widgets.icons import icon_button

_PICTURE_WIDTH = 720
_LIST_WIDTH = 230
_MOST_MARKS = 200


@dataclass(frozen=True)
class Section:
    page: str
    page_title: str
    heading: str
    text: str

    @property
    def address(self) -> str:
        return f"{self.page}#{slug(self.heading)}"

    @property
    def title(self) -> str:
        return self.heading if self.heading == self.page_title else f"{self.page_title}: {self.heading}"


def slug(heading: str) -> str:
    """Return a heading as it stands after the # of a link."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).strip().replace(" ", "-")


def _sections_of(page: str, text: str) -> list[Section]:
    parts: list[tuple[str, list[str]]] = []
    is_code = False
    for line in text.splitlines():
        is_code ^= line.startswith("```")
        if not is_code and re.match(r"#+ ", line):
            parts.append((line.lstrip("# ").replace("`", ""), []))
        elif parts:
            parts[-1][1].append(line)
    return [Section(page, parts[0][0], heading, " ".join(lines)) for heading, lines in parts]


@cache
def sections() -> list[Section]:
    pages = sorted(bundled("docs").glob("*.md"))
    return [section for page in pages for section in _sections_of(page.name, page.read_text("utf-8"))]


def search(query: str) -> list[Section]:
    """Return the sections that hold every word, those with them in the heading first."""
    words = query.casefold().split()
    if not words:
        return []

    def score(section: Section) -> tuple[int, int]:
        in_heading = sum(word in section.heading.casefold() for word in words)
        return in_heading, sum(section.text.casefold().count(word) for word in words)

    found = [each for each in sections() if all(word in f"{each.heading} {each.text}".casefold() for word in words)]
    return sorted(found, key=score, reverse=True)


class _Browser(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        if kind == QTextDocument.ResourceType.ImageResource:
            picture, ratio = QImage(str(bundled("docs", "images", QUrl(name).fileName()))), self.devicePixelRatioF()
            width = min(picture.width(), _PICTURE_WIDTH)
            picture = picture.scaledToWidth(round(width * ratio), Qt.TransformationMode.SmoothTransformation)
            picture.setDevicePixelRatio(ratio)
            return picture
        return super().loadResource(kind, name)

    def _blocks(self) -> Iterator[QTextBlock]:
        block = self.document().begin()
        while block.isValid():
            yield block
            block = block.next()

    def go_to(self, heading: str, words: Sequence[str] = ()) -> None:
        """Scroll to a heading, which Qt's Markdown gives no anchor, or on to the first of `words` under it."""
        headings = [block for block in self._blocks() if block.blockFormat().headingLevel()]
        named = [block for block in headings if f"{slug(block.text())}-".startswith(f"{heading}-")]
        top = named[0] if named else self.document().begin()
        marks = sorted((mark for word in words for mark in self._marks(word, top.position())), key=QTextCursor.position)
        # A table's row for a key is a better answer than a mention of it in an earlier row.
        best = (
            next((mark for mark in marks if mark.block().text() == mark.selectedText()), None)
            if len(words) == 1
            else None
        )
        self.setExtraSelections([_highlight(mark) for mark in marks])
        self.setTextCursor(QTextCursor(top))
        bar = self.verticalScrollBar()
        bar.setValue(round(self.document().documentLayout().blockBoundingRect(top).top()))
        if marks:
            self.setTextCursor(QTextCursor((best or marks[0]).block()))
            if self.cursorRect().bottom() > 0.7 * self.viewport().height():
                bar.setValue(bar.value() + self.cursorRect().top() - self.viewport().height() // 2)

    def _marks(self, word: str, start: int) -> list[QTextCursor]:
        marks: list[QTextCursor] = []
        found = self.document().find(word, start)
        while not found.isNull() and len(marks) < _MOST_MARKS:
            marks.append(found)
            found = self.document().find(word, found)
        return marks


def _highlight(cursor: QTextCursor) -> QTextEdit.ExtraSelection:
    selection: Any = QTextEdit.ExtraSelection()
    selection.cursor = cursor
    selection.format.setBackground(QColor("#ffe58a"))
    selection.format.setForeground(QColor(LIGHT.ink))
    return selection  # type: ignore[no-any-return]


class ManualDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        configured(self, windowTitle="Manual")
        self.browser = configured(_Browser(openExternalLinks=True), accessibleName="Manual", tabChangesFocus=True)
        self.browser.document().setDocumentMargin(14)
        self.browser.setSource(QUrl.fromLocalFile(bundled("docs", "index.md")))
        self.browser.sourceChanged.connect(lambda address: self.browser.go_to(address.fragment()))
        self.query = QLineEdit(placeholderText="Search the manual", clearButtonEnabled=True)
        configured(self.query, objectName="manual search", accessibleName="Search the manual")
        self.results = configured(QListWidget(), accessibleName="Search results", wordWrap=True, visible=False)
        self.results.setFixedWidth(_LIST_WIDTH)
        self.results.setSpacing(2)
        self._count = Label(tone="faint")
        self._found: list[Section] = []
        self.query.textChanged.connect(self._search)
        self.query.returnPressed.connect(self._show_next)
        self.results.currentRowChanged.connect(self._show_result)
        home = icon_button("home-outline", "Contents", self.browser.home)
        back = icon_button("arrow-left", "Back", self.browser.backward)
        top = box(ACROSS, home, back, (self.query, 1), self._count)
        box(DOWN, top, box(ACROSS, self.results, (self.browser, 1)), parent=self, margin=6)
        self.resize(_PICTURE_WIDTH + _LIST_WIDTH + 70, 680)
        self.resize(self.size().boundedTo(self.screen().availableSize() * 0.92))

    def open_page(self, address: str, words: str = "") -> None:
        """Show a page such as "window.md#views", with `words` marked."""
        self.show()
        self.raise_()
        page, _, heading = address.partition("#")
        self.browser.setSource(QUrl.fromLocalFile(bundled("docs", page)))
        self.browser.go_to(heading, words.split())

    def start_search(self) -> None:
        self.show()
        self.raise_()
        self.activateWindow()
        self.query.setFocus()
        self.query.selectAll()

    def _search(self, query: str) -> None:
        self.results.clear()
        self._found = search(query)
        self.results.addItems([section.title for section in self._found])
        self.results.setVisible(bool(self._found))
        outcome = f"{len(self._found)} found" if self._found else "Nothing found. Try fewer or other words."
        self._count.setText(outcome if query.strip() else "")
        self.results.setCurrentRow(0)

    def _show_next(self) -> None:
        if self._found:
            self.results.setCurrentRow((self.results.currentRow() + 1) % len(self._found))

    def _show_result(self, row: int) -> None:
        if row >= 0:
            self.open_page(self._found[row].address, self.query.text())
