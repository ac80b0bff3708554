"""Made-up measurements of links with one fault or none. The free-space channel shares no code with the core."""

import numpy as np

from losmimo_core.studies.acceptance.channel import check_channel
from losmimo_core.world.measurement import MeasuredChannel
from tests.helpers import C, both, link, solved

KINDS = ("moved", "swapped", "dead", "weak", "distance")


def even_link(elements, **values):
    return solved(link(**both(elements=elements), **{"link__distance": "10 m", "design__method": "paraxial"} | values))


def uneven_link(count, seed):
    places = np.random.default_rng(seed).uniform(-0.4, 0.4, (2, count, 2)).round(3).tolist()
    given = {"tx.elements": None, "rx.elements": None, "tx.positions_m": places[0], "rx.positions_m": places[1]}
    return solved(link(link__distance="10 m").with_values(given))


def with_cables_and_noise(channel, random):
    rows, columns = (
        10 ** (random.normal(0, 0.5, n) / 20) * np.exp(2j * np.pi * random.random(n)) for n in channel.shape
    )
    channel = rows[:, None] * channel * columns
    noise = random.normal(size=(*channel.shape, 2)).view(complex)[..., 0]
    return channel, noise * np.sqrt(1e-3 * np.mean(np.abs(channel) ** 2) / 2)


def checked(design, matrix):
    return check_channel(design, MeasuredChannel(matrix, design.plan.link.frequency, "made up"))


def installation(design, kind, random):
    """Return a measurement with each antenna half a millimetre off, the faulty antennas, and a move's u and v."""
    layout, end = design.layout, random.choice(["tx", "rx"])
    array, offset = layout.end(end), None
    places = {each.end: each.positions + random.normal(0, 5e-4, each.positions.shape) for each in layout.arrays}
    rows = random.choice(len(array), {"swapped": 2, "distance": 0, None: 0}.get(kind, 1), replace=False)
    if kind == "moved":
        way = random.normal(size=2) * (np.array(array.size) > 0)
        offset = way / np.linalg.norm(way) * random.uniform(0.02, 0.05)
        places[end][rows] += offset @ array.axes[:2]
    elif kind == "swapped":
        places[end][rows] = places[end][rows[::-1]]
    elif kind == "distance":
        places["rx"] += layout.distance * layout.direction * random.choice([-1, 1]) * random.uniform(0.08, 0.2)
    lengths = np.linalg.norm(places["rx"][:, None] - places["tx"], axis=-1)
    channel, noise = with_cables_and_noise(
        np.exp(-2j * np.pi * lengths * design.plan.link.frequency / C) / lengths, random
    )
    if kind in ("dead", "weak"):
        (channel if end == "rx" else channel.T)[rows] *= 10 ** (
            -random.uniform(*((24, 60) if kind == "dead" else (7, 15))) / 20
        )
    return channel + noise, {array.label(row) for row in rows}, offset


def is_named_rightly(design, kind, random):
    matrix, antennas, offset = installation(design, kind, random)
    findings = checked(design, matrix).findings
    if kind is None:
        return not findings
    is_right = len(findings) == 1 and (findings[0].kind, set(findings[0].antennas)) == (kind, antennas)
    return is_right and (offset is None or np.linalg.norm(findings[0].offset_m - offset) < 0.006)
