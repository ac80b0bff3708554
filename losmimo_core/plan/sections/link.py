"""[project] and [link]."""

from dataclasses import dataclass

from losmimo_core.plan.fields.field import ALWAYS, IN_A_ROOM, IN_A_STUDY, ON_A_HOP, Stage, declare
from losmimo_core.plan.fields.kinds import Text
from losmimo_core.plan.fields.ranges import CARRIER
from losmimo_core.plan.link_kind import KINDS, worked_out_kind
from losmimo_core.plan.sections.quantities import QUARTER, RANGE, TURN


@dataclass(frozen=True)
class Project:
    kind: str | None = declare(
        KINDS,
        "Kind of link",
        "A hop runs over a round Earth, and needs heights. A room or a study has at most a flat ground.",
        group="link",
        blank="worked out",
        outdates=lambda plan: Stage.TEXT if plan.kind is worked_out_kind(plan.entries, plan) else Stage.LAYOUT,
        essential=ALWAYS,
        words={"hop": "Hop between towers", "room": "Room or façade", "study": "Study"},
    )
    name: str = declare(
        Text(), "Name", "The title of the report and the exports.", "", outdates=Stage.TEXT, essential=ALWAYS
    )
    notes: str = declare(Text(), "Notes", "Printed in the report.", "", outdates=Stage.TEXT, essential=ALWAYS)


@dataclass(frozen=True)
class Link:
    frequency: float = declare(
        CARRIER,
        "Frequency",
        "The carrier frequency. A range, such as 130 to 150 GHz, sets its middle and the band to hold over.",
        blank="required",
        essential=ALWAYS,
    )
    return_frequency: float | None = declare(
        CARRIER,
        "Return frequency",
        "The carrier on the way back, from the receiver to the transmitter. The worse direction counts.",
        blank="one way",
        essential=ON_A_HOP,
    )
    distance: float = declare(
        RANGE,
        "Distance",
        "From the centre of one array to that of the other. A range sets its middle and the distance range.",
        blank="required",
        applies=lambda plan, link: "link.distance" not in plan.derived,
        essential=ALWAYS,
        idle="It follows from where the two ends stand.",
    )
    azimuth: float = declare(
        TURN,
        "Azimuth",
        "Of the receiver, seen from above: from straight ahead (+y) towards the right (+x). No compass bearing.",
        "0 deg",
        # Between two places it only turns the frame of the coordinates, so it is not offered there.
        applies=lambda plan, link: "link.azimuth" not in plan.derived or "link.azimuth" in plan.entries,
        essential=IN_A_ROOM | IN_A_STUDY,
        idle="It follows from where the two ends stand.",
        diagram="azimuth",
    )
    elevation: float = declare(
        QUARTER,
        "Elevation",
        "Of the receiver, above the horizontal.",
        "0 deg",
        applies=lambda plan, link: "link.elevation" not in plan.derived,
        replaces=lambda entries: ("rx.height",) if "tx.height" in entries else (),
        essential=IN_A_ROOM | IN_A_STUDY,
        idle="It follows from where the two ends stand.",
        diagram="elevation",
    )
