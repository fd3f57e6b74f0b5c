"""DAGs: small multiples of the remaining DAGs, drawn where the graph's nodes are."""

from collections.abc import Collection, Mapping
from itertools import combinations

from markupsafe import Markup

from mecviz.app.graph import canvas
from mecviz.app.runtime.html import Panel, action, button, does, h, joined
from mecviz.app.runtime.overlay import Overlay
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.dags import gallery
from mecviz.app.tabs.question import asking
from mecviz.figures.drawn_graph import DrawnGraph
from mecviz.figures.sizes import text_width, to_outline
from mecviz.graphs.basics import Arc
from mecviz.text import counted, short

WIDTH, HEIGHT, MARGIN, FONT = 132, 80, 4, 9.5
MOST_NAMED = 20


def dags(session: Session) -> Panel:
    view, kinds, asked = session.view, canvas.kinds(session), asking.effect(session)
    numbers, count = gallery.numbers(session), session.known.count()
    ends = session.graph.vertices([asked.x, asked.y] if asked else [])

    def undecided(number: int) -> dict[Arc, str]:
        return {arc: "shown" for arc in gallery.arrows(session, number) if arc not in kinds}

    reference = undecided(numbers[0] if view.dag is None else view.dag)
    pictures = []
    for position, number in enumerate(numbers):
        affects = asked and asked.affects_in(number)
        verdict = "" if not asked else f"{asked.x} affects {asked.y}" if affects else "no effect"
        pictures.append(
            h(
                "button.dag",
                _thumbnail(canvas.drawn(session, kinds, undecided(number)), reference, ends),
                bool(verdict) and h("span", verdict),
                classes=affects and "affects",
                aria_label=f"DAG {short(number + 1)} {verdict}".strip(),
                aria_pressed=number == view.dag,
                **does(choose_dag, position),
            )
        )
    paged, sampled = gallery.page_size(session) < count, view.sample_seed is not None
    if not paged:
        caption = "The one DAG left." if count == 1 else f"All {count} DAGs."
    elif sampled:
        caption = f"{len(numbers)} uniform draws from {counted(count, 'DAG')}"
    else:
        caption = f"{short(numbers[0] + 1)}–{short(numbers[-1] + 1)} of {counted(count, 'DAG')}"
    if count > 1:
        other = "first" if view.dag is None else "chosen"
        caption = f"{caption.removesuffix('.')}. Green differs from the {other}."
    tools = paged and [
        button("‹", turn_page, -1, aria_label="Previous page", disabled=not sampled and not view.page),
        button("›", turn_page, 1, aria_label="Next page", disabled=not sampled and numbers[-1] + 1 == count),
        button("Sample", sample_dags),
    ]
    html = joined(
        h("div.bar", h("span.faint", caption), h("span.tools", tools)), h("div.scroll.gallery", pictures)
    )
    return Panel(html, None if view.dag is None else Overlay(undecided(view.dag), legend="this DAG"))


def _thumbnail(graph: DrawnGraph, reference: Collection[Arc], asked: Collection[int]) -> Markup:
    """Nodes are their names where those fit, and otherwise dots."""
    sizes = {v: (text_width(node.label, FONT) + 3, FONT + 2) for v, node in graph.nodes.items()}
    at = _fitted(graph, sizes)
    named = len(at) <= MOST_NAMED and all(
        abs((at[u] - at[v]).real) > (sizes[u][0] + sizes[v][0]) / 2 + 3
        or abs((at[u] - at[v]).imag) > FONT + 5
        for u, v in combinations(at, 2)
    )
    radius = max(0.7, min(2.6, 14 / len(at) ** 0.5)) if at else 1
    if not named:
        sizes = dict.fromkeys(sizes, (2 * radius, 2 * radius))
        at = _fitted(graph, sizes)

    def path(arcs: list[Arc], classes: str, weight: float) -> Markup:
        strokes = []
        for u, v in arcs:
            along = (at[v] - at[u]) / abs(at[v] - at[u]) if at[v] != at[u] else 1
            tail, tip = (
                at[u] + along * to_outline(sizes[u], along),
                at[v] - along * (to_outline(sizes[v], along) + 1),
            )
            corners = (tail, tip, *(tip - along * radius * (2.1 + side * 0.8j) for side in (1, -1)), tip)
            strokes.append("M{}L{}M{}L{} {}Z".format(*(f"{z.real:.1f},{z.imag:.1f}" for z in corners)))
        return h("path", d="".join(strokes), classes=classes, stroke_width=f"{weight * radius:.2f}")

    def node(v: int) -> Markup:
        x, y, classes = f"{at[v].real:.1f}", f"{at[v].imag:.1f}", v in asked and "asked"
        if named:
            return h("text", graph.nodes[v].label, x=x, y=y, classes=classes)
        return h("circle", cx=x, cy=y, r=f"{radius:.1f}", classes=classes)

    arrows = [
        (arc, edge.kind == "shown" and arc not in reference) for edge in graph.edges for arc in edge.arrows
    ]
    return h(
        "svg",
        path([arc for arc, differs in arrows if not differs], "settled", 0.33),
        path([arc for arc, differs in arrows if differs], "varying", 0.6),
        map(node, at),
        viewBox=f"0 0 {WIDTH} {HEIGHT}",
        font_size=FONT,
        aria_hidden=True,
    )


def _fitted(graph: DrawnGraph, sizes: Mapping[int, tuple[float, float]]) -> dict[int, complex]:
    """Each axis is stretched to the frame on its own, which leaves the most room for names."""
    axes = []
    for axis, room in enumerate((WIDTH, HEIGHT)):
        places = {v: node.centre.imag if axis else node.centre.real for v, node in graph.nodes.items()}
        low, high = min(places.values(), default=0), max(places.values(), default=0)
        edge = MARGIN + min(room / 4, max((size[axis] / 2 for size in sizes.values()), default=0))
        scale = min(0.6, (room - 2 * edge) / (high - low or 1))
        axes.append({v: room / 2 + scale * (place - (low + high) / 2) for v, place in places.items()})
    return {v: complex(axes[0][v], axes[1][v]) for v in graph.nodes}


@action
def choose_dag(session: Session, position: int) -> None:
    number = gallery.numbers(session)[position]
    gallery.show(session, None if number == session.view.dag else number)


@action
def turn_page(session: Session, by: int) -> None:
    view, last = session.view, (session.known.count() - 1) // gallery.page_size(session)
    page = view.page + by if view.sample_seed is None else view.page
    session.set_view(page=max(0, min(page, last)), sample_seed=None, dag=None)


@action
def sample_dags(session: Session) -> None:
    session.set_view(sample_seed=(session.view.sample_seed or 0) + 1, dag=None)
