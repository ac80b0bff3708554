"""Reads a list of hops, with what is in doubt about it and what must be asked."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from losmimo_core.basics import limits
from losmimo_core.basics.errors import AmbiguityError, Doubt, InputError, Read, quoted
from losmimo_core.basics.messages import say
from losmimo_core.basics.units import format_length
from losmimo_core.reading.cells import Row
from losmimo_core.reading.hop_list.columns import Sheet, as_answered, sheets_in
from losmimo_core.reading.hop_list.headings import ANGLES, NAME, UNUSED, Keys, words_of
from losmimo_core.reading.hop_list.questions import LONGITUDES, Conventions, Question, settle
from losmimo_core.reading.hop_list.rows import HopRow
from losmimo_core.reading.hop_list.values import RowReader
from losmimo_core.reading.terrain.geodesics import Place, offset_of
from losmimo_core.reading.text import read_bytes

_SAME_SITE = 100.0  # m: two towers of one site, or a place given to the second
_MOST_NAMED = 10
_PLACES = tuple(f"{end}_{angle}" for end in "ab" for angle in ANGLES)


@dataclass(frozen=True)
class HopList:
    """A list as far as it can be read. Its rows hold only once no question is open and it has no `fault`."""

    sheet: Sheet
    rows: tuple[HopRow, ...]
    questions: tuple[Question, ...]
    doubts: tuple[Doubt, ...]
    fault: InputError | None

    @property
    def open_questions(self) -> list[Question]:
        return [question for question in self.questions if question.is_open]


def read_hop_list(
    path: Path, answers: Mapping[str, str] | None = None, keys: Keys | None = None
) -> Read[tuple[HopRow, ...]]:
    """Return a list's rows. Raises `AmbiguityError` with all that `answers` leave open.

    An answer's topic is a question's, or a column's heading or number ("column 3"), with its meaning or unit.
    """
    found = examine_hop_list(path, answers, keys)
    if found.fault:
        raise found.fault
    if asked := found.open_questions:
        ways = [" or ".join(f'"{question.topic}={choice}"' for choice in question.choices[:2]) for question in asked]
        texts = [f"{question.text} ({', '.join(question.choices)})" for question in asked]
        raise AmbiguityError(f"{path.name}: {' '.join(texts)}", "answer", ", and --answer ".join(ways))
    return Read(found.rows, found.doubts)


def examine_hop_list(path: Path, answers: Mapping[str, str] | None = None, keys: Keys | None = None) -> HopList:
    """Read a list for a preview: what is open is returned, and not raised."""
    answers = {topic.strip().lower(): answer.strip() for topic, answer in (answers or {}).items()}
    keys, conventions = keys or {}, Conventions(answers)
    sheets = sheets_in(read_bytes(path), path.name, keys)
    title = next(iter(sheets))
    if len(sheets) > 1:
        title = conventions.ask("sheet", "Which sheet has the hops to plan?", tuple(sheets)) or title
    sheet = as_answered(sheets[title], answers, keys)
    if len(sheet.rows) > limits.HOPS:
        raise InputError(f"{path.name} has more than {limits.HOPS} hops, which is the limit. Split it.")
    sheet = _without_rivals(sheet, conventions, keys)
    settle(sheet, conventions, keys)
    reader = RowReader(sheet, conventions, keys)
    rows = tuple(reader.read(row) for row in sheet.rows if not _is_remark(row, sheet))
    notes = [*_left_out(sheet), *_about_places(sheet, rows, conventions), *_idle_answers(sheet, conventions)]
    doubts = tuple(Doubt(say("{}: {}", path.name, note)) for note in [*notes, *_names_with_two_places(rows)])
    return HopList(sheet, rows, tuple(conventions.questions.values()), doubts, _fault(sheet, rows, path.name))


def is_hop_list(data: bytes, name: str) -> bool:
    """Whether a file has the headings of two places, or ours for the dishes of both ends."""
    try:
        sheets = sheets_in(data, name, {}).values()
    except InputError:
        return False
    return any(sheet.has_both_places or sum(c.heading.is_ours for c in sheet.used) > 3 for sheet in sheets)


def _is_remark(row: Row, sheet: Sheet) -> bool:
    """A hop may be called "#12", so a line with a # is a remark only if it fills no other column."""
    return row.is_comment and sum(bool(row.text(column.index)) for column in sheet.used) < min(3, len(sheet.used))


