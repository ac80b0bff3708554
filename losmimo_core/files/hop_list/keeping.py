"""Runs a list, and keeps its files up to date as the rows finish: a run that is killed loses no finished work."""

import os
import time
import warnings
from collections.abc import Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path

from losmimo_core.basics.errors import Cancelled, WriteError
from losmimo_core.basics.tasks import Callback, Progress, silent
from losmimo_core.files.atomic import make_folder, write_file
from losmimo_core.files.hop_list.exports import hops_bytes, suffix_of
from losmimo_core.files.hop_list.opening import Name, open_list
from losmimo_core.files.hop_list.plans import plan_name, refuse_to_overwrite, save_hop_plan
from losmimo_core.reading.hop_list.rows import HopRow
from losmimo_core.studies.hop_list.result import HopResult, pending
from losmimo_core.studies.hop_list.run import plan_rows
from losmimo_core.studies.hop_list.template import HopTemplate

# The output is written whole each time. One that is slow to write waits this many times as long for its next turn.
_WAIT_PER_WRITING_TIME = 10


@dataclass(frozen=True)
class Outputs:
    """`file` takes the table, the map or the sheets, and `folder` the plans. `sources` are never overwritten."""

    file: Path | None = None
    folder: Path | None = None
    sources: tuple[Path, ...] = ()
    dialect: str = "comma"
    in_feet: bool = False


class KeptRun:
    """`hops` are in the list's order, and pending until they are planned."""

    def __init__(self, rows: Sequence[HopRow], template: HopTemplate, outputs: Outputs) -> None:
        self._rows, self._template, self._outputs = rows, template, outputs
        self.hops: list[HopResult] = [pending(row) for row in rows]
        self._is_written, self._next_turn = True, 0.0

    def run(self, callback: Callback = silent, scheduler: str | None = None) -> list[HopResult]:
        def heartbeat(progress: Progress) -> None:
            if time.monotonic() >= self._next_turn:
                self._write()
            callback(progress)

        file, folder = self._outputs.file, self._outputs.folder
        with_sheets = file is not None and suffix_of(file) == ".pdf"
        finishing = plan_rows(self._rows, self._template, heartbeat, scheduler, with_sheets)
        self._prepare()
        try:
            with closing(finishing):
                for index, hop in finishing:
                    self.hops[index] = save_hop_plan(index, hop, folder) if folder else hop
                    self._is_written = False
        finally:
            self._write()
        return self.hops

    def _prepare(self) -> None:
        """Refuse before the work what could not be written after it."""
        file, folder, sources = self._outputs.file, self._outputs.folder, self._outputs.sources
        if file:
            refuse_to_overwrite([file], sources)
        if folder:
            refuse_to_overwrite((folder / plan_name(index, hop.name) for index, hop in enumerate(self.hops)), sources)
            make_folder(folder)
        if file and not os.path.isdir(file.parent):  # noqa: PTH112 (Path.is_dir raises on a very long name)
            raise WriteError(f"{file} cannot be written: there is no folder {file.parent}.")

    def _write(self) -> None:
        outputs, start = self._outputs, time.monotonic()
        if outputs.file is None or self._is_written:
            return
        write_file(outputs.file, hops_bytes(self.hops, outputs.file, outputs.dialect, outputs.in_feet))
        self._is_written = True
        self._next_turn = time.monotonic() + _WAIT_PER_WRITING_TIME * (time.monotonic() - start)


def plan_hops(
    source: Name,
    template: Name,
    changes: Mapping[str, object] | None = None,
    *,
    answers: Mapping[str, str] | None = None,
    output: Name | None = None,
    save_plans: Name | None = None,
    scheduler: str | None = None,
    callback: Callback = silent,
) -> list[HopResult]:
    """Plan each row of a list on a template with `changes`, as `losmimo hops` does.

    Doubts on the list come as a `UserWarning`. After a cancel, the rows that were not reached are pending.
    """
    opened = open_list(source, template, changes, answers)
    for doubt in opened.doubts:
        warnings.warn(doubt.message, stacklevel=2)
    file, folder = (None if name is None else Path(name) for name in (output, save_plans))
    run = KeptRun(opened.rows, opened.template, Outputs(file, folder, opened.sources))
    with suppress(Cancelled):
        run.run(callback, scheduler)
    return run.hops
