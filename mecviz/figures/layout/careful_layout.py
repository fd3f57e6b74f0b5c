"""Where the nodes go. Units are pixels at `sizes.FONT_SIZE`, and y grows downwards."""

import math
from collections.abc import Iterable, Mapping

import numpy as np

from mecviz.core.marked import Node, Pair, Point
from mecviz.figures.layout import stress
from mecviz.figures.layout.sectors import round_a_hub
from mecviz.figures.layout.tidy import EDGE_ROOM, Arrangement
from mecviz.figures.sizes import node_size

ASPECT = 1.55
_MARGIN = 40  # keeps our drawings off the origin, which tells them from those on a scale of 0 to 1
_PART_GAP = 26
_LEAST_SPREAD, _MOST_SPREAD = 35, 3000  # the room for each node that counts as our own scale
_MOST_PAIRS = 300_000  # of nodes, that are compared to find a scale
_TINY = 9  # up to this many nodes, a shape with no faults is left as it is
_SMALL = 45  # up to this many nodes, a drawing grows until no edge runs through a node
_LARGE = 500  # past this many, the shape is only sketched


def place(
    nodes: Iterable[Node], edges: Iterable[Pair], given: Mapping[Node, Point] | None = None
) -> dict[Node, Point]:
    """A centre for every node. The same nodes and edges in the same order give the same drawing.

    Given positions on our own scale come back unchanged; on any other they are scaled as a whole.
    """
    names = list(nodes)
    if not names:
        return {}
    index = {node: i for i, node in enumerate(names)}
    pairs = {(min(index[u], index[v]), max(index[u], index[v])) for u, v in edges if u != v}
    links = np.array(sorted(pairs), int).reshape(-1, 2)
    sizes = np.array([node_size(str(node)) for node in names], float)
    given = given or {}
    points = np.array([complex(*given[node]) if node in given else complex(math.nan) for node in names])
    known = np.isfinite(points)
    if known.any():
        points[known] *= _scale(points[known], sizes[known])
        known = np.isfinite(points)
    if not known.all():
        _complete(points, known, sizes, links)
    return {node: (point.real, point.imag) for node, point in zip(names, points.tolist(), strict=True)}


def pack(boxes: list[complex], gap: float = _PART_GAP) -> list[complex]:
    """Top left corners for boxes (width + height·i) that fill a frame of our aspect, tallest first."""
    area = sum((box.real + gap) * (box.imag + gap) for box in boxes)
    step = max(4.0, area**0.5 / 250)
    spans = [math.ceil((box.real + gap) / step) for box in boxes]
    order = sorted(range(len(boxes)), key=lambda i: -boxes[i].imag)
    packings = []
    stretches = np.linspace(0.9, 1.7, 9) if len(boxes) < 200 else [1.05]  # of the frame's width
    for stretch in stretches:
        skyline = np.zeros(max(*spans, int(stretch * (area * ASPECT) ** 0.5 / step)))
        corners = [0j] * len(boxes)
        for i in order:
            tops = np.lib.stride_tricks.sliding_window_view(skyline, spans[i]).max(axis=1)
            left = int(tops.argmin())
            corners[i] = complex(left * step, tops[left])
            skyline[left : left + spans[i]] = tops[left] + boxes[i].imag + gap
        frame_width = max(np.count_nonzero(skyline) * step, skyline.max() * ASPECT)
        packings.append((frame_width, corners))
    _, tightest = min(packings, key=lambda packing: packing[0])
    return tightest


