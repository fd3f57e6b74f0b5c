"""Describe the cliques on a drawn graph once, for the canvas, the figures and TikZ."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, product
from math import inf
from typing import NamedTuple

from mecviz.core.cpdag import Numbered
from mecviz.core.explanation import Term
from mecviz.figures.convex import between_polygons, convex_hull, outwards, sides, to_polygon, to_segment
from mecviz.figures.drawn_graph import DrawnGraph, DrawnNode
from mecviz.figures.drawn_tree import Standing, standing_of
from mecviz.figures.layout.packing import bounding_box
from mecviz.graphs.basics import Vertices
from mecviz.text import counted, short

MOST_HULLS = 12  # with more cliques in view, only the one that is pointed at or selected has a hull
FRAME = 32  # the room that hulls and tags take round the nodes
MOAT = 6  # round a node that a hull covers and does not hold
TAG_FONT, TAG_HEIGHT = 12, 20

_MARGINS = (21, 16.5, 12)  # in turn, so that the outlines of two cliques part at the nodes that they share
_BAND_MARGINS = (8, 4.5, 2)  # of a separator, and of the prefixes within it
_SCOPE_MARGIN = 26
_MOST_WORDY = 4  # hulls whose tags say "DAGs"
_WORDY_TAG, _BRIEF_TAG = 78, 42  # their usual widths
_MOST_TRIED = 30  # places for a tag

# What counts against a place for a tag.
_COVERS = 100  # a node, or another tag
_LEAVES_FRAME = 40
_CROSSES_EDGE = 12
_IN_OTHER_HULL = 20
_STANDS_OFF = 1  # and this for each step away from the outline


class Region(NamedTuple):
    """A convex shape round some nodes."""

    members: tuple[int, ...]
    margin: float
    strangers: tuple[int, ...]  # the other nodes that it would cover, each of which gets a moat


class DrawnHull(NamedTuple):
    """A clique, as it shows on the graph."""

    standing: Standing
    region: Region
    bands: list[Region]  # its forbidden prefixes, the largest first
    shows_band: bool  # whether the first shows unasked, which it does where it crosses no other
    tag: str
    tag_at: complex


class HullMap:
    """Finds room for hulls on one layout. Keep it: knowledge moves nothing, so a tap finds it all ready."""

    def __init__(self, graph: Numbered, drawing: DrawnGraph) -> None:
        self._graph, self._drawing = graph, drawing
        self._regions: dict[tuple[Vertices, float], Region] = {}
        self._tags: dict[tuple[Region, ...], list[complex]] = {}
        self._clear: dict[frozenset[Region], set[Region]] = {}

    def hulls(self, terms: Sequence[Term]) -> list[DrawnHull]:
        """Describe these cliques as they stand together. All their nodes must be drawn."""
        regions = tuple(self._clique(term) for term in terms)
        if regions not in self._tags:
            self._tags[regions] = self._places_for_tags(regions)
        separators = [set(term.separator) for term in terms]
        is_nested = [any(own < other for other in separators) for own in separators]
        bands = list(map(self._bands, terms, is_nested))
        clear = self._crossing_no_other(frozenset(own[0] for own in bands if own))
        is_wordy = self._is_wordy(regions)
        return [
            DrawnHull(standing_of(term), region, own, bool(own) and own[0] in clear, _tag(term, is_wordy), at)
            for term, region, own, at in zip(terms, regions, bands, self._tags[regions], strict=True)
        ]

    def untagged(self, term: Term) -> DrawnHull:
        """Describe a clique that shows alone, beside its box."""
        return DrawnHull(standing_of(term), self._clique(term), self._bands(term), False, "", 0j)

    def scope(self, vertices: Iterable[int]) -> Region:
        """Describe the outline round a subproblem, which lies outside those of its cliques."""
        return self._region(vertices, _SCOPE_MARGIN)

    def _region(self, vertices: Iterable[int], margin: float) -> Region:
        nodes = self._drawing.nodes
        members = frozenset(v for v in vertices if v in nodes)
        if (members, margin) not in self._regions:
            corners, radius = shape_of(self._drawing, Region(tuple(members), margin, ()))
            corner, extent = bounding_box(corners)
            middle, reach = corner + extent / 2, extent / 2 + complex(radius, radius)
            near = (
                v
                for v, node in nodes.items()
                if _overlap(node.centre - middle, reach + complex(*node.size) / 2)
            )
            strangers = (v for v in near if v not in members and _touches(nodes[v], corners, radius))
            self._regions[members, margin] = Region(tuple(sorted(members)), margin, tuple(strangers))
        return self._regions[members, margin]

    def _is_wordy(self, regions: Sequence[Region]) -> bool:
        return len(regions) <= _MOST_WORDY and len(self._drawing.nodes) <= MOST_HULLS

    def _clique(self, term: Term) -> Region:
        return self._region(self._graph.vertices(term.clique), _MARGINS[term.number % len(_MARGINS)])

    def _bands(self, term: Term, is_nested: bool = False) -> list[Region]:
        prefixes = (self._graph.vertices(prefix) for prefix in reversed(term.forbidden_prefixes))
        margins = _BAND_MARGINS[1:] if is_nested else _BAND_MARGINS
        return [self._region(prefix, margin) for prefix, margin in zip(prefixes, margins, strict=False)]

    def _crossing_no_other(self, bands: frozenset[Region]) -> set[Region]:
        if bands not in self._clear:
            shapes, clear = {band: shape_of(self._drawing, band) for band in bands}, set(bands)
            for one, other in combinations(bands, 2):
                smaller, larger = sorted((set(one.members), set(other.members)), key=len)
                gap = between_polygons(shapes[one][0], shapes[other][0]) - shapes[one][1] - shapes[other][1]
                if gap < 0 and not smaller < larger:  # one band within another is still clear
                    clear -= {one, other}
            self._clear[bands] = clear
        return self._clear[bands]

    def _places_for_tags(self, regions: Sequence[Region]) -> list[complex]:
        """Put each tag on its hull's outline, where it hides least and is least in doubt whose it is."""
        nodes, (corner, extent) = self._drawing.nodes, self._drawing.box()
        half = complex(_WORDY_TAG if self._is_wordy(regions) else _BRIEF_TAG, TAG_HEIGHT) / 2
        taken = [(node.centre, complex(*node.size) / 2) for node in nodes.values()]
        shapes = [shape_of(self._drawing, region) for region in regions]

        def squeezed(point: complex) -> complex:
            """Scale the plane so that a tag is round."""
            return complex(point.real * half.imag / half.real, point.imag)

        ends = (edge.ends for edge in self._drawing.edges)
        edges = [(squeezed(nodes[u].centre), squeezed(nodes[v].centre)) for u, v in ends]

        def cost_but_for_edges(at: complex, own: tuple[list[complex], float]) -> float:
            is_inside = _overlap(at - corner - extent / 2, extent / 2 + complex(FRAME, FRAME) - half)
            others = sum(to_polygon(at, each[0]) < each[1] + half.imag for each in shapes if each is not own)
            covered = sum(_overlap(at - centre, half + reach) for centre, reach in taken)
            return _COVERS * covered + _LEAVES_FRAME * (not is_inside) + _IN_OTHER_HULL * others

        places = []
        for shape in shapes:
            costs = {
                at: cost_but_for_edges(at, shape) + _STANDS_OFF * steps
                for steps, at in _on_the_outline(*shape)
            }
            best, least = 0j, inf
            for at in sorted(costs, key=lambda at: (costs[at], round(at.imag)))[:_MOST_TRIED]:
                if costs[at] < least:  # there can be many edges, so only such a place is checked against them
                    crossed = sum(to_segment(squeezed(at), *edge) < half.imag + 3 for edge in edges)
                    if (cost := costs[at] + _CROSSES_EDGE * crossed) < least:
                        best, least = at, cost
            places.append(best)
            taken.append((best, half))
        return places


