"""Lists of ports, as a user types them."""

import re

from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.basics.units import tidy
from losmimo_core.reading.measured.held import MOST_PORTS


def port_list(text: str) -> list[int]:
    """Return the ports of "1-8", "1,3,5,7" or "8-1", counted from 0."""
    joined = re.sub(r" ?(?:-|:|\.\.|to) ?", "-", " ".join(tidy(text).lower().split()))
    ports: list[int] = []
    for item in re.findall(r"[^,; ]+", joined) or [""]:
        match = re.fullmatch(r"([0-9]{1,9})(?:-([0-9]{1,9}))?", item)
        if not match:
            raise InputError(f"{quoted(text)} is no list of ports. Write one such as 1-8, 1,3,5,7 or 8-1.")
        first, last = int(match[1]), int(match[2] or match[1])
        if min(first, last) < 1 or max(first, last) > MOST_PORTS:
            raise InputError(f"{quoted(text)}: ports count from 1, up to the limit of {MOST_PORTS}.")
        step = 1 if last >= first else -1
        run = range(first - 1, last - 1 + step, step)
        if twice := set(run) & set(ports):
            raise InputError(f"{quoted(text)} names port {min(twice) + 1} twice.")
        ports += run
    return ports


def port_map(text: str) -> tuple[list[int], list[int] | None]:
    """Return the file's ports of "1-2=5-6", and the plan's ports that they are; None where there is no "="."""
    own, sign, planned = text.partition("=")
    if not sign:
        return port_list(own), None
    in_file, in_plan = port_list(own), port_list(planned)
    if len(in_file) != len(in_plan):
        raise InputError(f"{quoted(text)} gives {len(in_file)} of the file's ports for {len(in_plan)} of the plan's.")
    return in_file, in_plan
