"""Stepping through the algorithms."""

from random import Random

from cases import chordal_dag, with_knowledge
from page import text

import mecviz
from mecviz import MEC
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.steps import trace
from mecviz.app.tabs.steps.narration import PSEUDOCODE
from mecviz.app.tree.cliques import TreeView
from mecviz.public.mec import document_of

TABS = ("why", "edges", "experiments", "dags", "steps", "files")


def frames(mec, algorithm, clique=None):
    session = Session(document_of(mec))
    trace.StepsView.set(session, algorithm=algorithm)
    TreeView.set(session, clique=clique)
    recorded = trace.trace(session)
    recorded.reach(10**6)
    assert all(0 <= frame.line < len(PSEUDOCODE[algorithm]) for frame in recorded.frames)
    return recorded.frames


def test_steps_end_at_the_count():
    for mec, left, _ in with_knowledge()[::13]:
        assert frames(mec, "count")[-1].total == len(left)
        assert not left or len(frames(mec, "meek")) == len(mec.implied()) + 2
        for term in (term for component in mec.explain() for term in component.terms):
            last = frames(mec, "valid-perm", term.clique)[-1]
            assert last.total == term.phi
            assert not last.tokens or sum(not token.style for token in last.tokens) == term.phi
            assert ("not K-consistent" in frames(mec, "lbfs", term.clique)[-1].sentence) != term.consistent


def test_steps_are_lazy_on_a_large_graph():
    session = Session(document_of(MEC(undirected=chordal_dag(Random(0), 500))))
    trace.seek(session, 3)
    assert len(trace.trace(session).frames) == 5


def test_a_step_far_past_the_end_is_the_last():
    explorer = mecviz.explore()
    explorer.step("count", 10**20)
    assert "The product over 1 component is 104." in text(explorer, "panel")
