"""What the paper's four designs are, for wherever one is shown by its number."""

from collections.abc import Iterable

PAPER_DESIGNS = {
    "Design 1": "sub-arrays whose spacings are searched on the exact channel.",
    "Design 2": "sub-arrays whose spacings are searched on an approximate channel, which takes each as small.",
    "Design 3": "sub-arrays, each with its own spacing by formula, for a large array close to a small one.",
    "Design 4": "the textbook grid, with one even spacing by formula, for arrays small against the distance.",
}


def designs_explained(names: Iterable[str] = PAPER_DESIGNS) -> str:
    """Return a line for each of the paper's designs among these names."""
    wanted = set(names)
    return "\n".join(f"{name}: {meaning}" for name, meaning in PAPER_DESIGNS.items() if name in wanted)
