import itertools
import random
import warnings

import pytest

from mecviz import MecvizError, load
from mecviz.core.steps import Origin
from mecviz.formats.knowledge.reading import is_knowledge, knowledge_steps
from mecviz.formats.source import Upload
from mecviz.public.mec import document_of

MEC = load("a -- b -- c -- a; c -- d; d -> y <- x")


def batch(text, mec=MEC):
    with warnings.catch_warnings(action="ignore"):
        (step,) = knowledge_steps(document_of(mec).known, Upload("k.txt", text.encode()))
    return step


def effects(step):
    return [statement.effect for statement in step.statements]


def test_typed_arrows_are_an_assumption_each():
    steps = MEC.given("a -> b; d <- c").steps
    assert [step[:2] for step in steps] == [(Origin.ASSUMED, (("a", "b"),)), (Origin.ASSUMED, (("c", "d"),))]
    assert MEC.given("").steps == ()


def test_typed_names_find_nodes_of_other_types_and_with_hyphens():
    mec = type(MEC)(undirected=[(1, "IL-6")])
    assert mec.given("IL-6->1").knowledge == (("IL-6", 1),)


@pytest.mark.parametrize(
    "options",
    [
        {"knowledge": "a b < c"},
        {"knowledge": "c !-> a; b -> c"},
        {"tiers": [{"a", "b"}, "c"]},
        {"forbidden": [("c", "a"), ("c", "b"), ("a", "d")]},
        {"forbidden": "b <- c -> a"},
        {"knowledge": [("a", "c")], "tiers": [["b"], ["c"]]},
        {"knowledge": "from,to\na,c\nb,c\n"},
        {"knowledge": Upload("k.txt", b"a -> c <- b")},
        {"knowledge": "/knowledge\naddtemporal\n1 c // late\n0 a b\n2\n\nforbiddirect\nrequiredirect"},
        {"knowledge": "forbiddengroup\nc\na b\n"},
        {"knowledge": "requiredgroup\na b\nc\n"},
    ],
)
def test_the_same_knowledge_in_every_form_is_one_step(options):
    known = MEC.given(**options)
    assert [step.kind for step in known.steps] == ["batch"]
    assert (set(known.knowledge), known.count()) == ({("a", "c"), ("b", "c")}, 2)


def test_each_statement_says_what_became_of_it():
    step = batch("b -> c; a -> c; c -> d; x -> y; c !-> b; a !-> d; q -> a; a -> x", MEC.given("a -> c"))
    assert step.name == "k.txt"
    assert effects(step) == ["directed", *["held"] * 4, "unused", "unused", "contradicted"]
    assert "lacks q" in step.statements[6].text
    assert "no edge for a → x" in step.statements[7].text


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("y -> x", "x → y is compelled"),
        ("a !-> b; b !-> a", "both directions of the edge a – b"),
        ("addtemporal\n1* a b", "both directions of the edge a – b"),
        ("a -> c <- d", "no DAG of the class has a → c and d → c"),
    ],
)
def test_contradictions_count_zero_and_say_why(text, reason):
    step = batch(text)
    assert effects(step)[-1] == "contradicted"
    assert reason in step.statements[-1].text
    assert MEC.given(step.arcs).count() == 0


def test_tetrad_wildcards_and_next_tier_only():
    mec = load("x1 -- y1 -- x2; y1 -- xy; y1 -- z?")
    assert batch("forbiddirect\ny* x*", mec).arcs == (("x1", "y1"), ("x2", "y1"), ("xy", "y1"))
    assert batch("requiredirect\ny1 *?", mec).arcs == (("y1", "z?"),)
    assert "contradicted" not in effects(batch("addtemporal\n1- a\n2 b c\n3 d"))
    assert "contradicted" in effects(batch("addtemporal\n1- a\n2 b\n3 c"))


def test_a_file_warns_of_what_does_not_fit_and_goes_on(tmp_path):
    path = tmp_path / "k.txt"
    path.write_text("addtemporal\n1 a p\n2 b q\nrequiredirect\na d\n", encoding="utf-16")
    with pytest.warns(UserWarning) as caught:
        assert MEC.given(str(path)).knowledge == (("a", "b"),)
    assert [str(warning.message).rpartition(": ")[2] for warning in caught] == ["p and q.", "a → d."]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"knowledge": "a -> q"}, "Unknown node 'q'"),
        ({"knowledge": "a -> d"}, "no edge between a and d"),
        ({"knowledge": "a -> d; a !-> b"}, "no edge between a and d"),
        ({"knowledge": "a -- b"}, "“a -- b” is no knowledge"),
        ({"knowledge": "a, b < c"}, "“a” is no knowledge"),
        ({"knowledge": "knowlege.txt"}, "no file knowlege.txt"),
        ({"knowledge": Upload("k", b"")}, "k is empty"),
        ({"knowledge": "dag { a -> b }"}, "reads as a graph"),
        ({"knowledge": "addtemporal\n1 a\nrequireddirect\n"}, "Line 3: .*requiredirect"),
        ({"knowledge": "forbiddirect\na b c"}, "Line 2: expected two names"),
        ({"knowledge": "requiredgroup\na b"}, "Line 2: a group"),
        ({"knowledge": "/knowledge comma\naddtemporal\n1 a, b"}, "Line 1: .* not read"),
        ({"knowledge": 3}, "pairs"),
        ({"tiers": [["a"], ["q"]]}, "Unknown node 'q'"),
        ({"tiers": [["a"], ["b", "a"]]}, "a is in two tiers, 1 and 2"),
        ({"tiers": "ab"}, "as a list"),
    ],
)
def test_errors_name_their_cause(options, cause):
    with pytest.raises(MecvizError, match=cause):
        MEC.given(**options)


def test_tiers_leave_exactly_the_dags_that_obey_them():
    random_ = random.Random(0)
    dags = [list(dag.edges) for dag in MEC.dags()]
    for _ in range(100):
        rank = {node: random_.randrange(3) for node in random_.sample(MEC.nodes, 4)}
        tiers = [[node for node in rank if rank[node] == tier] for tier in range(3)]
        backwards = {(u, v) for u, v in itertools.product(rank, rank) if rank[u] > rank[v]}
        assert MEC.given(tiers=tiers).count() == sum(map(backwards.isdisjoint, dags))


def test_only_a_tetrad_file_is_surely_knowledge():
    assert is_knowledge(Upload("k", "addtemporal\r\n1 a".encode("utf-16")))
    assert not any(is_knowledge(Upload("k", content)) for content in [b"a -> b", b"from,to", b"PK\x03\x04"])
