"""Nudges the nodes of a drawing apart, off other nodes' edges and out of crossings."""

import numpy as np

NODE_GAP = 14  # between the outlines of any two nodes
EDGE_ROOM = 52  # the visible length of an edge: enough for an arrowhead and a finger
_EDGE_GAP = 7  # between an edge and a node that it passes
_TRIES = 20  # places tried for a node at once
_TRIES_BY_NEIGHBOURS = 5  # of those, the ones around the middle of its neighbours


class Arrangement:
    """Centres as complex numbers. A node is a level segment of half-length `flat`, thickened by `radius`."""

    def __init__(self, points: np.ndarray, sizes: np.ndarray, edges: np.ndarray) -> None:
        self.points = points
        self.radius = sizes[:, 1] / 2
        self.flat = sizes[:, 0] / 2 - self.radius
        self.tails, self.heads = edges.T
        self.strictness = 3.0  # how many crossings an edge through a node is worth

    def gaps(self, node: int, at: np.ndarray) -> np.ndarray:
        """From `node`, put at each point of the column `at`, to every other node."""
        apart = at - self.points
        beside = np.maximum(abs(apart.real) - self.flat - self.flat[node], 0)
        gaps = np.sqrt(beside**2 + apart.imag**2) - self.radius - self.radius[node]
        gaps[:, node] = np.inf
        return gaps

    def pierced(self) -> np.ndarray:
        """The nodes that an edge runs through, and the ends of those edges."""
        tails, heads = self.points[self.tails, None], self.points[self.heads, None]
        hit = _clearance(self.points, self.flat, tails, heads) < self.radius + 2
        edges = np.arange(len(hit))
        hit[edges, self.tails] = hit[edges, self.heads] = False
        at_fault, nodes = np.nonzero(hit)
        return np.unique(np.concatenate([nodes, self.tails[at_fault], self.heads[at_fault]]))

    def faults(self, node: int, at: np.ndarray) -> np.ndarray:
        """How untidy it is to put `node` at each point of the column `at`. A crossing costs 1."""
        points = self.points
        own = (self.tails == node) | (self.heads == node)
        near = (self.tails + self.heads - node)[own]  # the other end of each of its edges
        tails, heads = points[self.tails[~own]], points[self.heads[~own]]
        gaps = self.gaps(node, at)
        cost = _shortfall(gaps, NODE_GAP, 3 * self.strictness).sum(axis=1)
        cost += (np.maximum(EDGE_ROOM - gaps[:, near], 0) ** 2).sum(axis=1) * self.strictness / 180
        under = _clearance(at, self.flat[node], tails, heads) - self.radius[node]
        cost += _shortfall(under, _EDGE_GAP, self.strictness).sum(axis=1)

        starts, ends = at[:, None], points[near, None]
        over = _clearance(points, self.flat, starts, ends) - self.radius
        over[:, :, node] = over[:, np.arange(len(near)), near] = np.inf
        cost += _shortfall(over, _EDGE_GAP, self.strictness).sum(axis=(1, 2))

        # Two edges cross if each has the other's ends on opposite sides.
        side = ((points - ends) * (starts - ends).conj()).imag
        parted = side[:, :, self.tails[~own]] * side[:, :, self.heads[~own]] < -1e-3
        along = (heads - tails).conj()
        straddles = ((starts - tails) * along).imag * ((ends - tails) * along).imag < 0
        return cost + (parted & straddles).sum(axis=(1, 2))

    def nudge(self, node: int, reach: float, frame: complex, rng: np.random.Generator) -> None:
        """Move `node` to the best of a few places within about `reach`, keeping to `frame` around 0."""
        near = self.points[np.concatenate([self.heads[self.tails == node], self.tails[self.heads == node]])]
        steps = rng.normal(size=(_TRIES, 2)).view(complex) * np.geomspace(0.1, 1, _TRIES)[:, None]
        at = self.points[node] + reach * steps
        at[0] = self.points[node]
        if len(near):
            last = slice(-_TRIES_BY_NEIGHBOURS, None)
            at[last] = near.mean() + (self.flat[node] + 90) * steps[last]
        beside = np.maximum(abs(at.real) + self.flat[node] - frame.real / 2, 0)
        outside = (beside + 1.5 * np.maximum(abs(at.imag) - frame.imag / 2, 0))[:, 0] / 12
        # Steeper further out: one stray node would shrink the whole drawing on the screen.
        cost = self.faults(node, at) + outside * (1 + outside / 4)
        cost += (abs(at - near) ** 2).sum(axis=1) / 60_000
        cost[0] -= 0.05  # so that a regular shape is not bent for next to nothing
        self.points[node] = at[cost.argmin(), 0]

    def separate(self, movable: list[int]) -> None:
        """Move each of these nodes, if it touches another, to the nearest free place."""
        points, half = self.points, self.flat + self.radius
        fixed = np.ones(len(points), bool)
        fixed[movable] = False
        height = 2 * self.radius.max() + NODE_GAP
        margin = (height * (2 * half + NODE_GAP).sum()) ** 0.5 / 2 + 2 * half.max() + height
        xs, ys = _grid_lines(points.real, margin), _grid_lines(points.imag, margin)
        room = np.full((len(ys), len(xs)), np.inf)  # the half-width that is free around each grid point
        for node in [*np.flatnonzero(fixed), *movable]:
            if not fixed[node] and (self.gaps(node, points[node, None, None])[0, fixed] < NODE_GAP / 2).any():
                far = (xs - points[node].real) ** 2 + (ys[:, None] - points[node].imag) ** 2
                row, column = divmod(np.where(room >= half[node], far, np.inf).argmin(), len(xs))
                points[node] = complex(xs[column], ys[row])
            fixed[node] = True
            rows = abs(ys - points[node].imag) < self.radius[node] + self.radius.max() + NODE_GAP
            room[rows] = np.minimum(room[rows], abs(xs - points[node].real) - half[node] - NODE_GAP)


def _grid_lines(values: np.ndarray, margin: float) -> np.ndarray:
    """Evenly spaced over the values and a margin: about 9 apart, but no more than 300."""
    count = min(300, int((np.ptp(values) + 2 * margin) / 9))
    return np.linspace(values.min() - margin, values.max() + margin, count)


def _clearance(centres: np.ndarray, flat: np.ndarray, tails: np.ndarray, heads: np.ndarray) -> np.ndarray:
    """A lower bound on the distance from level segments to edges: their gap along three directions."""
    half = (heads - tails) / 2
    length = abs(half) + 1e-9
    unit = half / length
    offset = centres - (tails + half)
    turned = offset * unit.conj()
    across = abs(turned.imag) - flat * abs(unit.imag)
    beyond = abs(turned.real) - flat * abs(unit.real) - length
    return np.maximum(np.maximum(across, beyond), abs(offset.imag) - abs(half.imag))


def _shortfall(gaps: np.ndarray, wanted: float, weight: float) -> np.ndarray:
    """`weight` for touching, with a slope on both sides for the search to follow."""
    missing = np.maximum(1 - gaps / wanted, 0)
    return weight * np.minimum(missing, 0.85 + 0.15 * missing)
