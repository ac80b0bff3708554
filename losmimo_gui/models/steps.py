"""The four questions of a plan, in the order in which a planner asks them."""

from enum import Enum


class Step(Enum):
    SITE = "Site"
    DESIGN = "Design"
    CHECK = "Check"
    INSTALL = "Install"


QUESTIONS = {
    Step.SITE: "Where is it?",
    Step.DESIGN: "Which layout?",
    Step.CHECK: "Will it hold?",
    Step.INSTALL: "How is it built?",
}
