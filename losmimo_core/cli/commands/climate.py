"""`losmimo climate`: takes ITU's maps in, and says which this computer has."""

from argparse import Namespace

from losmimo_core.cli.console import aligned, note, show
from losmimo_core.files.climate import import_climate
from losmimo_core.showing.climate import download_steps, own_sources


def climate_command(arguments: Namespace) -> None:
    if arguments.maps:
        note(import_climate(*arguments.maps))
    sources = own_sources()
    parts = [aligned([(cause.capitalize(), source or "no map") for cause, source in sources.items()])]
    if None in sources.values():
        parts.append("\n".join([*download_steps(), "Then give those ZIPs to this command."]))
    show(arguments, {"maps": sources}, parts)
