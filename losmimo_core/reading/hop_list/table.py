"""Reads the rows of a list of hops."""

from collections.abc import Mapping
from pathlib import Path

from losmimo_core.basics.errors import Read
from losmimo_core.basics.units import Dimension
from losmimo_core.reading.cells import read_sheet
from losmimo_core.reading.hop_list.rows import HopRow
from losmimo_core.reading.text import read_bytes


def read_hop_list(
    path: Path, answers: Mapping[str, str] | None = None, keys: Mapping[str, Dimension | None] | None = None
) -> Read[tuple[HopRow, ...]]:
    """`answers` settle what the file leaves open. `keys` are the plan's keys, each with the dimension of its value."""
    known = {"frequency_ghz": ("link.frequency", " GHz")}
    for letter, end in (("a", "tx"), ("b", "rx")):
        known |= {f"{letter}_{part}": (f"site.{end}_{part}", "") for part in ("latitude", "longitude")}
        for part in ("existing_height", "min_height", "max_height", "diameter"):
            known[f"{letter}_{part}_m"] = (f"{end}.{part}", " m")
    known |= {key: (key, "") for key in keys or {}}
    heading, *rows = read_sheet(read_bytes(path), path.name).rows
    hops = []
    for row in rows:
        cells = {heading.text(column): row.text(column) for column in range(len(heading.cells))}
        entries: dict[str, object] = {
            known[title][0]: text + known[title][1] for title, text in cells.items() if text and title in known
        }
        hops.append(HopRow(row.line, cells.get("name") or f"Row {row.line}", entries))
    return Read(tuple(hops), ())
