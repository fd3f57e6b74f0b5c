"""When a weight makes an edge. Matrices, tables and networkx's graphs share these rules."""

import math
from numbers import Real

from mecviz.errors import MecvizError
from mecviz.formats.source import NeedsOption

_NEARLY_ALL = 0.8  # a DAG sets at most half of the ordered pairs


class NeedsThreshold(NeedsOption):
    """Nearly every pair has a weight, as an estimate has before it is pruned. Load it with `threshold=`."""


def check_threshold(threshold: object) -> None:
    """Raise MecvizError unless the threshold is None, or a finite number from 0 up."""
    if threshold is None:
        return
    if isinstance(threshold, bool) or not isinstance(threshold, Real) or not 0 <= float(threshold) < math.inf:
        raise MecvizError(f"The threshold must be a number from 0 up, not {threshold!r}.")


def number(cell: object) -> float | None:
    """A finite number, also with a decimal comma; or None."""
    try:
        value = float(str(cell).replace(",", ".").replace("−", "-"))
    except ValueError:
        return None
    return value if math.isfinite(value) else None


def is_edge(weight: float, threshold: float | None) -> bool:
    """Whether a weight is not 0, and no smaller in size than the threshold."""
    return weight != 0 and abs(weight) >= (threshold or 0)


def check_pruned(nodes: int, entries: int, least: float, most: float) -> None:
    """Ask for a threshold where `entries` weights, of sizes from `least` to `most`, join nearly all pairs."""
    if least < most and entries >= _NEARLY_ALL * nodes * (nodes - 1):
        cause = f"Nearly every pair of nodes has a weight, from {least:.3g} to {most:.3g} in size."
        raise NeedsThreshold(
            f"{cause} Give threshold=, below which a weight is no edge; 0 keeps them all.",
            f"{cause} Give a threshold, below which a weight is no edge.",
        )
