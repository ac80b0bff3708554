"""One row of a list of hops."""

from dataclasses import dataclass

from losmimo_core.basics.errors import InputError
from losmimo_core.reading.terrain.geodesics import Place


@dataclass(frozen=True)
class HopRow:
    """`number` is the row's line in the file. `entries` are plan keys with values as typed; end a is `tx`."""

    number: int
    name: str
    entries: dict[str, object]
    error: InputError | None = None

    def place(self, end: str) -> Place | None:
        """Return an end's latitude and longitude [deg], if the row gives both."""
        typed = [self.entries.get(f"site.{end}_{part}") for part in ("latitude", "longitude")]
        if None in typed:
            return None
        latitude, longitude = (float(str(angle).removesuffix(" deg")) for angle in typed)
        return latitude, longitude

    def site(self, end: str) -> str:
        return str(self.entries.get(f"site.{end}_name", ""))
