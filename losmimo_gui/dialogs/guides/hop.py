"""A hop between two towers, over terrain, a profile or over smooth ground."""

from functools import partial
from pathlib import Path

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QButtonGroup, QRadioButton, QWidget

from losmimo_core import PlannerError
from losmimo_core.basics.tasks import Callback
from losmimo_core.files.terrain import SOURCES, fetch_missing, missing_tiles
from losmimo_core.plan.entries import Entries, changed
from losmimo_core.plan.files.climate import with_own_maps
from losmimo_core.plan.sections import END_TITLES, ENDS
from losmimo_core.reading.uses import Use
from losmimo_core.showing.climate import own_sources
from losmimo_core.world.link_kind import LinkKind
from losmimo_gui.dialogs.guides.guide import Guide, checked
from losmimo_gui.dialogs.guides.questions import Question, Questions, Unanswered
from losmimo_gui.dialogs.guides.radio import RadioChoice
from losmimo_gui.models.session import Session
from losmimo_gui.widgets.basics import ACROSS, DOWN, STRETCH, box, configured
from losmimo_gui.widgets.climate import ClimateSource
from losmimo_gui.worker import Job

_SOURCE = next(iter(SOURCES))
_GROUNDS = {
    "smooth": "Assume smooth ground",
    "profile": "From a profile table",
    "files": "From my terrain files",
    "download": f"Download from {SOURCES[_SOURCE].name}",
}
_PATH: dict[str, Question] = {
    "link.distance": ("Length of the hop", "10 km"),
    "site.profile": ("Profile table", None),
    "site.terrain": ("Terrain files", None),
}
_FILE_KEYS = {"profile": "site.profile", "files": "site.terrain"}
_CHANNEL: dict[str, Question] = {
    "radio.bandwidth": ("Channel width", "56 MHz"),
    "link.frequency": ("Frequency, out", "18 GHz"),
    "link.return_frequency": ("Frequency, back", None),
    "radio.polarisation": ("Polarisation", "dual"),
    "radio.xpd": ("Dishes' cross-polar", "30 dB"),
}
_AVAILABILITY = "environment.required_availability"
_RAIN: dict[str, Question] = {
    "environment.rain_rate_001": ("Rain, 0.01 % of a year", None),
    _AVAILABILITY: ("Needed availability", "99.99 %"),
}
# The arrays stand plumb, as towers do. Each dish aims at the far end by itself.
_USUAL = {"tx.elements": [1, 2], "rx.elements": [1, 2], "environment.gas": True}
_PLACE_KEYS = [f"site.{end}_{part}" for end in ENDS for part in ("latitude", "longitude")]


def _tower(end: str) -> Questions:
    questions: dict[str, Question] = {
        f"site.{end}_name": ("Name", None),
        f"site.{end}_latitude": ("Latitude", None),
        f"site.{end}_longitude": ("Longitude", None),
        f"{end}.diameter": ("Diameter of a dish", "0.9 m"),
        f"{end}.existing_height": ("A dish is there already at", None),
        f"{end}.min_height": ("Lowest place for a dish", "20 m"),
        f"{end}.max_height": ("Highest place", "45 m"),
    }
    return Questions(f"The {END_TITLES[end]}'s tower", questions)


def _check_for_download(entries: Entries, folder: Path, callback: Callback) -> Entries:
    missing_tiles(entries, folder)  # it asks no server
    return entries


def _with_download(entries: Entries, folder: Path, callback: Callback) -> Entries:
    """Where only some tiles come, the plan opens, and its Profile tab offers the other source."""
    fetched = fetch_missing(entries, folder, _SOURCE, callback)
    if not (changes := fetched.changes(entries, folder)):
        raise PlannerError(f"{fetched.absence} Check the places, or assume smooth ground.")
    return changed(entries, changes)


class HopGuide(Guide):
    kind = LinkKind.HOP

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(session, parent)
        towers = box(ACROSS, *((_tower(end), 1) for end in ENDS))
        self._radio, self._channel = RadioChoice(session), Questions("", _CHANNEL)
        self._radio.chosen.connect(partial(self._channel.answer, "radio.bandwidth"))
        radio = box(DOWN, Questions("The radio", {}), self._radio, self._channel, STRETCH)
        self._grounds = QButtonGroup(self)
        self._maps = ClimateSource(session)
        self._rain = Questions("", _RAIN)
        self._path = Questions("", _PATH)
        for number, (name, words) in enumerate(_GROUNDS.items()):
            self._grounds.addButton(configured(QRadioButton(words), objectName=name, checked=not number), number)
        self._grounds.buttons()[-1].setToolTip(SOURCES[_SOURCE].description)
        self._grounds.idClicked.connect(self.check)
        # The questions come and go, so they stand under the buttons, which then stay under the pointer.
        heading = Questions("The ground and the climate", {})
        ground = box(DOWN, heading, *self._grounds.buttons(), self._path, self._rain, self._maps, STRETCH)
        lower = box(ACROSS, (radio, 1), (ground, 1))
        body = box(DOWN, towers, lower, STRETCH)
        for layout in (towers, lower, body):
            layout.setSpacing(20)
        self.build("A hop between two towers", body)
        self.resize(780, 400)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._radio.list_radios()  # the catalogue may have grown
        self._maps.refresh()

    @property
    def _ground(self) -> str:
        return list(_GROUNDS)[self._grounds.checkedId()]

    def take_file(self, use: Use, paths: list[Path]) -> None:
        if use is Use.DATA_SHEET:
            self._radio.reader.read(paths[0])
            return
        ground, names = "profile" if use is Use.PROFILE else "files", [str(path) for path in paths]
        self._grounds.button(list(_GROUNDS).index(ground)).setChecked(True)
        self._path.answer(_FILE_KEYS[ground], names[0] if use is Use.PROFILE else names)

    def values(self) -> dict[str, object]:
        needs_places = self._ground in ("files", "download") or any(key in self.answers() for key in _PLACE_KEYS)
        self._path.ask("link.distance", self._ground == "smooth" and not needs_places)
        for ground, key in _FILE_KEYS.items():
            self._path.ask(key, self._ground == ground)
        self._maps.setVisible(needs_places)
        has_maps = needs_places and any(own_sources().values())
        self._rain.ask(_AVAILABILITY, has_maps or "environment.rain_rate_001" in self.answers())
        answers = self.answers()
        given = changed({}, answers)  # with a pasted place shared out
        needed = [*_PLACE_KEYS * needs_places, *(f"{end}.max_height" for end in ENDS)]
        needed += [*(f"{end}.diameter" for end in ENDS), "radio.bandwidth"]
        needed += [key for ground, key in _FILE_KEYS.items() if ground == self._ground]
        if lacking := [key for key in needed if key not in given]:
            raise Unanswered("this is still needed.", lacking[0])
        level = {"site.tx_ground": "0 m"} if needs_places and self._ground == "smooth" else {}
        values = {**_USUAL, **self._radio.values, **level, **answers}
        return with_own_maps(values) if needs_places else values

    def job(self, entries: Entries, is_final: bool) -> Job:
        for_download = _with_download if is_final else _check_for_download
        return partial(for_download if self._ground == "download" else checked, entries, self.folder)
