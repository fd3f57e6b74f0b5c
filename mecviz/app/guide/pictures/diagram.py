"""Draw a graph of a few nodes: large, with names and places to tap, or small, as one of many."""

from cmath import phase
from collections.abc import Collection, Mapping, Sequence
from itertools import combinations
from math import degrees
from typing import Any, NamedTuple

from markupsafe import Markup

from mecviz.app.guide.pictures.arrows import Edges
from mecviz.app.runtime.html import does, h
from mecviz.core.marked import Node, Pair
from mecviz.figures.sizes import text_width
from mecviz.text import arrow

Places = Mapping[Node, complex]
COLOURED = (
    "coffee",
    "stress",
    "sleep",
    "focus",
)  # each has a colour of its own, and needs no name when small
FONT, PILL_HEIGHT, LARGE_HEAD, LARGE_MARGIN = 19, 38, 17, 34
NEAREST, DOT, LETTERED_DOT, SMALL_HEAD, SMALL_MARGIN = 48, 17, 25, 10.5, 6
REACH = 24  # of a tap, to each side of a line


class Hull(NamedTuple):
    nodes: Sequence[Node]
    kind: str = "clique"  # or "prefix", or "barred"


class _Curve(NamedTuple):
    start: complex
    bend: complex
    end: complex


def move(name: str) -> dict[str, Any]:
    """Give the attributes of a control that makes this move in the scene on show."""
    return does("make_move", name)


def colour_of(node: Node) -> str:
    return f"of-{node}" if node in COLOURED else "of-other"


def node_styles(nodes: Sequence[Node]) -> dict[int, str]:
    """Give the explorer's own graph the same colours."""
    return {v: colour_of(node) for v, node in enumerate(nodes) if node in COLOURED}


def large(
    places: Places,
    edges: Edges,
    *,
    moves: Collection[str] = (),
    beckons: str = "",
    ringed: Collection[Node] = (),
    badges: Mapping[Node, str] | None = None,
    hulls: Sequence[Hull] = (),
    margin: float = LARGE_MARGIN,
) -> Markup:
    """Draw named nodes. A node's name among the `moves`, or an arrow such as "a → b", can be tapped.

    The move that `beckons` gets a pulsing ring.
    """
    sizes = {
        node: complex(max(PILL_HEIGHT, text_width(str(node), FONT) + 28), PILL_HEIGHT) for node in places
    }
    curves = {pair: _curve(places, sizes, pair) for pair in _in_order(edges)}
    middle = sum(places.values()).imag / len(places)
    halves = [
        _half(arrow(pair), start, end, beckons, edges.get(pair, "line") != "line")
        for (a, b), curve in curves.items()
        for pair, start, end in (((a, b), curve.bend, curve.end), ((b, a), curve.bend, curve.start))
        if arrow(pair) in moves
    ]
    pills = [
        _pill(node, at, sizes[node], node in ringed, node in moves, node == beckons)
        for node, at in places.items()
    ]
    notes = [
        h("text.note-on-node", words, **_xy(places[node] + (41j if places[node].imag > middle else -40j)))
        for node, words in (badges or {}).items()
    ]
    return h(
        "svg.diagram.large",
        h("g", (_hull(hull, places, sizes, 22) for hull in hulls)),
        h("g", (_edge(curve, edges[pair], LARGE_HEAD) for pair, curve in curves.items())),
        h("g", halves),
        h("g", pills),
        notes,
        viewBox=_box(places, sizes, margin),
        role="group" if moves else "img",
        aria_label=in_words(edges),
    )


def small(places: Places, edges: Edges, hulls: Sequence[Hull] = (), lettered: bool = False) -> Markup:
    """Draw nodes as dots. If `lettered`, those with no colour get the start of their names."""
    nearest = min((abs(a - b) for a, b in combinations(places.values(), 2)), default=0) or 1
    places = {node: at * NEAREST / nearest for node, at in places.items()}
    named = [node for node in places if lettered and node not in COLOURED]
    sizes = {node: (LETTERED_DOT if node in named else DOT) * (1 + 1j) for node in places}
    return h(
        "svg.diagram.small-diagram",
        (_hull(hull, places, sizes, 10) for hull in hulls),
        (_edge(_curve(places, sizes, pair), edges[pair], SMALL_HEAD) for pair in _in_order(edges)),
        (
            h("circle", r=sizes[node].real / 2, classes=colour_of(node), **_xy(at, "c"))
            for node, at in places.items()
        ),
        (
            h("text", str(node)[:3], classes=len(str(node)) > 2 and "tight", **_xy(places[node]))
            for node in named
        ),
        viewBox=_box(places, sizes, SMALL_MARGIN + 2 * bool(hulls)),
        aria_hidden=True,
    )


def in_words(edges: Edges) -> str:
    """Describe a diagram for a screen reader."""
    return ", ".join(f"{a} {'with' if edges[a, b] == 'line' else 'to'} {b}" for a, b in _in_order(edges))


def _in_order(edges: Edges) -> list[Pair]:
    """An edge keeps its place when it is turned, so that the page can move its head."""
    return sorted(edges, key=lambda pair: sorted(map(str, pair)))


