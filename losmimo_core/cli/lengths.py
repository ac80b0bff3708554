"""What `--feet` does to the text that a command prints."""

from dataclasses import dataclass, field

from losmimo_core.basics.charts import Table
from losmimo_core.showing.feet import columns_in_feet, text_in_feet, users_words


@dataclass
class Lengths:
    """`names` are the user's own, and stay as they were typed."""

    in_feet: bool = False
    names: list[str] = field(default_factory=list)

    def text(self, text: str) -> str:
        if not self.in_feet:
            return text
        pieces = users_words([name for name in self.names if text_in_feet(name) != name]).split(text)
        pieces[::2] = map(text_in_feet, pieces[::2])
        return "".join(pieces)

    def table(self, table: Table) -> Table:
        return columns_in_feet(table) if self.in_feet else table


LENGTHS = Lengths()