def _without_rivals(sheet: Sheet, conventions: Conventions, keys: Keys) -> Sheet:
    """Ask which of two columns holds a thing. Between a name and a number, the name is the label."""
    for meaning in dict.fromkeys(column.meaning for column in sheet.used):
        rivals = [column for column in sheet.used if column.meaning == meaning]
        if len(rivals) == 1:
            continue
        chosen = rivals[0].topic
        if meaning == NAME or meaning.endswith("_site"):
            chosen = max(rivals, key=lambda column: "name" in words_of(column.title)).topic
        else:
            text = f"Which is {meaning}: {' or '.join(f'{column} in {column.topic}' for column in rivals)}?"
            chosen = conventions.ask(f"{meaning}-column", text, tuple(column.topic for column in rivals)) or chosen
        sheet = as_answered(sheet, {column.topic: UNUSED for column in rivals if column.topic != chosen}, keys)
    return sheet


def _fault(sheet: Sheet, rows: tuple[HopRow, ...], name: str) -> InputError | None:
    lacking = [meaning for meaning in _PLACES if not sheet.column(meaning)]
    has_length = sheet.column("link.distance") or sheet.column("site.profile")
    is_all_ours = all(column.heading.is_ours for column in sheet.columns) and len(sheet.used) > 1
    lacks_whole_ends = len(lacking) % 2 == 0 and len({meaning[0] for meaning in lacking}) == len(lacking) / 2
    if lacking and not (lacks_whole_ends and (has_length or is_all_ours)):
        text = f"{name} has no column for {', '.join(lacking)}. A row is one hop, with the places of both its ends."
        return AmbiguityError(f"{text} Which column is {lacking[0]}?", "answer", f'"HEADING={lacking[0]}"')
    return None if rows else InputError(f"{name} has headings, but no hops under them.")


def _left_out(sheet: Sheet) -> list[str]:
    unused = [str(column) for column in sheet.columns if column.meaning == UNUSED]
    remarks = [str(row.line) for row in sheet.rows if _is_remark(row, sheet)]
    notes = [f"these columns are not used: {', '.join(unused)}."] if unused else []
    return notes + ([f"these lines are taken as remarks: {', '.join(remarks[:_MOST_NAMED])}."] if remarks else [])


def _about_places(sheet: Sheet, rows: tuple[HopRow, ...], conventions: Conventions) -> list[str]:
    """Pathloss, known by its S1 and S2, may count to the west anywhere."""
    question, column = conventions.questions.get(LONGITUDES), sheet.column("a_longitude")
    if not (question and column and re.search(r"(?i)\bS1\b", column.title)) or question.is_needed or question.answer:
        return []
    are_east = any(place[1] > 0 for row in rows if (place := row.place("tx")))
    return ["its longitudes have no E or W, and a positive one is read as east. Check the map."] if are_east else []


def _idle_answers(sheet: Sheet, conventions: Conventions) -> list[str]:
    topics = {*conventions.questions, *(name for c in sheet.columns for name in (c.topic, c.title.lower()))}
    return [f"nothing asks for the answer on {quoted(topic)}." for topic in conventions.answers if topic not in topics]


def _names_with_two_places(rows: tuple[HopRow, ...]) -> list[str]:
    first: dict[str, tuple[int, Place]] = {}
    notes: dict[str, str] = {}
    for row in rows:
        for end in ("tx", "rx"):
            site, place = row.site(end).casefold(), row.place(end)
            if not site or place is None:
                continue
            line, earlier = first.setdefault(site, (row.number, place))
            if place != earlier and (apart := math.hypot(*offset_of(place, earlier))) > _SAME_SITE:
                text = "{} has two places, {} apart, in rows {} and {}."
                notes.setdefault(site, say(text, quoted(row.site(end)), format_length(apart, 3), line, row.number))
    more = [f"{len(notes) - _MOST_NAMED} more names have two places."] if len(notes) > _MOST_NAMED else []
    return [*list(notes.values())[:_MOST_NAMED], *more]
