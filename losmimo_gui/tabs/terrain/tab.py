"""Puts the profile, the streams against k and the map together, and keeps them up to date."""

import operator
from functools import partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QSizePolicy, QWidget

from losmimo_core import Layout, Plan
from losmimo_core.basics.charts import Table
from losmimo_core.basics.tasks import Callback
from losmimo_core.editing.hop import COVERS, cover_added
from losmimo_core.pipeline.designing import standing_layout
from losmimo_core.showing.terrain.chart import k_text, profile_table
from losmimo_core.showing.terrain.profile import PathProfile, profile
from losmimo_core.showing.terrain.relief import ReliefMap, map_key, relief_map
from losmimo_core.studies.hop.refraction import StreamsOverK, streams_over_k
from losmimo_core.world.hop.clearance import MEDIAN_K
from losmimo_gui.models.result import State
from losmimo_gui.models.session import Session
from losmimo_gui.tabs.terrain.download import DownloadBar
from losmimo_gui.tabs.terrain.follower import Follower
from losmimo_gui.tabs.terrain.lowest import LowestTowersButton
from losmimo_gui.tabs.terrain.overhead import MapCanvas
from losmimo_gui.tabs.terrain.pane import Pane
from losmimo_gui.tabs.terrain.refraction import KSlider, StreamsCanvas
from losmimo_gui.tabs.terrain.side import SideCanvas
from losmimo_gui.widgets.basics import ACROSS, DOWN, ElidedLabel, Label, Notice, box, button, configured
from losmimo_gui.widgets.panes import mark_as_pane, set_wanted

_NO_GROUND = "The profile appears once the plan is valid and has a ground."


def _profile_now(plan: Plan, earlier: Layout | None, callback: Callback) -> PathProfile:
    """The profile does not wait for a search: until that ends, the earlier arrays stand on the new towers."""
    if plan.world.missing:
        raise plan.world.missing[0]
    return profile(plan, standing_layout(plan, earlier), callback)


