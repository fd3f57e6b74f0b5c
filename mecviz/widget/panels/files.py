"""Open / save: upload, paste or edit a graph or knowledge, download, and see what a file's statements did."""

import re
from typing import Any, NamedTuple

from markupsafe import Markup

from mecviz import files as outputs
from mecviz.core.marked import MarkedGraph
from mecviz.core.steps import Step
from mecviz.errors import MecvizError
from mecviz.formats import EXPORTS, Upload, graph_text, is_knowledge
from mecviz.formats.limits import MAX_BYTES
from mecviz.session import assumptions, opening
from mecviz.session.state import Broken, Session
from mecviz.text import arrow, counted, listed
from mecviz.widget.html import Panel, action, cells, does, dropdown, h, joined, link, table
from mecviz.widget.panels.tree import more

MOST_EDITED_EDGES = 20_000
FIGURES = {"graph": "Graph", "tree": "Clique tree", "reduction": "Reduction plot"}
DOWNLOADS = {
    **{name: label for name, (label, _) in EXPORTS.items()},
    "tikz": "Graph, TikZ",
    **{
        f"{image} {kind}": f"{label}, {image.upper()}"
        for kind, label in FIGURES.items()
        for image in outputs.IMAGES
    },
}
EFFECTS = {
    "contradicted": "contradicts",
    "directed": "directed",
    "held": "already held",
    "unused": "did not apply",
}


class Download(NamedTuple):
    name: str
    content: bytes


def files(session: Session) -> Panel:
    view, broken = session.view, isinstance(session.work, Broken)
    uploads = h(
        "div.bar",
        _upload("Upload a graph…", "graph"),
        not broken and _upload("Upload knowledge…", "knowledge"),
    )
    if view.batch is not None:
        return Panel(joined(uploads, _statements(session, session.mec.steps[view.batch])))
    hint = "Paste a graph (a -- b, a -> b, a table, Tetrad, DAGitty, DOT…) or knowledge"
    text = h(
        "textarea",
        view.draft,
        name="text",
        placeholder=hint,
        aria_label="Text",
        spellcheck="false",
        required=True,
    )
    uses = [
        h("button.button", "Open as graph", name="use", value="graph"),
        h("button.button", "Add as knowledge", name="use", value="knowledge", disabled=broken),
        link("Edit the current graph", edit_graph, look="last"),
    ]
    saving = [
        dropdown(DOWNLOADS, "json", name="format", aria_label="Format"),
        h("button.button", "Download", disabled=broken),
    ]
    return Panel(
        joined(
            uploads,
            h("form.paste", text, h("div.bar", uses), **does(paste)),
            h("form.bar.note", saving, **does(download)),
        )
    )


def _upload(label: str, use: str) -> Markup:
    return h(
        "label.button.upload",
        label,
        h("input", type="file", name=use, data_limit=MAX_BYTES, **does(upload, use)),
    )


def _statements(session: Session, step: Step) -> Markup:
    effects = list(EFFECTS)
    statements = sorted(step.statements, key=lambda statement: effects.index(statement.effect))
    standing, rows = set(step.arcs), []
    for text, effect, arcs in statements[: session.view.rows]:
        told = (arrow(pair) + " (taken back)" * (pair not in standing) for pair in arcs)
        rows.append(
            h("tr", cells(text, f"{EFFECTS[effect]} {listed(told, 4)}"), look="out" * (effect == "unused"))
        )
    return joined(
        h(
            "div.bar",
            h("b", f"{step.label}: {counted(len(step.arcs), 'arrow')}"),
            link("✕", close_batch, look="last", aria_label="Back"),
        ),
        h(
            "div.scroll",
            table(["Statement", "Effect"], rows, look="statements")
            if rows
            else h("p", listed(map(arrow, step.arcs), 200)),
            more(len(statements) - len(rows), "statement"),
        ),
    )


def _use(session: Session, use: str, source: Upload) -> None:
    if use == "knowledge" or is_knowledge(source):
        assumptions.give(session, source)
    else:
        opening.open_or_ask(session, source)


@action
def upload(session: Session, use: str, name: str, size: int, content: bytes) -> None:
    if size > MAX_BYTES:
        raise MecvizError(f"{name} has {size:,} bytes; the limit is {MAX_BYTES:,}.")
    _use(session, use, Upload(name, content))


@action
def paste(session: Session, fields: dict[str, str]) -> None:
    drawing, scope = session.drawing, session.view.scope
    edited = bool(session.view.draft)
    _use(session, fields.get("use", "graph"), Upload("", fields["text"].encode()))
    if edited and session.drawing is not drawing:
        session.keep_positions({str(node): point for node, point in drawing.positions(scope).items()})


@action
def edit_graph(session: Session) -> None:
    work = session.work
    if session.drawing.edge_count > MOST_EDITED_EDGES:
        raise MecvizError(f"The graph has more than {MOST_EDITED_EDGES:,} edges. Download it to edit it.")
    graph = (
        work.source
        if isinstance(work, Broken)
        else MarkedGraph(list(work.nodes), list(work.directed), list(work.undirected))
    )
    session.look(draft=graph_text(graph))


@action
def download(session: Session, fields: dict[str, Any]) -> Download:
    mec = session.placed()
    format, *figure = fields["format"].split()
    content = outputs.render(mec, format, *figure)
    suffix = (
        EXPORTS[format][1] if format in EXPORTS else ".tex" if format == "tikz" else f"-{figure[0]}.{format}"
    )
    name = (re.sub(r"\W+", "-", mec._setting.title).strip("-").lower() or "class") + suffix
    session.say(f"Downloaded {name}.")
    return Download(name, content)


@action
def close_batch(session: Session) -> None:
    session.look(batch=None)
