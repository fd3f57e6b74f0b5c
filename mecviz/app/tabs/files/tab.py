"""Open / save: upload, paste or edit a graph or knowledge, download, and see what a file's statements did."""

from markupsafe import Markup

from mecviz.app.frame import opening
from mecviz.app.graph import assumptions, editing
from mecviz.app.runtime.html import (
    action,
    cells,
    does,
    dropdown,
    h,
    joined,
    link,
    more,
    table,
)
from mecviz.app.runtime.session import Session
from mecviz.app.runtime.tab import Panel, Tab
from mecviz.app.tabs.data import sources
from mecviz.app.tabs.experiments.bench import measured
from mecviz.app.tabs.files import downloads
from mecviz.app.tabs.files.view import FilesView
from mecviz.core.marked import MarkedGraph
from mecviz.core.steps import Step
from mecviz.document.editing import as_drawn
from mecviz.errors import MecvizError
from mecviz.formats import weights
from mecviz.formats.knowledge.reading import is_knowledge
from mecviz.formats.limits import MAX_BYTES
from mecviz.formats.measurements.recognising import looks_like_measurements
from mecviz.formats.source import NeedsOption, Upload, read_text
from mecviz.formats.typed import typed_graph
from mecviz.text import arrow, counted, listed

MOST_EDITED_EDGES = 20_000
EFFECTS = {
    "contradicted": "contradicts",
    "directed": "directed",
    "held": "already held",
    "unused": "did not apply",
}


def files(session: Session) -> Panel:
    view, broken = FilesView.of(session), bool(session.document.fault)
    uploads = h(
        "div.bar.wrapping",
        _upload("Upload a graph…", "graph"),
        not broken and _upload("Upload knowledge…", "knowledge"),
        _upload("Upload data…", "data"),
    )
    hint = "Paste a graph (a -- b, a -> b, a table, Tetrad, DAGitty, DOT…), knowledge or measurements"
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
        link("Edit the current graph", edit_graph, classes="last"),
    ]
    saving = [
        dropdown(downloads.choices(), "json", name="format", aria_label="Format"),
        h("button.button", "Download"),
    ]
    listing = view.batch is not None and _statements(session, session.known.steps[view.batch])
    return Panel(
        joined(
            uploads,
            listing or h("form.paste", text, h("div.bar", uses), **does(paste)),
            view.reopen and _threshold_form(),  # below the text, which the page would clear if it moved
            h("form.bar.note", saving, data_sight=True, **does(downloads.download)),
        )
    )


def _upload(label: str, use: str) -> Markup:
    return h(
        "label.button.upload",
        label,
        h("input", type="file", name=use, data_limit=MAX_BYTES, **does(upload, use)),
    )


def _threshold_form() -> Markup:
    field = h("input", type="number", name="threshold", min=0, step="any", required=True)
    return h(
        "form.bar",
        h("label", "A weight is no edge below ", field),
        h("button.button", "Apply"),
        **does(apply_threshold),
    )


def _statements(session: Session, step: Step) -> Markup:
    effects = list(EFFECTS)
    statements = sorted(step.statements, key=lambda statement: effects.index(statement.effect))
    gone = dict.fromkeys(step.overruled, " (set aside)") | dict.fromkeys(step.arcs, "")
    rows = []
    for text, effect, arcs in statements[: session.view.rows]:
        told = (arrow(pair) + gone.get(pair, " (taken back)") for pair in arcs)
        rows.append(
            h("tr", cells(text, f"{EFFECTS[effect]} {listed(told, 4)}"), classes=effect == "unused" and "out")
        )
    return joined(
        h(
            "div.bar",
            h("b", f"{step.label}: {counted(len(step.arcs), 'arrow')}"),
            link("✕", list_statements, None, classes="last", aria_label="Back"),
        ),
        h(
            "div.scroll",
            table(["Statement", "Effect"], rows, classes="statements")
            if rows
            else h("p", listed(map(arrow, step.arcs), 200)),
            more(session, len(statements) - len(rows), "statement"),
        ),
    )


def _use(session: Session, use: str, source: Upload) -> None:
    try:
        if use == "experiment":
            measured.receive(session, source)
        elif use == "data" or looks_like_measurements(source):
            sources.receive(session, source)
        elif use == "knowledge" or is_knowledge(source):
            assumptions.give(session, source)
        else:
            opening.open_or_ask(session, source)
    except NeedsOption as refusal:
        raise MecvizError(refusal.in_page) from None


@action
def apply_threshold(session: Session, fields: dict[str, str]) -> None:
    threshold = weights.number(fields["threshold"])
    if threshold is None:
        raise MecvizError("The threshold must be a number from 0 up.")
    if reopen := FilesView.of(session).reopen:
        reopen(session, threshold=threshold)


@action
def upload(session: Session, use: str, name: str, size: int, content: bytes) -> None:
    if size > MAX_BYTES:
        raise MecvizError(f"{name} has {size:,} bytes; the limit is {MAX_BYTES:,}.")
    _use(session, use, Upload(name, content))


@action
def paste(session: Session, fields: dict[str, str]) -> None:
    use, source = fields.get("use", "graph"), Upload("", fields["text"].encode())
    if use == "graph" and FilesView.of(session).draft and (edited := _as_an_edit(session, source)):
        editing.retype(session, edited)
    else:
        _use(session, use, source)


def _as_an_edit(session: Session, source: Upload) -> MarkedGraph | None:
    """Read the text that stood for the graph, unless the user has put something else in its place."""
    try:
        read = typed_graph.read(read_text(source).text)
    except MecvizError:  # it may be in another format; if not, opening it says what is wrong
        return None
    return read if any(session.graph.find(node) is not None for node in read.nodes) else None


@action
def edit_graph(session: Session) -> None:
    if session.graph.edge_count > MOST_EDITED_EDGES:
        raise MecvizError(f"The graph has more than {MOST_EDITED_EDGES:,} edges. Download it to edit it.")
    FilesView.set(session, draft=typed_graph.write(as_drawn(session.document)))
    if session.document.own_steps:
        session.say("This is the graph as drawn. Your knowledge is not in the text, and it is kept.")


@action
def list_statements(session: Session, key: str | None) -> None:
    """Show what each statement of a batch did, or with None go back to the text."""
    session.tab = FILES.name
    FilesView.set(session, batch=assumptions.place_of(session, key) if key else None)


FILES = Tab("files", "Open / save", files, tall=True, in_header=True, needs_a_class=False)
