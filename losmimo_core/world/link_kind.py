"""What kind of link a plan is for."""

from enum import StrEnum


class LinkKind(StrEnum):
    """A hop alone runs over a round Earth, with a profile and a rigger's sheet."""

    HOP = "hop"
    ROOM = "room"
    STUDY = "study"
