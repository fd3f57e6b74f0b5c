"""Draw one connected component, in the manner that suits its shape."""

import math
from collections.abc import Sequence

from mecviz.figures.layout import stress
from mecviz.figures.layout.packing import ASPECT, bounding_box
from mecviz.figures.layout.sectors import round_a_hub
from mecviz.figures.layout.stress import Neighbours
from mecviz.figures.layout.tidy import EDGE_ROOM, GROWTH, SMALL, Arrangement

_TINY = 9  # up to this many nodes, a shape with no faults is left as it is
_SLIGHT_FAULT = 0.2  # in crossings
_DENSE = 0.3  # edges, as a share of the square of the nodes
_CANVAS_WIDTH = 560
_LEAST_HEIGHT = 90  # a flatter shape is stretched as if it were this tall
_NODE_PADDING = 34  # with its size, gives the area that a node needs
_EDGE_AREA, _EDGE_AREA_PER_WIDTH = 1500, 18  # an edge needs more area between wider nodes
_MOST_ENLARGEMENTS = 12
_RING_ASPECT = 1.4
_CLEAR_RING = 20  # up to this many nodes, a ring grows until no edge runs through a node
_CROWDED_RING_GAP = 30


def draw_component(sizes: Sequence[complex], neighbours: Neighbours, sweeps: int) -> list[complex]:
    """Return the centres of the nodes, whose sizes are width + height·i."""
    nodes, edges = len(sizes), sum(map(len, neighbours)) // 2
    if edges < nodes and max(map(len, neighbours)) <= 2:
        return _snake(sizes, neighbours)
    if nodes > SMALL and (wheel := round_a_hub(sizes, neighbours)):
        return wheel
    most_in_a_plane = 3 * nodes - 6
    if nodes > 4 and edges > max(_DENSE * nodes**2, most_in_a_plane):
        return _ring(sizes)
    return _by_stress(sizes, neighbours, sweeps)


def _by_stress(sizes: Sequence[complex], neighbours: Neighbours, sweeps: int) -> list[complex]:
    """Fit the graph's overall shape to a frame, and tidy it."""
    nodes, mean = len(sizes), sum(sizes) / len(sizes)
    shape = stress.level(stress.least_stress(neighbours))
    folded = stress.fold(shape, ASPECT * (mean.imag + EDGE_ROOM) / (mean.real + EDGE_ROOM))
    edge = EDGE_ROOM + 20  # leaves some slack, since the stress shortens some edges
    points = _stretched(folded or shape, mean.real + edge, mean.imag + edge)
    corner, extent = bounding_box(points)
    points = [point - corner - extent / 2 for point in points]

    frame, width = _frame_for(sizes, neighbours), extent.real + mean.real
    refitted = nodes > _TINY or width > max(1.2 * frame.real, _CANVAS_WIDTH)
    if folded:
        frame = complex(max(frame.real, width), max(frame.imag, extent.imag))
    elif refitted:
        points = _stretched(points, frame.real / extent.real, frame.imag / max(extent.imag, _LEAST_HEIGHT))
    draft = Arrangement(points, sizes, neighbours)
    draft.frame = frame
    busiest_first = sorted(range(nodes), key=lambda node: -len(neighbours[node]))
    if refitted or any(draft.untidiness(node) > _SLIGHT_FAULT for node in busiest_first):
        draft.tidy(busiest_first, sweeps)
        draft.separate(busiest_first)
    for _ in range(min(3 * sweeps, _MOST_ENLARGEMENTS) if nodes <= SMALL else 0):
        if not (at_fault := draft.pierced()):
            break
        draft.tighten()
        draft.tidy(at_fault, sweeps=2)
        draft.separate(busiest_first)
    return draft.points


def _stretched(points: Sequence[complex], x_factor: float, y_factor: float) -> list[complex]:
    return [complex(point.real * x_factor, point.imag * y_factor) for point in points]


def _frame_for(sizes: Sequence[complex], neighbours: Neighbours) -> complex:
    """Size a frame for this many names and edges. Those at the busiest node count twice."""
    edges = sum(map(len, neighbours)) / 2 + max(map(len, neighbours))
    area = sum((size.real + _NODE_PADDING) * (size.imag + _NODE_PADDING) for size in sizes)
    area += edges * (_EDGE_AREA + _EDGE_AREA_PER_WIDTH * sum(sizes).real / len(sizes))
    return complex(math.sqrt(area * ASPECT), math.sqrt(area / ASPECT))


def _snake(sizes: Sequence[complex], neighbours: Neighbours) -> list[complex]:
    """Draw a path in rows that run to and fro."""
    nodes, edge = len(sizes), EDGE_ROOM + 10
    row_height = max(size.imag for size in sizes) + edge
    length = sum(size.real + EDGE_ROOM for size in sizes)
    rows = 1 if nodes <= 4 else max(1, round(math.sqrt(length / row_height / ASPECT)))
    widths = [0.0] * math.ceil(nodes / rows)
    cells = [(0, 0)] * nodes
    end = min(range(nodes), key=lambda node: len(neighbours[node]))
    for node, hops in stress.breadth_first([end], neighbours):
        row, along = divmod(hops, len(widths))
        column = len(widths) - 1 - along if row % 2 else along
        cells[node] = row, column
        widths[column] = max(widths[column], sizes[node].real + edge)
    return [complex(sum(widths[:column]) + widths[column] / 2, row * row_height) for row, column in cells]


def _ring(sizes: Sequence[complex]) -> list[complex]:
    """Draw an ellipse, for a graph so dense that no node has a better place than any other."""
    nodes = len(sizes)
    too_small = sum((size.real + size.imag) / 2 + 20 for size in sizes) / 8  # a radius to grow from
    angles = [math.tau * node / nodes for node in range(nodes)]
    ring = [-too_small * complex(_RING_ASPECT * math.cos(angle), math.sin(angle)) for angle in angles]
    # The chord between a node's two neighbours passes closest. To clear it the radius must grow as nodes².
    draft = Arrangement(ring, sizes, [[(node - 2) % nodes, (node + 2) % nodes] for node in range(nodes)])
    while nodes <= _CLEAR_RING and draft.pierced():
        draft.enlarge(GROWTH)
    room = EDGE_ROOM if nodes <= _CLEAR_RING else _CROWDED_RING_GAP
    while any(draft.gap(u, draft.points[u], v) < room for u in range(nodes) for v in range(u)):
        draft.enlarge(GROWTH)
    return draft.points
