"""What the reader has to say about a plan's layout files."""

from collections.abc import Iterator

from losmimo_core.advice.advice import Advice
from losmimo_core.basics.errors import InputError
from losmimo_core.evaluation.figures import Figures
from losmimo_core.plan.checking.layout_file import layout_file_points
from losmimo_core.plan.plan import Plan
from losmimo_core.reading.coordinates.facing import own_layout_notes


def remarks(plan: Plan, figures: Figures) -> Iterator[Advice]:
    for end in (plan.tx, plan.rx):
        if end.layout is None:
            continue
        try:
            points = layout_file_points(end, plan.folder, plan.wavelength)
        except InputError:  # it has gone since the plan took its positions
            continue
        for note in own_layout_notes(points, plan.map_frame is not None):
            # Across one array a grid's scale comes to a millimetre or so, and a plan has no --crs to point to.
            if note.code not in ("no-crs", "unit-unused"):
                yield Advice(note.code, note.message)