def _curve(places: Places, sizes: Places, pair: Pair) -> _Curve:
    """Join two outlines, going round any node that is in the way."""
    a, b = pair
    span = places[b] - places[a] or 1
    along, swerve = span / abs(span), 0.0
    for node in places.keys() - {a, b}:
        offset = (places[node] - places[a]) / along
        if 0 < offset.real < abs(span) and abs(offset.imag) < sizes[node].imag / 2:
            side = -offset.imag if abs(offset.imag) > 1 else along.real  # below, if either side would do
            swerve = (1.7 if side > 0 else -1.7) * sizes[node].imag
    bend = places[a] + span / 2 + 1j * along * swerve
    start, end = (places[node] + _to_outline(sizes[node], bend - places[node]) for node in pair)
    return _Curve(start, bend if swerve else (start + end) / 2, end)


def _to_outline(size: complex, towards: complex) -> complex:
    along = towards / abs(towards)
    if size.real == size.imag:
        return along * (size.real / 2 + 1)
    return along * (3 + 0.5 / max(abs(along.real) / size.real, abs(along.imag) / size.imag))


def _edge(curve: _Curve, kind: str, head: float) -> Markup:
    start, bend, end = curve
    is_line = kind == "line"
    head *= 1 if kind in ("plain", "aside") else 1.25
    neck = end if is_line else end - 0.8 * head * (end - bend) / abs(end - bend)
    return h(
        "g.edge",
        h("path.shaft", d=f"M{_point(start)}Q{_point(bend)} {_point(neck)}"),
        _head(bend if is_line else end, end - bend, 0 if is_line else head),
        classes=f"as-{kind}",
    )


def _head(tip: complex, heading: complex, length: float) -> Markup:
    place = f"translate({tip.real:.1f}px,{tip.imag:.1f}px) rotate({degrees(phase(heading)):.0f}deg)"
    return h("path.arrowhead", d="M0 0L-1 .48V-.48Z", style=f"transform: {place} scale({length:g})")


def _half(name: str, start: complex, end: complex, beckons: str, has_head: bool) -> Markup:
    """Make the half of a line that is nearer to `end` a button, which shows the head that it would add."""
    aside = 1j * REACH * (end - start) / abs(end - start)
    corners = " ".join(map(_point, (start + aside, end + aside, end - aside, start - aside)))
    return h(
        "g.half",
        h("polygon", points=corners),
        _head(end, end - start, 0 if has_head else LARGE_HEAD),
        name == beckons and h("circle.beckon", r=15, **_xy((start + end) / 2, "c")),
        **_as_button(name),
    )


def _pill(node: Node, at: complex, size: complex, ringed: bool, is_button: bool, beckons: bool) -> Markup:
    def box(kind: str, more: float) -> Markup:
        grown = size + 2 * more * (1 + 1j)
        shape = {"width": f"{grown.real:.0f}", "height": grown.imag, "rx": 11 + more}
        return h("rect", classes=kind, **shape, **_xy(at - grown / 2))

    return h(
        "g.name-plate",
        is_button and box("reach", 12),
        box("beckon" if beckons else "ringed" if ringed else "no-ring", 5),
        box("face", 0),
        h("text", str(node), **_xy(at)),
        classes=colour_of(node),
        **(_as_button(str(node)) if is_button else {}),
    )


def _as_button(name: str) -> dict[str, Any]:
    return {"role": "button", "tabindex": 0, "aria_label": name, **move(name)}


def _hull(hull: Hull, places: Places, sizes: Places, margin: float) -> Markup:
    """Wrap some nodes in the union of thick lines between them, over a wider copy that is its outline."""
    height = max(sizes[node].imag for node in hull.nodes)
    ends = [places[n] + side * (sizes[n].real - height) / 2 for n in hull.nodes for side in (-1, 1)]
    centre = sum(ends) / len(ends)
    outline = "M" + " ".join(map(_point, _convex(sorted(ends, key=lambda end: phase(end - centre))))) + "Z"
    width = height + margin * (0.6 if hull.kind == "prefix" else 1)
    return h(
        "g.wrap",
        h("path", d=outline, stroke_width=width + margin / 6),
        h("path", d=outline, stroke_width=width),
        classes=f"as-{hull.kind}",
    )


def _convex(ring: list[complex]) -> list[complex]:
    """Drop the corners at which a ring of points turns inwards."""
    for i, corner in enumerate(ring):
        before, after = ring[i - 1], ring[(i + 1) % len(ring)]
        if ((corner - before).conjugate() * (after - corner)).imag < -1e-6:
            return _convex(ring[:i] + ring[i + 1 :])
    return ring


def _box(places: Places, sizes: Places, margin: float) -> str:
    corners = [at + side * (sizes[n] / 2 + margin * (1 + 1j)) for n, at in places.items() for side in (-1, 1)]
    xs, ys = [corner.real for corner in corners], [corner.imag for corner in corners]
    return f"{min(xs):.0f} {min(ys):.0f} {max(xs) - min(xs):.0f} {max(ys) - min(ys):.0f}"


def _point(at: complex) -> str:
    return f"{at.real:.1f},{at.imag:.1f}"


def _xy(at: complex, prefix: str = "") -> dict[str, str]:
    return {f"{prefix}x": f"{at.real:.1f}", f"{prefix}y": f"{at.imag:.1f}"}
