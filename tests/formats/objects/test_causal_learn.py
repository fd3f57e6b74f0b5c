"""The real causal-learn, on data simulated from X1 → X2 → X3 → X4 ← X5."""

import numpy as np
import pytest
from causallearn.graph.GraphNode import GraphNode
from causallearn.search.ConstraintBased.FCI import fci
from causallearn.search.ConstraintBased.PC import pc
from causallearn.search.FCMBased import lingam
from causallearn.search.ScoreBased.GES import ges
from causallearn.utils.GraphUtils import GraphUtils
from causallearn.utils.PCUtils.BackgroundKnowledge import BackgroundKnowledge

from mecviz import MecvizError, load

TRUE_CLASS = load("X1 -> X2 -> X3 -> X4 <- X5")


@pytest.fixture(scope="module")
def data():
    x = np.random.default_rng(0).normal(size=(2000, 5))
    x[:, 1] += 0.8 * x[:, 0]
    x[:, 2] += 0.8 * x[:, 1]
    x[:, 3] += 0.8 * x[:, 2] + 0.8 * x[:, 4]
    return x


def test_pc_in_every_form(data, tmp_path):
    result = pc(data, alpha=0.01, show_progress=False)
    np.savetxt(tmp_path / "pc.txt", result.G.graph)
    dot = GraphUtils.to_pydot(result.G).to_string()
    for form in (result, result.G, result.G.graph, str(result.G), dot, tmp_path / "pc.txt"):
        assert load(form) == TRUE_CLASS


def test_ges(data):
    assert load(ges(data)) == TRUE_CLASS


def test_fci_gives_no_cpdag(data):
    with pytest.raises(MecvizError, match=r"X1 o-o X2.*X5 o-> X4"):
        load(fci(data, alpha=0.01, show_progress=False))


def test_its_lingam():
    noise = np.random.default_rng(0).uniform(-1, 1, size=(300, 3))
    noise[:, 1] += noise[:, 0] + noise[:, 2]
    model = lingam.DirectLiNGAM()
    with pytest.raises(MecvizError, match="Fit it first"):
        load(model)
    assert load(model.fit(noise), threshold=0.3).directed == ((0, 1), (2, 1))


def test_background_knowledge():
    knowledge = BackgroundKnowledge().add_required_by_node(GraphNode("X2"), GraphNode("X3"))
    assert TRUE_CLASS.given(knowledge).count() == 2
    knowledge.add_forbidden_by_pattern("X1", ".*")
    assert set(TRUE_CLASS.given(knowledge).knowledge) == {("X2", "X3"), ("X2", "X1")}


def test_tiers_that_pc_has_used_count_alike(data):
    knowledge = BackgroundKnowledge()
    for tier, name in enumerate(["X2", "X3", "absent"]):
        knowledge.add_node_to_tier(GraphNode(name), tier)
    with pytest.warns(UserWarning, match="lacks: absent"):
        known = TRUE_CLASS.given(knowledge)
    assert known == load(pc(data, alpha=0.01, background_knowledge=knowledge, show_progress=False))
    assert known.count() == 2


def test_tiers_that_direct_every_edge_are_said_to_be_lost(data):
    knowledge = BackgroundKnowledge()
    for tier, name in enumerate(["X1", "X2"]):
        knowledge.add_node_to_tier(GraphNode(name), tier)
    result = pc(data, alpha=0.01, background_knowledge=knowledge, show_progress=False)
    with pytest.warns(UserWarning, match="fully directed.* 3 DAGs"):
        assert load(result) == TRUE_CLASS
    assert load(result, keep_arrows=True).count() == 1
