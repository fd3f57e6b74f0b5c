"""DAGs: small multiples of the remaining DAGs, drawn where the graph's nodes are."""

from mecviz.app.graph import canvas
from mecviz.app.runtime.html import action, button, does, h, joined
from mecviz.app.runtime.overlay import Overlay
from mecviz.app.runtime.session import Session
from mecviz.app.runtime.tab import Panel, Tab
from mecviz.app.tabs.dags import gallery
from mecviz.app.tabs.dags.gallery import DagsView
from mecviz.app.tabs.dags.thumbnail import thumbnail
from mecviz.app.tabs.question import asking
from mecviz.graphs.basics import Arc
from mecviz.text import counted, short


def dags(session: Session) -> Panel:
    view, kinds, asked = DagsView.of(session), canvas.kinds(session), asking.effect(session)
    numbers, count = gallery.numbers(session), session.known.count()
    ends = session.graph.vertices([asked.x, asked.y] if asked else [])

    def undecided(number: int) -> dict[Arc, str]:
        return {arc: "shown" for arc in gallery.arrows(session, number) if arc not in kinds}

    reference = undecided(numbers[0] if view.dag is None else view.dag)
    pictures = []
    for position, number in enumerate(numbers):
        affects = asked and asked.affects_in(number)
        verdict = ""
        if asked:
            verdict = f"{asked.x} affects {asked.y}" if affects else "no effect"
        pictures.append(
            h(
                "button.dag",
                thumbnail(canvas.drawn(session, kinds, undecided(number)), reference, ends),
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


@action
def choose_dag(session: Session, position: int) -> None:
    number = gallery.numbers(session)[position]
    gallery.show(session, None if number == DagsView.of(session).dag else number)


@action
def turn_page(session: Session, by: int) -> None:
    view, last = DagsView.of(session), (session.known.count() - 1) // gallery.page_size(session)
    page = view.page + by if view.sample_seed is None else view.page
    DagsView.set(session, page=max(0, min(page, last)), sample_seed=None, dag=None)


@action
def sample_dags(session: Session) -> None:
    DagsView.set(session, sample_seed=(DagsView.of(session).sample_seed or 0) + 1, dag=None)


DAGS = Tab("dags", "DAGs", dags, tall=True)