def _scale(points: np.ndarray, sizes: np.ndarray) -> float:
    """What given positions are multiplied by; NaN where they all coincide and so say nothing."""
    spread = abs(_extent(points)) / len(points) ** 0.5
    # Too few to show a scale, but not near the origin.
    dragged_together = len(points) <= 3 and spread <= _LEAST_SPREAD and _MARGIN <= abs(points).max() < 1e5
    if len(points) == 1 or dragged_together:
        return 1
    if spread == 0:
        return math.nan
    some = slice(None, None, 1 + len(points) ** 2 // _MOST_PAIRS)
    apart = (points[some, None] - points) / spread
    reach = (sizes[some, None] + sizes) / 2

    def needed(gap: float) -> np.ndarray:
        """For each node, the spread at which it has this gap to all others."""
        with np.errstate(divide="ignore"):
            scales = np.minimum(
                (reach[..., 0] + gap) / abs(apart.real), (reach[..., 1] + gap) / abs(apart.imag)
            )
        return np.where(apart == 0, 0, scales).max(axis=1)

    # Ours by the whole extent and by most nodes, neither of which changes when one is dragged onto another.
    overlapping = needed(-6) > spread
    most_spread = _MOST_SPREAD + 2 * sizes.max()
    if _LEAST_SPREAD < spread < most_spread and overlapping.sum() <= max(4, len(overlapping) / 2):
        return 1
    roomy_for_most = float(np.median(needed(EDGE_ROOM)))
    none_touching = min(needed(8).max(), 3 * roomy_for_most)
    # Well within our own scale, so that the result is not scaled again.
    wanted = np.clip(max(roomy_for_most, none_touching), _LEAST_SPREAD + 5, most_spread - 100)
    return float(wanted) / spread


def _complete(points: np.ndarray, known: np.ndarray, sizes: np.ndarray, links: np.ndarray) -> None:
    """Fill in the points that are not known."""
    rng = np.random.default_rng(0)
    neighbours = _neighbours(len(points), links)
    # Nodes that are joined to a given one start beside it.
    seen = known.copy()
    anchored = _reached(np.flatnonzero(known).tolist(), neighbours, seen)
    loose = anchored[known.sum() :]
    for node in loose:
        placed = points[neighbours[node]]
        points[node] = placed[np.isfinite(placed)].mean() + 100 * np.exp(2j * np.pi * rng.random())
    sweeps = _sweeps(len(points), len(links))
    if loose:
        draft = Arrangement(points[anchored], sizes[anchored], _among(anchored, neighbours))
        movable = list(range(known.sum(), len(anchored)))
        _tidy(draft, movable, sweeps, complex(np.inf, np.inf), rng)
        draft.separate(movable)
        points[loose] = draft.points[movable]

    parts = []
    for node in range(len(points)):
        if not seen[node]:
            parts.append(sorted(_reached([node], neighbours, seen)))
    if not parts:
        return
    halves = (sizes[:, 0] + 1j * sizes[:, 1]) / 2
    boxes = []
    for part in parts:
        drawn = _draw(sizes[part], _among(part, neighbours), sweeps, rng)
        points[part] = drawn - _corner(drawn - halves[part])
        boxes.append(_far_corner(points[part] + halves[part]))
    origin = complex(_MARGIN, _MARGIN)
    if anchored:
        right = (points + halves)[anchored].real.max()
        origin = complex(right + _PART_GAP, (points - halves)[anchored].imag.min())
    for part, corner in zip(parts, pack(boxes), strict=True):
        points[part] = (points[part] + origin + corner).round(1)


def _draw(sizes: np.ndarray, links: np.ndarray, sweeps: int, rng: np.random.Generator) -> np.ndarray:
    """The centres of one connected component."""
    count = len(sizes)
    width, height = sizes.mean(axis=0)
    neighbours = _neighbours(count, links)
    hub = max(map(len, neighbours))
    is_path = hub <= 2 and len(links) < count
    if is_path:
        return _snake(sizes, neighbours)
    if count > _SMALL and (wheel := round_a_hub([complex(*size) for size in sizes.tolist()], neighbours)):
        return np.array(wheel)
    most_in_a_plane = 3 * count - 6
    if count > 4 and len(links) > max(0.3 * count**2, most_in_a_plane):
        return _ring(sizes)
    shape = stress.sketch(neighbours, rng)
    if count <= _LARGE:
        hops = np.array([stress.hops_from(node, neighbours) for node in range(count)])
        shape = stress.relax(shape, hops, 150 if count <= 12 else 60)
    shape = stress.level(shape)
    folded = stress.fold(shape, ASPECT * (height + EDGE_ROOM) / (width + EDGE_ROOM))
    points = folded.real * (width + EDGE_ROOM + 20) + 1j * folded.imag * (height + EDGE_ROOM + 20)
    extent = _extent(points)
    points -= _corner(points) + extent / 2

    # The frame is as large as this many names and edges need.
    area = ((sizes[:, 0] + 34) * (sizes[:, 1] + 34)).sum() + (len(links) + hub) * (1500 + 18 * width)
    frame = complex((area * ASPECT) ** 0.5, (area / ASPECT) ** 0.5)
    refitted = count > _TINY or extent.real + width > max(1.2 * frame.real, 560)
    if folded is not shape:
        frame = complex(max(frame.real, extent.real + width), max(frame.imag, extent.imag))
    elif refitted:
        points = points.real * frame.real / extent.real + 1j * points.imag * frame.imag / max(extent.imag, 90)
    draft = Arrangement(points, sizes, links)
    busiest = sorted(range(count), key=lambda node: -len(neighbours[node]))
    if refitted or any(draft.faults(node, points[node, None, None])[0] > 0.2 for node in busiest):
        _tidy(draft, busiest, sweeps, frame, rng)
        draft.separate(busiest)
    if count <= _SMALL:
        _grow_until_clear(draft, busiest, min(3 * sweeps, 12), frame, rng)
    return draft.points


def _grow_until_clear(
    draft: Arrangement, busiest: list[int], rounds: int, frame: complex, rng: np.random.Generator
) -> None:
    """Enlarge the drawing and tidy it more strictly, until no edge runs through a node."""
    for _ in range(rounds):
        at_fault = draft.pierced()
        if at_fault.size == 0:
            break
        draft.points *= 1.04
        draft.strictness *= 1.8
        frame *= 1.05
        _tidy(draft, at_fault.tolist(), 2, frame, rng)
        draft.separate(busiest)


def _snake(sizes: np.ndarray, neighbours: list[list[int]]) -> np.ndarray:
    """A path, in rows that run to and fro."""
    count = len(sizes)
    end = min(range(count), key=lambda node: len(neighbours[node]))
    steps = np.array(stress.hops_from(end, neighbours))
    tall = sizes[:, 1].max() + EDGE_ROOM + 10
    length = count * (sizes[:, 0].mean() + EDGE_ROOM)
    rows = 1 if count <= 4 else max(1, round((length / tall / ASPECT) ** 0.5))
    columns = math.ceil(count / rows)
    row, column = np.divmod(steps, columns)
    column = np.where(row % 2, columns - 1 - column, column)
    widths = np.zeros(columns)
    np.maximum.at(widths, column, sizes[:, 0] + EDGE_ROOM + 10)
    return (widths.cumsum() - widths / 2)[column] + 1j * tall * row


def _ring(sizes: np.ndarray) -> np.ndarray:
    """An ellipse, for a graph so dense that no node has a better place than any other."""
    count = len(sizes)
    angles = 2 * np.pi * np.arange(count) / count
    ring = -1.4 * np.cos(angles) - 1j * np.sin(angles)
    radius = count * (sizes.mean() + 20) / 8
    chords = np.column_stack([np.arange(count), (np.arange(count) + 2) % count])
    draft = Arrangement(ring * radius, sizes, chords)
    # The chord between a node's neighbours passes closest. To clear it the radius must grow as count².
    while count <= 20 and len(draft.pierced()):
        draft.points *= 1.05
    room = EDGE_ROOM if count <= 20 else 30
    while any(draft.gaps(node, draft.points[node, None, None]).min() < room for node in range(count)):
        draft.points *= 1.05
    return draft.points


def _tidy(
    draft: Arrangement, nodes: list[int], sweeps: int, frame: complex, rng: np.random.Generator
) -> None:
    for reach in np.geomspace(130, 25, sweeps):
        for node in nodes:
            draft.nudge(node, reach, frame, rng)


def _sweeps(nodes: int, edges: int) -> int:
    """How often each node can be nudged. Work is counted, not timed, so every run draws the same."""
    work = 300 * nodes + 1.2 * edges * (nodes + edges / 4)  # about a microsecond each
    allowance = 150_000 if nodes <= _SMALL else 700_000
    return min(24, int(allowance / work))


def _neighbours(count: int, links: np.ndarray) -> list[list[int]]:
    neighbours: list[list[int]] = [[] for _ in range(count)]
    for u, v in zip(*links.T.tolist(), strict=True):
        neighbours[u].append(v)
        neighbours[v].append(u)
    return neighbours


def _reached(queue: list[int], neighbours: list[list[int]], seen: np.ndarray) -> list[int]:
    """`queue` and all that it reaches, nearest first, marked as seen."""
    reached = set(queue)
    for u in queue:
        fresh = [v for v in neighbours[u] if v not in reached]
        queue.extend(fresh)
        reached.update(fresh)
    seen[queue] = True
    return queue


def _among(part: list[int], neighbours: list[list[int]]) -> np.ndarray:
    """The edges of whole components, renumbered by place in `part`."""
    index = {node: i for i, node in enumerate(part)}
    return np.array([(index[u], index[v]) for u in part for v in neighbours[u] if u < v], int).reshape(-1, 2)


def _corner(points: np.ndarray) -> complex:
    return complex(points.real.min(), points.imag.min())


def _far_corner(points: np.ndarray) -> complex:
    return complex(points.real.max(), points.imag.max())


def _extent(points: np.ndarray) -> complex:
    return complex(np.ptp(points.real), np.ptp(points.imag))
