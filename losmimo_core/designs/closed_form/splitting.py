"""How a plan's antennas are dealt out to sub-arrays."""

from losmimo_core.basics import limits
from losmimo_core.basics.errors import Fix, InputError
from losmimo_core.basics.messages import Key, say
from losmimo_core.designs.closed_form.tiling import even_split
from losmimo_core.world.world import World


def line_counts(antennas: int, parts: int) -> list[int]:
    """Return the counts from one end of a line to the other: as even and as symmetric as they can be."""
    outermost_first = even_split(antennas, parts)
    return outermost_first[::2] + outermost_first[1::2][::-1]


def block_counts(elements: tuple[int, int], parts: tuple[int, int]) -> list[tuple[int, int]]:
    return [(a, b) for a in line_counts(elements[0], parts[0]) for b in line_counts(elements[1], parts[1])]


def planned_counts(world: World, end: str) -> tuple[list[int], list[int]]:
    """Return, for each axis, the antennas in each sub-array along it."""
    elements, design = world.end(end).elements, world.design
    is_line = min(elements) == 1
    if design.split:
        fix = Fix("Split evenly", {"design.split": None})
        if not is_line:
            raise InputError(
                say("a split is for a line. For a planar array give {}.", Key("design.subarrays")), "design.split", fix
            )
        if 2 * sum(design.split) != max(elements):
            reason = say(
                "twice {} is {} antennas, but {} has {}.", list(design.split), 2 * sum(design.split), end, max(elements)
            )
            raise InputError(reason, "design.split", fix)
        if design.subarrays and 2 * len(design.split) != design.subarrays[elements[0] == 1]:
            reason = say(
                "it makes {} sub-arrays, but {} is {}.",
                2 * len(design.split),
                Key("design.subarrays"),
                max(design.subarrays),
            )
            raise InputError(reason, "design.split", fix)
        line = [*design.split, *design.split[::-1]]
        return (line, [1]) if elements[0] > 1 else ([1], line)
    wanted = design.subarrays or tuple(min(4, count - count % 2 if is_line else count) for count in elements)
    first, second = (parts if count > 1 else 1 for parts, count in zip(wanted, elements, strict=True))
    fix = Fix("Use the usual number", {"design.subarrays": None})
    if first * second > limits.SUBARRAYS:
        raise InputError(
            f"{first} × {second} sub-arrays are past the limit of {limits.SUBARRAYS}.", "design.subarrays", fix
        )
    if first > elements[0] or second > elements[1]:
        reason = f"{first} × {second} sub-arrays are too many for {elements[0]} × {elements[1]} antennas. Use fewer."
        raise InputError(reason, "design.subarrays", fix)
    if is_line and first * second % 2:
        raise InputError(f"a line takes an even number, not {first * second}. Use 2, 4, 6...", "design.subarrays", fix)
    return line_counts(elements[0], first), line_counts(elements[1], second)
