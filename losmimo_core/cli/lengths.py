"""What `--feet` does to the text that a command prints."""

from dataclasses import dataclass

from losmimo_core.basics.charts import Table
from losmimo_core.basics.messages import render
from losmimo_core.showing.feet import columns_in_feet, in_imperial


@dataclass
class Lengths:
    in_feet: bool = False

    def text(self, text: str) -> str:
        return render(text, in_imperial) if self.in_feet else text

    def table(self, table: Table) -> Table:
        return columns_in_feet(table) if self.in_feet else table


LENGTHS = Lengths()
