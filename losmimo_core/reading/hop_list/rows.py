"""One row of a list of hops."""

from dataclasses import dataclass

from losmimo_core.basics.errors import InputError


@dataclass(frozen=True)
class HopRow:
    """`number` is the row's line in the file. `entries` are plan keys with values as typed; end a is `tx`."""

    number: int
    name: str
    entries: dict[str, object]
    error: InputError | None = None
