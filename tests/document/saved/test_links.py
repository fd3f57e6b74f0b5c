import json
import zlib
from base64 import urlsafe_b64decode, urlsafe_b64encode
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mecviz import MecvizError, example, explore
from mecviz.core.marked import MarkedGraph
from mecviz.core.steps import Origin, Step
from mecviz.document import truths
from mecviz.document.document import WHOLE
from mecviz.document.interpreting import interpret
from mecviz.document.reading import read_example
from mecviz.document.saved import graph_keys, limits, link, restoring, saving
from mecviz.examples import TITLES
from mecviz.public.mec import document_of

FIRST = json.loads((Path(__file__).parent / "links1.json").read_text(encoding="utf-8"))
PLAIN = link.write(interpret(MarkedGraph(["a", "b"], [], [("a", "b")])))
NAMES = st.text(max_size=4) | st.integers(-2, 2) | st.tuples(st.integers(0, 1), st.text(max_size=1))
POINTS = st.tuples(*[st.floats(-1e6, 1e6)] * 2)


def packed(content):
    return urlsafe_b64encode(zlib.compress(content)).decode()


@st.composite
def documents(draw):
    """Examples and drawn graphs, broken ones too, with all that can be saved."""
    if name := draw(st.sampled_from([*TITLES, *[None] * len(TITLES)])):
        document = read_example(name)
    else:
        graph = MarkedGraph(draw(st.lists(NAMES, min_size=2, max_size=6, unique=True)))
        for i, a in enumerate(graph.nodes):
            for b in graph.nodes[:i]:
                draw(st.sampled_from([graph.directed, graph.undirected, []])).append((b, a))
        document = replace(interpret(graph), title=draw(st.text() | st.sampled_from(list(TITLES.values()))))
    nodes = st.sampled_from(document.graph.nodes)
    if draw(st.booleans()):
        moved = draw(st.dictionaries(nodes, POINTS, max_size=3))
        document = replace(document, layouts={WHOLE: {**document.positions, **moved}})
    if not document.fault and (edges := document.known.cpdag.undirected):
        if draw(st.booleans()):
            puzzle = truths.uniform_draw(document.known, draw(st.integers(0, 99)))
            document = truths.with_challenge(document, puzzle)
        steps = [Step(Origin.ASSUMED, (edge,)) for edge in draw(st.lists(st.sampled_from(edges), max_size=2))]
        document = replace(document, class_or_fault=document.known.then(steps))
    content = json.loads(saving.write(document))
    pair = draw(st.lists(nodes, max_size=2, unique=True))
    content["question"] = {"kind": "effect", "pair": pair} if pair else None
    return restoring.read(json.dumps(content))


@settings(max_examples=300, derandomize=True, deadline=None, database=None)
@given(documents(), st.sampled_from(["", "why", "experiments"]), st.data())
def test_a_link_gives_back_all_that_a_file_would_and_never_a_part(document, tab, data):
    fragment = link.write(document, tab)
    opened, opened_tab = link.read(fragment)
    assert (saving.write(opened), opened_tab) == (saving.write(document), tab)
    with pytest.raises(MecvizError, match="cut short"):
        link.read(fragment[: data.draw(st.integers(0, len(fragment) - 1))])


@pytest.mark.parametrize("case", FIRST["links"], ids=lambda case: case["holds"])
def test_links_of_the_first_format_keep_opening(case):
    document, tab = link.read(case["link"])
    assert (saving.write(document), tab) == (saving.write(restoring.restore(dict(case["work"]))), case["tab"])


@pytest.mark.parametrize(("name", "checksum"), FIRST["examples"].items())
def test_the_examples_that_links_name_stay_as_they_were(name, checksum):
    assert zlib.crc32(json.dumps(graph_keys.write(read_example(name))).encode()) == checksum


