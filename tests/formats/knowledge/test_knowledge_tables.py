"""Knowledge that forbids, and knowledge as a console prints it."""

import warnings

import networkx as nx
import pandas as pd
import pytest

from mecviz import MecvizError, load
from mecviz.formats.knowledge import batch
from mecviz.formats.source import Upload

MEC = load("a -- b -- c -- a")
ARROWS = {("a", "b"), ("c", "b")}
BLACKLIST = pd.DataFrame({"from": ["b", "b"], "to": ["a", "c"]})


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "options",
    [
        {"knowledge": "from,to,type\na,b,Required\nb,c,FORBIDDEN"},
        {"knowledge": "from,to,type\na,b,Required edge\nb,c,forbidden_edge"},
        {"knowledge": "list,from,to\nwhitelist,a,b\nblacklist,b,c"},
        {"knowledge": "from,to,mark,rule\nb,a,<-,required\nc,b,<-,forbidden"},
        {"knowledge": "from,to,mark\na,b,->\nb,c,!->"},
        {"knowledge": "from,to,required,forbidden\na,b,TRUE,FALSE\nb,c,,1"},
        {"knowledge": BLACKLIST.assign(forbidden=True)},
        {"knowledge": "[('a', 'b'), ('c', 'b')]"},
        {"knowledge": "1. a -> b.\n2. b !-> c."},
        {"knowledge": '> wl\n     from to \n[1,] "a"  "b"\n[2,] "c"  "b"'},
        {"knowledge": '/knowledge\nforbiddirect\n"a" "b"\nb c\nrequiredirect\na "b"'},
        {"forbidden": BLACKLIST},
        {"forbidden": BLACKLIST.to_numpy()},
        {"forbidden": str(BLACKLIST)},
        {"forbidden": "['b -> a', 'b -> c']"},
        {"forbidden": Upload("blacklist.csv", BLACKLIST.to_csv().encode())},
        {"forbidden": Upload("blacklist.txt", b"a <- b -> c")},
    ],
)
def test_the_same_knowledge(options):
    assert set(MEC.given(**options).knowledge) == ARROWS


def test_a_blacklist_in_a_file(tmp_path):
    BLACKLIST.to_csv(path := tmp_path / "blacklist.csv")
    assert set(MEC.given(forbidden=path).knowledge) == set(MEC.given(forbidden=str(path)).knowledge) == ARROWS
    with pytest.warns(UserWarning, match="says “blacklist”, but its arrows were taken as required"):
        MEC.given(path)


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("# forbidden\na -> b", "taken as required"),
        ("forbidden_edges = [('a', 'b')]", "taken as required"),
        ("from,to,constraint\na,b,never", "“constraint”, which is not read"),
        ("bl = [('a', 'b')]", "taken as required"),
        ("from,to,edge_type\na,b,absent", "“edge_type”, which is not read"),
        ("from,to,include\na,b,FALSE", "“include” is not read"),
        ("from,to,direction\na,b,reverse", "“direction” is not read"),
        ("from,to,mark,rule\na,b,--,forbidden", "give no direction"),
        ("from,to,required\na,b,FALSE", "neither require nor forbid"),
    ],
)
def test_what_may_have_been_meant_otherwise(text, doubt):
    with pytest.warns(UserWarning, match=doubt):
        MEC.given(text)


def test_a_blacklists_row_of_weight_zero_forbids_nothing():
    with pytest.warns(UserWarning, match="neither require nor forbid"):
        assert set(MEC.given(forbidden="from,to,weight\nb,a,1\nb,c,1\na,c,0").knowledge) == ARROWS


@pytest.mark.parametrize("row", ["a b\n", "x y\n"])
def test_a_long_file_can_be_stopped_at_each_statement(row, monkeypatch):
    checkpoints = []
    monkeypatch.setattr(batch, "checkpoint", lambda: checkpoints.append(None))
    with warnings.catch_warnings(action="ignore"):
        MEC.given("forbiddirect\n" + row * 50)
    assert len(checkpoints) >= 50


def test_in_tetrad_only_a_later_requirement_lifts_a_prohibition():
    with pytest.warns(UserWarning, match="both directions"):
        assert MEC.given("requiredirect\na b\nforbiddirect\na b").count() == 0


def test_tetrads_quoted_names_may_have_spaces():
    mec = load('"heart rate" -- blood.pressure')
    assert mec.given('requiredirect\n"heart rate" "blood pressure" // a note').count() == 1


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"knowledge": "from,to,type\na,b,required\nb,c,maybe"}, "Line 3: “maybe” is neither"),
        ({"knowledge": "from,to,forbidden\na,b,x"}, "Line 2: under required and forbidden"),
        ({"knowledge": Upload("k", b"a -> b), (c -> b")}, "stray"),
        ({"knowledge": Upload("k", b"a -> b\n...")}, "cut short"),
        ({"knowledge": [{"a", "b"}]}, "has no direction"),
        ({"forbidden": pd.DataFrame({"x": ["a"], "y": ["b"]})}, "columns from and to"),
        ({"forbidden": "forbiddirect\na b"}, "Give it as the knowledge"),
        ({"knowledge": nx.Graph([("a", "b")]).edges}, "have no direction"),
        ({"knowledge": {("a", "b"): False}}, "values are not read"),
        ({"knowledge": "tiers = [['a', 'b'], ['c', 'd']]"}, "lists tiers"),
        ({"forbidden": "a < b"}, "Give them as the knowledge"),
        ({"tiers": BLACKLIST}, "not a data frame"),
    ],
)
def test_errors_name_their_cause(options, cause):
    with pytest.raises(MecvizError, match=cause):
        MEC.given(**options)