class ProfileTab(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._asked: tuple[object, ...] = ()
        self._mapped: object = None
        self.side, self.streams, self.map = SideCanvas(session), StreamsCanvas(session), MapCanvas(session)
        self.side_pane = Pane(self.side, self._profile_table)
        self.streams_pane = Pane(self.streams, lambda: self.streams.streams.table() if self.streams.streams else None)
        self.map_pane = Pane(self.map, lambda: None)
        self.notice, self.status, self.download = Notice(), ElidedLabel(), DownloadBar(session)
        self.slider, self._k = KSlider(session), Label()
        self._k.setMinimumWidth(self._k.fontMetrics().horizontalAdvance("k = 0.888"))
        tip = "At the place last clicked on the profile. Its size is then set in the panel, under Trees and buildings."
        self._adders = [button(f"Add {kind.lower()}", partial(self._add_cover, kind), tip) for kind in COVERS]
        close_up = configured(QCheckBox("Close-up"), objectName="close-up", toolTip="Leave out the deep valleys")
        close_up.toggled.connect(self.side.set_close_up)

        figures = QWidget()
        mark_as_pane(figures)
        figures.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Ignored)
        figures.setMinimumHeight(120)
        box(ACROSS, (self.notice, 12), (self.side_pane, 12), (self.streams_pane, 6), (self.map_pane, 5), parent=figures)
        lowest = LowestTowersButton(session)
        controls = box(ACROSS, self._k, (self.slider, 1), close_up, *self._adders, lowest, (self.status, 2))
        box(DOWN, controls, self.download, (figures, 1), parent=self, margin=4).setSpacing(2)

        self._for_side = Follower(session.jobs.runner(is_in_background=True), self.side_pane)
        self._for_streams = Follower(session.jobs.runner(is_in_background=True), self.streams_pane)
        self._for_map = Follower(session.jobs.runner(is_in_background=True), self.map_pane)
        self._for_side.arrived.connect(self._show_profile)
        self._for_side.failed.connect(self._show_instead)
        self._for_streams.arrived.connect(self._show_streams)
        self._for_streams.failed.connect(self.streams_pane.read_out)
        self._for_map.arrived.connect(self._show_map)
        self._for_map.failed.connect(self._on_map_failed)
        self.map.released.connect(self._follow_map)
        session.result.state_changed.connect(self._follow)
        session.document.replaced.connect(self._clear)
        self._clear()

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def _clear(self) -> None:
        self._asked, self._mapped = (), None
        self._show_k(MEDIAN_K)
        self._for_side.drop()
        self._for_map.drop()
        self._show_instead("Computing…")
        self._show_map(None)

    def _follow(self) -> None:
        document, result = self._session.document, self._session.result
        plan, asked = document.plan, (document.entries, result.evaluation, result.state)
        if not self.isVisible() or (self._asked and all(map(operator.is_, asked, self._asked))):
            return
        if not self._asked or self._asked[0] is not document.entries:
            self.download.look()
        self._asked = asked
        self._say_state()
        self.slider.setEnabled(plan is not None and plan.tx.height is not None)
        self._follow_map()
        if plan is None:
            self._for_side.drop()
            self._for_streams.drop()
            self.notice.label.setText(_NO_GROUND)
            return
        self._show_k(plan.site.k_factor)
        layout = result.evaluation.layout if result.evaluation else None
        if not result.is_out_of_date:
            self._for_side.ask(partial(profile, plan, layout))
            self._for_streams.ask(partial(streams_over_k, plan, layout))
        else:
            self._for_side.ask(partial(_profile_now, plan, layout if result.state is State.COMPUTING else None))
            self._for_streams.wait()

    def _show_k(self, k: float) -> None:
        self.slider.show_k(k)
        self._k.setText(f"k = {k_text(k)}")
        self.streams.update()

    def _say_state(self) -> None:
        result, is_valid = self._session.result, self._session.document.plan is not None
        texts = {State.STALE: "There is no design: only the arrays' centres are shown." if is_valid else ""}
        hint = texts.get(result.state, "Drag an antenna, a mast or a site.")
        self.status.setText(hint if self.side.profile else "")
        self.status.set_tone("warning" if result.state is State.STALE else "faint")

    def _follow_map(self) -> None:
        plan = self._session.document.plan
        if self.map.is_gripping:
            self._mapped = None
        elif plan is None:
            self._mapped = None
            self._for_map.drop()
        elif not plan.site.terrain:
            self._mapped = None
            self._for_map.drop()
            self._show_map(None)
        elif (key := map_key(plan)) != self._mapped:
            self._mapped = key
            self._for_map.ask(lambda callback: relief_map(plan))

    def _show_profile(self, found: PathProfile | None) -> None:
        self.side.show_profile(found)
        self.notice.setVisible(found is None)
        for pane in (self.side_pane, self.streams_pane):
            set_wanted(pane, found is not None)
        for adder in self._adders:
            adder.setEnabled(found is not None)
        self._say_state()

    def _show_instead(self, text: str) -> None:
        self.notice.label.setText(text)
        self._for_streams.drop()
        self._show_streams(None)
        self._show_profile(None)

    def _show_streams(self, streams: StreamsOverK | None) -> None:
        self.streams.show_streams(streams)

    def _show_map(self, relief: ReliefMap | None) -> None:
        if not self.map.is_gripping:
            self.map.show_map(relief)
            set_wanted(self.map_pane, relief is not None)

    def _on_map_failed(self, reason: str) -> None:
        self._mapped = None
        self.map_pane.read_out(reason)

    def _profile_table(self) -> Table | None:
        return profile_table(self.side.profile) if self.side.profile else None

    def _add_cover(self, kind: str) -> None:
        plan, shown, place = self._session.document.plan, self.side.profile, self.side.marked
        if place is None:
            self.status.setText("First click the place on the profile.")
            self.status.set_tone("warning")
        elif plan and shown:
            self._session.document.edit(cover_added(plan, kind, place, shown.hop.profile.length), f"add {kind.lower()}")
