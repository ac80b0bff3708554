"""The manual's pages cut into sections, for searching."""

import re
from dataclasses import dataclass
from functools import cache

from losmimo_core.basics.assets import bundled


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
