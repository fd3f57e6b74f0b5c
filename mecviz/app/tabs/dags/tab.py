"""DAGs: small multiples that fill the panel, drawn where the graph's nodes are."""

from collections import defaultdict
from collections.abc import Iterable
from math import ceil

from markupsafe import Markup

from mecviz.app.graph import canvas
from mecviz.app.runtime.html import action, button, does, h, joined
from mecviz.app.runtime.overlay import Overlay
from mecviz.app.runtime.session import Session
from mecviz.app.runtime.tab import Panel, Tab
from mecviz.app.tabs.dags import gallery
from mecviz.app.tabs.dags.gallery import DagsView, Tile
from mecviz.app.tabs.dags.thumbnail import Thumbnails
from mecviz.app.tabs.question import asking
from mecviz.figures.drawn_graph import DrawnGraph
from mecviz.figures.sizes import Size, text_width
from mecviz.graphs.basics import Arc
from mecviz.text import arrow, counted, isolated, short

# In pixels at the usual size of type, as dags.css has them.
HEADING, GAP, VERDICT, VERDICT_FONT = 28, 7, 16, 11.5
LOWEST_PICTURE = 34


def dags(session: Session) -> Panel:
    if session.known.against_class:  # it rules out no DAG in particular
        return Panel(h("p.faint", session.known.why_no_dag))
    tiles, chosen = gallery.tiles(session), DagsView.of(session).dag
    shown = next((tile for tile in tiles if tile.number == chosen), None) if chosen is not None else None
    html = joined(
        h("div.bar", _heading(session, tiles), _pager(session, tiles)), _grid(session, tiles, shown)
    )
    if not shown:
        return Panel(html)
    undecided = shown.arcs - canvas.kinds(session).keys()
    return Panel(html, Overlay(dict.fromkeys(undecided, "shown"), legend="this DAG"))


def _heading(session: Session, tiles: list[Tile]) -> Markup:
    count, view, asked = session.known.count(), DagsView.of(session), asking.effect(session)
    remarks = []
    if not gallery.is_paged(session):
        is_whole_class = len(tiles) == session.known.with_steps(()).count()
        last = "" if is_whole_class else "last "
        title = f"The {last}{len(tiles)} DAGs" if len(tiles) > 1 else "The one DAG left"
        remain = "remains" if count == 1 else "remain"
        if asked:
            affected = sum(tile.number is not None and bool(_causal(session, tile)) for tile in tiles)
            of = f"the {count} that {remain}" if count < len(tiles) else "them"
            remarks.append(f"{_affects(session)} in {affected or 'none'} of {of}")
        elif count < len(tiles):
            remarks.append(f"{count} {remain}" if count else session.known.why_no_dag)
    elif view.sample_seed is not None and count > gallery.PAGE:
        title = f"{len(tiles)} uniform draws from {counted(count, 'DAG')}"
    else:
        first = tiles[0].number or 0
        title = f"{short(first + 1)}–{short(first + len(tiles))} of {counted(count, 'DAG')}"
    if count > 1 and not asked:
        remarks.append(f"green differs from the {'first' if view.dag is None else 'chosen'}")
    return h("span.faint", h("b", title), (f" · {remark}" for remark in remarks))


def _pager(session: Session, tiles: list[Tile]) -> Markup | None:
    count, sampled = session.known.count(), DagsView.of(session).sample_seed is not None
    if not gallery.is_paged(session) or count <= gallery.PAGE:
        return None
    return h(
        "span.tools",
        button("‹", turn_page, -1, aria_label="Previous page", disabled=not sampled and not tiles[0].number),
        button(
            "›", turn_page, 1, aria_label="Next page", disabled=not sampled and tiles[-1].number == count - 1
        ),
        button("Sample", sample_dags),
    )


