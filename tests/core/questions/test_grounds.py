"""What a verdict rests on, against the DAGs themselves."""

from itertools import combinations
from random import Random

import networkx as nx
import oracle
import pytest

from mecviz import MEC, example
from mecviz.core.questions import answers
from mecviz.core.questions.question import Question
from mecviz.core.steps import Origin, Step
from mecviz.public.mec import document_of

WORDS = {
    Origin.ASSUMED: "your assumptions",
    Origin.SIMULATED: "this simulation",
    Origin.RECORDED: "you recorded",
}


@pytest.mark.parametrize("seed", range(4))
def test_a_no_names_kinds_of_step_that_are_enough_with_none_to_spare(seed):
    mec, random = example("paper-2"), Random(seed)
    dags = sorted(map(sorted, oracle.extensions(mec.directed, mec.undirected)))
    arrows = random.sample(random.choice(dags), 6)
    steps = [Step(origin, (arc,), targets=arc[:1]) for origin, arc in zip([*WORDS] * 2, arrows, strict=True)]
    known, graphs = document_of(mec).known.with_steps(steps), [nx.DiGraph(dag) for dag in dags]

    def never_affects(x, y, origins):
        arcs = [step.arcs[0] for step in steps if step.origin in origins]
        return not any(nx.has_path(g, x, y) for g in graphs if all(g.has_edge(*arc) for arc in arcs))

    for y, x in arrows:
        verdict = answers.answer(Question(known, x, y)).verdict
        named = {origin for origin, words in WORDS.items() if words in verdict}
        assert verdict.endswith(", no.") and never_affects(x, y, named)
        assert not any(never_affects(x, y, named - {origin}) for origin in named)
        assert Origin.SIMULATED not in named or verdict.startswith("In this simulation")


def test_a_verdict_that_the_class_gives_alone_stays_flat():
    mec = MEC(directed=[("a", "c"), ("b", "c")], undirected=[("d", "e")]).given("d -> e")
    assert str(mec.effect("a", "c")).startswith("Yes.") and str(mec.effect("c", "a")).startswith("No.")


@pytest.mark.slow
def test_twins_are_charged_to_the_budget_once():
    rows = MEC(undirected=combinations(range(41), 2)).rank_interventions(about=(0, 1))
    assert len(rows) == 41 and len({row.bits for row in rows if row.node > 1}) == 1
