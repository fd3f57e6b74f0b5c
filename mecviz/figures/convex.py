"""Convex shapes with round corners. A point is x + y·i, and a polygon runs clockwise on screen."""

from cmath import phase, rect
from collections.abc import Iterable, Sequence
from math import ceil, tan, tau

from mecviz.figures.sheets.marks import Outline


def convex_hull(points: Iterable[complex]) -> list[complex]:
    """Find the corners, by Andrew's monotone chain. There may be just one or two."""

    def chain(run: Iterable[complex]) -> list[complex]:
        kept: list[complex] = []
        for point in run:
            while len(kept) > 1 and _turn(kept[-2], kept[-1], point) <= 0:
                kept.pop()
            kept.append(point)
        return kept[:-1]

    ordered = sorted(set(points), key=lambda point: (point.real, point.imag))
    return chain(ordered) + chain(reversed(ordered)) or ordered


def sides(corners: Sequence[complex]) -> list[tuple[complex, complex]]:
    return list(zip(corners, [*corners[1:], corners[0]], strict=True))


def outwards(start: complex, end: complex) -> complex:
    """Give the direction, of length 1, that leads away from a side of a polygon."""
    return -1j * (end - start) / abs(end - start) if start != end else -1j


def to_segment(point: complex, start: complex, end: complex) -> float:
    """Measure how far a point is from a segment."""
    share = ((point - start) / (end - start)).real if start != end else 0
    return abs(start + min(1, max(0, share)) * (end - start) - point)


def to_polygon(point: complex, corners: Sequence[complex]) -> float:
    """Measure how far a point is from a polygon, which is 0 inside it."""
    if len(corners) > 2 and all(_turn(*side, point) >= 0 for side in sides(corners)):
        return 0
    return min(to_segment(point, *side) for side in sides(corners))


def between_polygons(one: Sequence[complex], other: Sequence[complex]) -> float:
    """Measure the gap between two polygons, which is 0 if they meet."""
    if any(_parts(a, b) and _parts(b, a) for a in sides(one) for b in sides(other)):
        return 0
    return min(*(to_polygon(point, other) for point in one), *(to_polygon(point, one) for point in other))


def rounded(corners: Sequence[complex], radius: float, backwards: bool = False) -> Outline:
    """Trace the line that keeps this distance from a polygon. Traced `backwards`, it cuts a hole."""
    points = []  # each curve's start, its two handles and its end
    for (before, corner), (_, after) in zip(sides(corners), sides([*corners[1:], corners[0]]), strict=True):
        start = phase(outwards(before, corner))
        sweep = (phase(outwards(corner, after)) - start) % tau if len(corners) > 1 else tau
        pieces = max(1, ceil(4 * sweep / tau))  # a cubic curve follows a quarter of a circle well
        handle = 4 / 3 * tan(sweep / pieces / 4) * 1j
        for i in range(pieces):
            first, last = (rect(radius, start + sweep * j / pieces) for j in (i, i + 1))
            points += [corner + p for p in (first, first * (1 + handle), last * (1 - handle), last)]
    if backwards:
        points.reverse()
    commands = ["M", *"CCCL" * (len(points) // 4)][:-1]
    outline = Outline((command, (p.real, p.imag)) for command, p in zip(commands, points, strict=True))
    return Outline([*outline, ("Z", outline[0][1])])


def _turn(a: complex, b: complex, c: complex) -> float:
    """Give a positive number where the way from a over b to c turns clockwise on screen."""
    return ((b - a).conjugate() * (c - a)).imag


def _parts(line: tuple[complex, complex], segment: tuple[complex, complex]) -> bool:
    return _turn(*line, segment[0]) * _turn(*line, segment[1]) < 0
