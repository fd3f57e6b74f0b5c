"""DAGs: small multiples of the remaining DAGs, drawn where the graph's nodes are."""

from markupsafe import Markup

from mecviz.app import canvas, gallery
from mecviz.app.html import Panel, action, button, does, h, joined
from mecviz.app.overlay import Overlay
from mecviz.app.session import Session
from mecviz.figures.drawn_graph import DrawnGraph
from mecviz.graphs.basics import Arc
from mecviz.text import counted, short

WIDTH, HEIGHT, MARGIN = 104, 66, 6


def dags(session: Session) -> Panel:
    view = session.view
    numbers, count = gallery.numbers(session), session.known.count()

    def undecided(number: int) -> dict[Arc, str]:
        return {arc: "shown" for arc in gallery.arrows(session, number) if arc not in canvas.kinds(session)}

    pictures = [
        h(
            "button.dag",
            _thumbnail(canvas.drawn(session, canvas.kinds(session), undecided(number))),
            aria_label=f"DAG {short(number + 1)}",
            aria_pressed=number == view.dag,
            **does(choose_dag, position),
        )
        for position, number in enumerate(numbers)
    ]
    paged, sampled = gallery.page_size(session) < count, view.sample_seed is not None
    if not paged:
        caption = (
            "The one DAG left." if count == 1 else f"All {count} DAGs. Choose one to see it on the graph."
        )
    elif sampled:
        caption = f"{len(numbers)} uniform draws from {counted(count, 'DAG')}"
    else:
        caption = f"{short(numbers[0] + 1)}–{short(numbers[-1] + 1)} of {counted(count, 'DAG')}"
    tools = paged and [
        button("‹", turn_page, -1, aria_label="Previous page", disabled=not sampled and not view.page),
        button("›", turn_page, 1, aria_label="Next page", disabled=not sampled and numbers[-1] + 1 == count),
        button("Sample", sample_dags),
    ]
    html = joined(
        h("div.bar", h("span.faint", caption), h("span.tools", tools)), h("div.scroll.gallery", pictures)
    )
    return Panel(html, None if view.dag is None else Overlay(undecided(view.dag), legend="this DAG"))


def _thumbnail(graph: DrawnGraph) -> Markup:
    xs, ys = zip(*((node.centre.real, node.centre.imag) for node in graph.nodes.values()), strict=True)
    scale = min(
        (WIDTH - 2 * MARGIN) / (max(xs) - min(xs) or 1), (HEIGHT - 2 * MARGIN) / (max(ys) - min(ys) or 1)
    )
    centre = complex(max(xs) + min(xs), max(ys) + min(ys)) / 2
    at = {v: (node.centre - centre) * scale + complex(WIDTH, HEIGHT) / 2 for v, node in graph.nodes.items()}
    radius = max(0.7, min(2.6, 16 * scale))

    def path(arcs: list[Arc], classes: str) -> Markup:
        strokes = []
        for u, v in arcs:
            step = graph.direction(u, v) * radius
            tip = at[v] - 1.4 * step
            corners = (at[u], tip, tip - step * (2 + 0.8j), tip - step * (2 - 0.8j), tip)
            strokes.append("M{}L{}M{}L{} {}Z".format(*(f"{z.real:.1f},{z.imag:.1f}" for z in corners)))
        return h("path", d="".join(strokes), classes=classes)

    dots = "".join(f"M{z.real:.1f},{z.imag:.1f}h0" for z in at.values())
    return h(
        "svg",
        (path(arcs, "varying" if kind == "shown" else "settled") for kind, arcs in graph.by_kind().items()),
        h("path.dots", d=dots, stroke_width=f"{2 * radius:.1f}"),
        viewBox=f"0 0 {WIDTH} {HEIGHT}",
        stroke_width=f"{radius / 2.6:.2f}",
    )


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
