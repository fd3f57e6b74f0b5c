import pytest
from figures.geometry import edge_gap, node_gap, visible_length, zoom

from mecviz import MecvizError, example
from mecviz.examples import TITLES
from mecviz.figures.layout.placing import place
from mecviz.public.mec import document_of

# nodes, edges, DAGs, and the least zoom on the explorer's canvas
FACTS = {
    "paper-1": (6, 7, 12, 1),
    "paper-2": (7, 13, 104, 1),
    "coffee": (4, 4, 8, 1),
    "chain": (3, 2, 3, 1),
    "collider": (3, 2, 1, 1),
    "triangle": (3, 3, 6, 1),
    "diamond": (4, 5, 10, 1),
    "star": (6, 5, 6, 1),
    "sprinkler": (5, 5, 3, 1),
    "prefixes": (6, 8, 32, 1),
    "asia": (8, 8, 6, 1),
    "sachs": (11, 17, 336, 0.95),
    "child": (20, 25, 24, 0.75),
    "insurance": (27, 52, 41, 0.58),
    "alarm": (37, 46, 16, 0.62),
    "pathfinder": (109, 195, 160_330_752, None),
}
NETWORKS = ["asia", "sachs", "child", "insurance", "alarm", "pathfinder"]


def test_the_picker_and_the_docstring_list_every_example():
    assert list(TITLES) == list(FACTS)
    assert all(f'"{name}"' in example.__doc__ for name in TITLES)


@pytest.mark.parametrize("name", TITLES)
def test_size_count_and_words(name):
    mec = example(name)
    assert (len(mec.nodes), len(mec.directed + mec.undirected), mec.count()) == FACTS[name][:3]
    assert mec.knowledge == ()
    assert document_of(mec).title == TITLES[name]
    assert 0 < len(document_of(mec).note) < 100


@pytest.mark.parametrize("name", [name for name, facts in FACTS.items() if facts[3]])
def test_the_drawing_is_tidy(name):
    mec = example(name)
    positions, edges = mec.positions, mec.directed + mec.undirected
    assert place(mec.nodes, edges, positions) == positions
    assert node_gap(positions) >= 10
    assert edge_gap(positions, edges) >= 12
    assert all(visible_length(positions, edge) >= 48 for edge in mec.undirected)
    assert all(visible_length(positions, edge) >= 25 for edge in mec.directed)
    assert zoom(positions) >= FACTS[name][3]


@pytest.mark.parametrize("name", NETWORKS)
def test_a_network_keeps_its_truth_and_its_credit(name):
    mec = example(name)
    assert len(document_of(mec).truth.arrows) == len(mec.undirected + mec.directed)
    assert mec.given(document_of(mec).truth.arrows).count() == 1
    assert document_of(mec).note[-6:-2].isdigit()


def test_the_papers_second_class_is_listed_in_order():
    mec = example("paper-2")
    assert mec.nodes == tuple("1234567")
    assert list(mec.undirected) == sorted(mec.undirected)


def test_prefixes_has_two_nested_ones():
    assert example("prefixes").explain()[0].terms[-1].forbidden_prefixes == (("c",), ("c", "e"))


@pytest.mark.parametrize("name", ["saks", None, []])
def test_an_unknown_name_lists_the_known(name):
    with pytest.raises(MecvizError, match=r"no example .*paper-1, paper-2, .*alarm"):
        example(name)