def _grid(session: Session, tiles: list[Tile], shown: Tile | None) -> Markup:
    graph, asked = canvas.drawn(session), asking.effect(session)
    places = (
        gallery.PAGE if gallery.is_paged(session) and session.known.count() > gallery.PAGE else len(tiles)
    )
    columns, box = _arrangement(graph, places, session.size("panel", HEADING))
    thumbnails, ends = Thumbnails(graph, box), session.graph.vertices([asked.x, asked.y] if asked else [])
    reference = shown or next((tile for tile in tiles if tile.number is not None), tiles[0])

    def picture(position: int, tile: Tile) -> Markup:
        arrows = {(u, v) if (v, u) not in tile.arcs else (v, u): "settled" for u, v in session.on_show.edges}
        marked: Iterable[Arc] = ()
        verdict = ""
        if tile.number is None:
            verdict = "ruled out"
        elif asked:
            marked = _causal(session, tile)
            verdict = _affects(session) if marked else "no effect"
        else:
            marked = tile.arcs - reference.arcs
        arrows |= {arc: "causal" if asked else "varying" for arc in marked if arc in arrows}
        affects = bool(asked and marked)
        name = "A DAG that is" if tile.number is None else f"DAG {short(tile.number + 1)}"
        return h(
            "button.dag",
            thumbnails.drawing(arrows, ends if tile.number is not None else ()),
            h(
                "span",
                "affects" if affects and text_width(verdict, VERDICT_FONT) > 0.88 * box[0] else verdict,
            ),
            classes=affects and "affects",
            title=tile.number is None and _why_ruled_out(session, tile),
            disabled=tile.number is None,
            aria_label=f"{name} {verdict}".strip(),
            aria_pressed=tile is shown,
            **does(choose_dag, position),
        )

    shape = f"--mv-columns: {columns}; --mv-rows: {ceil(places / columns)}"
    return h("div.scroll.gallery", (picture(*each) for each in enumerate(tiles)), style=shape)


def _arrangement(graph: DrawnGraph, count: int, room: Size) -> tuple[int, Size]:
    """The number of columns at which the graph is drawn largest, and the box of each picture."""
    _, extent = graph.box()

    def box(columns: int) -> Size:
        width, height = room[0] / columns - GAP, room[1] / ceil(count / columns) - GAP - VERDICT
        return max(width, 1), max(height, 1)

    def merit(columns: int) -> float:
        """A picture can be stretched, so its area counts as well as its tighter side."""
        width, height = box(columns)
        across, down = width / max(extent.real, 60), height / max(extent.imag, 60)
        return min(across, down) ** 2 * max(across, down)

    columns = max(range(1, count + 1), key=merit)
    width, height = box(columns)
    return columns, (width, max(height, LOWEST_PICTURE))


def _affects(session: Session) -> str:
    x, y = asking.asked(session).pair
    return f"{isolated(x)} affects {isolated(y)}"


def _causal(session: Session, tile: Tile) -> set[Arc]:
    """The arrows on a directed path from the cause that is asked about to the effect."""
    x, y = session.graph.vertices(asking.asked(session).pair)
    arcs = [*tile.arcs, *((u, v) for v, parents in enumerate(session.graph.parents) for u in parents)]
    after_x, before_y = _reached(x, arcs), _reached(y, [(v, u) for u, v in arcs])
    return {(u, v) for u, v in arcs if u in after_x and v in before_y}


def _reached(start: int, arcs: Iterable[Arc]) -> set[int]:
    heads = defaultdict(set)
    for u, v in arcs:
        heads[u].add(v)
    reached, stack = {start}, [start]
    while stack:
        fresh = heads[stack.pop()] - reached
        reached |= fresh
        stack += fresh
    return reached


def _why_ruled_out(session: Session, tile: Tile) -> str:
    against = next(
        (u, v) for u, v in session.known.arcs if (v, u) in tile.arcs or v in session.graph.parents[u]
    )
    return f"It does not have {arrow(session.graph.pair(against))}."


@action
def choose_dag(session: Session, position: int) -> None:
    number = gallery.tiles(session)[position].number
    gallery.show(session, None if number == DagsView.of(session).dag else number)


@action
def turn_page(session: Session, by: int) -> None:
    view, last = DagsView.of(session), (session.known.count() - 1) // gallery.PAGE
    page = view.page + by if view.sample_seed is None else view.page
    DagsView.set(session, page=max(0, min(page, last)), sample_seed=None, dag=None)


@action
def sample_dags(session: Session) -> None:
    DagsView.set(session, sample_seed=(DagsView.of(session).sample_seed or 0) + 1, dag=None)


DAGS = Tab("dags", "DAGs", dags, tall=True)
