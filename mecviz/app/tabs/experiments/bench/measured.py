"""Recording a real experiment by its rows, which come as a file or as a group of the loaded data."""

from markupsafe import Markup

from mecviz.app.runtime.html import action, button, does, dropdown, h, joined
from mecviz.app.runtime.session import Session
from mecviz.app.runtime.tab import Panel
from mecviz.app.tabs.data import sheets
from mecviz.app.tabs.data.rows import upload
from mecviz.app.tabs.experiments import marks
from mecviz.app.tabs.experiments.bench import outcomes, recording
from mecviz.app.tabs.experiments.view import ExperimentsView, Ticking, Weighing
from mecviz.core.data.columns import Data
from mecviz.core.data.preparing import groups_to_choose, one_group, pooling_note
from mecviz.core.data.recipe import Recipe
from mecviz.core.lab import wording
from mecviz.core.lab.results import neighbours
from mecviz.core.lab.weighing import Experiment, Posterior
from mecviz.core.steps import Origin
from mecviz.document.learned.measurements import read_like
from mecviz.errors import MecvizError
from mecviz.formats.limits import MAX_BYTES
from mecviz.formats.source import Upload
from mecviz.text import counted, percent

MOST_GROUPS = 200
CONVINCING = 0.95
CAVEAT = "This takes the model as linear and Gaussian, and the experiment as acting on its target alone."


def offer(session: Session) -> Markup:
    """The ways to give rows in place of ticks."""
    data = session.document.data
    if not data:
        return h("p.faint", "Or let rows decide: first ", upload("add those from before"), " the experiment.")
    field = h("input", type="file", name="experiment", data_limit=MAX_BYTES, **does("upload", "experiment"))
    by_file = h("label.link.upload", "add the experiment's rows", field)
    return joined(h("p.faint", "Or ", by_file, ", and let them decide."), _group_form(session))


def _in_use(session: Session) -> tuple[Data, Recipe]:
    """Give the table as it was read, since the rows in use may be just one group of it, and its recipe."""
    table, source = session.document.table, session.document.source
    if not (table and source):
        raise MecvizError("Add the rows from before the experiment first, under Data.")
    return table, source.recipe


def _groups(session: Session) -> list[tuple[str, str]]:
    table, _ = _in_use(session)
    found = session.cached("groups to choose", lambda: groups_to_choose(table), table)
    return [(str(title), level) for title, level, _ in found if session.graph.find(title) is None][
        :MOST_GROUPS
    ]


def _group_form(session: Session) -> Markup | None:
    groups, baseline = _groups(session), _in_use(session)[1].group
    if not groups:
        return None
    one_column = len({title for title, _ in groups}) == 1
    levels = [(title, level or "(empty)") for title, level in groups]
    options = {
        str(i): level if one_column else f"{title}: {level}" for i, (title, level) in enumerate(levels)
    }
    before = str(groups.index(baseline) if baseline in groups else 0)
    return h(
        "form.groups",
        h("span.faint", "Or weigh groups of your data:"),
        h("label", "before ", dropdown(options, before, name="before")),
        h("label", "after ", dropdown({"": "choose…"} | options, "", name="after", required=True)),
        h("button.button", "Weigh"),
        **does(weigh_groups),
    )


def receive(session: Session, source: Upload) -> None:
    """A file of the rows after the experiment that is being recorded. The rows in use are those before."""
    (table, recipe), before = _in_use(session), session.document.data
    assert before
    after = read_like(before, sheets.read_beside(table, source, session.graph.nodes), recipe)
    _weigh(session, before, after, source.name or "the file")
    sheets.offer(session, after, source, receive)