def shape_of(drawing: DrawnGraph, region: Region) -> tuple[list[complex], float]:
    """Give a region as a polygon, and the distance from it at which its outline runs."""
    nodes = [drawing.nodes[v] for v in region.members]
    corners = convex_hull(end for node in nodes for end in _spine(node))
    return corners, max(node.size[1] for node in nodes) / 2 + region.margin


def _spine(node: DrawnNode) -> list[complex]:
    """Give the centres of a node's two round ends."""
    width, height = node.size
    return [node.centre + side * (width - height) / 2 for side in (-1, 1)]


def _touches(node: DrawnNode, corners: list[complex], radius: float) -> bool:
    return between_polygons(_spine(node), corners) < radius + node.size[1] / 2


def _overlap(apart: complex, reach: complex) -> bool:
    return abs(apart.real) <= reach.real and abs(apart.imag) <= reach.imag


def _on_the_outline(corners: list[complex], radius: float) -> Iterator[tuple[int, complex]]:
    """Yield places, each after how many steps it stands off. A tag is wide, and still touches from there."""
    for start, end in sides(corners):
        for steps, share in product(range(3), (0.5, 0.3, 0.7, 0.1, 0.9)):
            away = outwards(start, end)
            yield steps, start + share * (end - start) + (radius + steps * (3 + 8 * abs(away.real))) * away


def _tag(term: Term, is_wordy: bool) -> str:
    if not term.consistent:
        return "✗ none"
    return f"✓ {counted(term.count, 'DAG') if is_wordy and term.count < 10**4 else short(term.count, 5)}"
