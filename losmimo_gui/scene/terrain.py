"""Reads the terrain around a hop for the 3D view, off the window's thread."""

from PySide6.QtCore import QObject, Signal

from losmimo_core import Evaluation
from losmimo_core.showing.terrain.profile import terrain_credits
from losmimo_core.showing.terrain.relief import map_key
from losmimo_core.showing.terrain.solids import Landscape, read_landscape
from losmimo_gui.models.session import Session


class Land(QObject):
    read = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.credit = ""
        self._runner = session.jobs.runner(is_in_background=True)
        self._key: object = None
        self._landscape: Landscape | None = None
        self._runner.succeeded.connect(self._on_success)

    def around(self, result: Evaluation) -> Landscape | None:
        """Return the landscape if it has been read. Otherwise start on it, if there is one; `read` then follows."""
        plan = result.plan
        key = map_key(plan) if result.world.hop and plan.site.terrain else None
        if key != self._key:
            self._key, self._landscape, self.credit = key, None, ""
            self._runner.abandon()
            if key:
                self._runner.start(lambda callback: (read_landscape(plan), terrain_credits(plan)))
        return self._landscape

    def _on_success(self, outcome: tuple[Landscape, tuple[str, ...]]) -> None:
        self._landscape, self.credit = outcome[0], "; ".join(outcome[1])
        self.read.emit()