def _weigh(session: Session, before: Data, after: Data, source: str) -> None:
    bench = ExperimentsView.of(session).bench
    if not isinstance(bench, Ticking | Weighing):
        raise MecvizError("Choose the experiment's target first, and press Record.")
    if before.simulated or after.simulated:
        which = "These rows" if after.simulated else "The rows from before"
        raise MecvizError(
            f"{which} were simulated, so they cannot be recorded as a real experiment. Use Simulate."
        )
    weighing = Weighing(bench.node, before, after, source)
    _, evidence = _weighed(session, weighing)
    if evidence.same_rows:
        raise MecvizError(evidence.same_rows)
    ExperimentsView.set(session, bench=weighing)
    news = f"Weighed {counted(evidence.rows, 'row')} of {source}. Nothing is recorded yet."
    if evidence.misfits:
        session.say(f"{news} They do not look like a clean experiment.", "warning")
    else:
        session.say(news)


def _weighed(session: Session, bench: Weighing) -> tuple[Experiment, Posterior]:
    """Only other real results may rule an outcome out, or an assumption would be recorded as seen."""

    def weigh() -> tuple[Experiment, Posterior]:
        known = session.known
        facts = known.with_steps(step for step in known.steps if step.origin is Origin.RECORDED)
        experiment = Experiment(facts, bench.node, bench.before)
        return experiment, experiment.weigh(bench.after)

    return session.cached_for_knowledge("weighed", weigh, bench)


def panel(session: Session, bench: Weighing) -> Panel:
    experiment, evidence = _weighed(session, bench)
    nodes, v = session.graph.nodes, session.graph.index[bench.node]
    cautions = [pooling_note(bench.before, nodes), pooling_note(bench.after, nodes), *bench.after.notes]
    set_aside = len(experiment.known.steps) < len(session.known.steps)
    notes = [
        *bench.after.changes,
        *evidence.notes,
        "Assumed and simulated steps were left out of the weighing." if set_aside else "",
        CAVEAT,
    ]
    body = joined(
        h(
            "div.bar",
            h("b.shrinking", wording.do(session.known.cpdag, [bench.node])),
            h("span.faint.shrinking", f"{counted(evidence.rows, 'row')} of {bench.source}"),
        ),
        h(
            "div.scroll.recording",
            [h("p.warning", caution) for caution in (evidence.warning, *cautions) if caution],
            outcomes.chances(experiment, evidence),
            h("p.faint.small", " ".join(filter(None, notes))),
            tabindex=0,
            role="group",
            aria_label="What the rows say",
        ),
        h(
            "div.bar.note",
            button("Back", recording.tick_result, v, classes="last"),
            button("Record it anyway", record_likeliest)
            if evidence.misfits
            else button("Record the likeliest", record_likeliest, classes="primary"),
        ),
    )
    return Panel(body, marks.outcome(session, bench.node, evidence.likeliest, "likeliest"))


@action
def weigh_groups(session: Session, fields: dict[str, str]) -> None:
    if not fields.get("after"):
        raise MecvizError("Choose the group of rows in which the node was set.")
    groups, (table, recipe) = _groups(session), _in_use(session)
    earlier, later = groups[int(fields["before"])], groups[int(fields["after"])]
    if earlier == later or earlier[0] != later[0]:
        raise MecvizError("The rows before and after must be two different groups of one column.")
    recipe = recipe._replace(group=earlier, targets=None)

    def split() -> tuple[Data, Data]:
        before = recipe.prepared(table)
        return before, read_like(before, one_group(table, *later), recipe)

    _weigh(session, *session.cached("groups", split, (table, recipe, later)), f"“{later[1]}”")


@action
def record_likeliest(session: Session) -> None:
    bench = ExperimentsView.of(session).bench
    if not isinstance(bench, Weighing):
        return
    _, evidence = _weighed(session, bench)
    chance, caution = evidence.probabilities[evidence.likeliest], ""
    if evidence.misfits:
        caution = "The rows did not look like a clean experiment, so this result may well be wrong."
    elif chance < CONVINCING:
        caution = f"The rows give this outcome only {percent(chance)}."
    changed = [node for node in neighbours(session.known.cpdag, bench.node) if node not in evidence.likeliest]
    recording.record(session, bench.node, changed, caution=caution)