def test_a_link_never_ends_in_a_sign_that_a_chat_would_drop():
    fragments = [link.write(interpret(MarkedGraph(["a", f"n{i}"]))) for i in range(600)]
    assert all(fragment[-1].isalnum() for fragment in fragments)
    assert [link.read(fragment)[0].graph.nodes[1] for fragment in fragments] == [f"n{i}" for i in range(600)]


def test_a_first_link_that_has_lost_its_underscore_opens():
    facts = json.loads((Path(__file__).parent / "version2" / "facts.json").read_text(encoding="utf-8"))
    fragment = facts["ends_in_an_underscore"]
    assert fragment.endswith("_")
    for damaged in (fragment[:-1], fragment + ".", fragment[:-1] + ")"):
        assert saving.write(link.read(damaged)[0]) == saving.write(link.read(fragment)[0])


@pytest.mark.parametrize("ending", [".", ")", ").", ",", "!", ">", "%29", "%E2%80%9D", "**"])
def test_punctuation_after_a_link_is_no_part_of_it(ending):
    assert link.read(PLAIN + ending)[0].known.count() == 2
    assert link.read(f"v=1&example=paper-2{ending}")[0].known.count() == 104


def test_the_newest_link_holds_the_newest_saved_work():
    assert link.SAVED_VERSIONS[link.VERSION] == saving.VERSION


def test_an_example_is_named_and_only_what_changed_is_spelled_out():
    alarm = link.read("v=1&example=alarm")[0]
    assert link.write(alarm, "why") == "v=3&tab=why&example=alarm"
    moved = replace(alarm, layouts={WHOLE: {**alarm.placed, alarm.graph.nodes[0]: (1, 2)}})
    assert len(link.write(moved)) < 100


def test_a_shared_challenge_does_not_spell_out_its_answer():
    explorer = explore(example("paper-2"), panels=["experiments"])
    explorer.challenge(1)
    work = link.write(document_of(explorer.mec)).split("&")[1].removeprefix("work=")
    keys = json.loads(zlib.decompress(urlsafe_b64decode(work + "==")))
    assert keys["truth"].keys() == {"sealed", "seed"} and keys["challenge"]["truth"] is None


@pytest.mark.parametrize(
    ("fragment", "cause"),
    [
        ("top", "damaged"),
        ("v=4&example=sachs", "version “4”.*newer"),
        ("v=1&example=sachs&example=asia", "damaged"),
        ("v=1&file=graph.txt", "damaged"),
        (f"v=1&example={__file__}", "no example"),
        (PLAIN + "&example=sachs", "damaged"),
        (PLAIN[:30] + "é" + PLAIN[31:], "damaged"),
        (PLAIN[:30] + PLAIN[30:].swapcase(), "damaged"),
        (PLAIN + "AAAA", "damaged"),
        ("v=1&graph=" + packed(json.dumps(__file__).encode()), "damaged"),
        ("v=1&graph=" + packed(b"\xff"), "damaged"),
        ("v=1&graph=" + packed(b"[" * 100_000), "nested"),
        ("v=1&graph=" + packed(json.dumps({"nodes": list(range(20_001))}).encode()), "20,000"),
        ("v=1&example=chain&work=" + packed(b'{"positions": 1}'), '"positions" must be a list'),
        ("v=1&example=chain&work=" + packed(b'{"path": "a.txt"}'), "no key"),
    ],
    ids=range(15),
)
def test_damage_is_named(fragment, cause):
    with pytest.raises(MecvizError, match=cause):
        link.read(fragment)


def test_the_limit_on_size_holds_for_all_that_is_unpacked(monkeypatch):
    monkeypatch.setattr(limits, "LINK", limits.LINK._replace(size=10**6))
    half = packed(b"{" + b" " * 600_000 + b"}")
    assert link.read(f"v=1&work={half}&example=chain")[0].known.count() == 3
    with pytest.raises(MecvizError, match="more than 1 MB"):
        link.read(f"v=1&work={half}&graph={half}")
