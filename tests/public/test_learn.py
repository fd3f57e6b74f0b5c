"""`learn`: against every DAG, on the Sachs data, and on data as people have it."""

import io
import json
import pickle
import subprocess
import sys
from functools import cache, partial
from itertools import pairwise
from math import log
from random import Random

import numpy as np
import oracle
import pandas as pd
import pytest
from cases import CORPUS, needs_corpus
from effects.brute_force import parents
from public.linear_data import local_log_likelihood, simulate

from mecviz import MecvizError, example, explore, learn, load, pausing
from mecviz.cli.learn import learn as learn_command
from mecviz.core.data.columns import Data
from mecviz.core.learned.doubt import uncertainty
from mecviz.core.learned.searching import Learning
from mecviz.public.mec import document_of

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

COLLIDER = load("a -> c <- b; c -> d")


@pytest.fixture
def frame():
    return pd.DataFrame(simulate("abcd", COLLIDER.directed, 300))


def chain(size, rows=400):
    return simulate(range(size), pairwise(range(size)), rows)


@cache
def dags_by_parents(n):
    return [(dag, [(v, parents(dag, v)) for v in range(n)]) for dag in oracle.all_dags(n)]


@pytest.mark.parametrize(
    ("n", "tries"), [(2, 10), (3, 20), (4, 25), pytest.param(5, 12, marks=pytest.mark.slow)]
)
def test_no_dag_has_a_better_score(n, tries):
    """With few rows and a hidden common cause, so that the best DAG is seldom the true one."""
    random = Random(n)
    for seed in range(tries):
        rows, penalty = random.choice((30, 60, 400)), random.choice((0.3, 1, 1, 2))
        data = simulate(range(n + 1), oracle.random_dag(random, n + 1), rows, seed)
        del data[n]
        local = cache(partial(local_log_likelihood, data))
        best, _ = max(
            dags_by_parents(n),
            key=lambda row: sum(local(*family) for family in row[1]) - penalty * len(row[0]) * log(rows) / 2,
        )
        mec = learn(data, penalty=penalty)
        assert (list(mec.directed), list(mec.undirected)) == oracle.cpdag(oracle.equivalent_dags(best))


@needs_corpus
def test_the_sachs_baseline():
    raw = pd.read_csv(CORPUS / "data" / "sachs-2005.csv")
    mec = learn(np.log(raw[raw.condition == "cd3cd28"].drop(columns="condition")))
    assert (len(mec.undirected), mec.directed, mec.count()) == (7, (), 54)
    assert set(map(frozenset, mec.undirected)) <= set(map(frozenset, example("sachs").undirected))
    assert mec.effect("Erk", "Akt").causes == 18


@pytest.mark.slow
def test_a_learned_class_says_so_and_has_its_data_and_no_truth(frame):
    mec = learn(frame)
    document = document_of(mec.given("a -> c"))
    assert mec == COLLIDER == pickle.loads(pickle.dumps(mec))
    assert (document.learned[:2], document.truth, document.data.rows) == ((300, False), None, 300)
    assert repr(mec).endswith("learned from 300 rows>")
    assert "learned from 300 rows" in document.note
    assert "<img" in mec._repr_html_() and "was learned from 300 rows" in mec._repr_html_()
    assert COLLIDER._repr_html_() is None
    assert "learned from 300 rows" in str(mec.effect("a", "d"))
    assert document_of(explore(mec).mec).data is document.data


def test_units_offsets_and_the_order_of_columns_do_not_matter(frame):
    assert learn(frame.assign(a=frame.a * 1e-200, b=frame.b * 1e200, c=frame.c + 1e6)) == COLLIDER
    assert learn(frame, ["d", "c", "b", "a"]) == COLLIDER
    assert learn(frame.to_numpy()) == load("X1 -> X3 <- X2; X3 -> X4")
    assert learn(frame, ["d", "a"]).nodes == ("d", "a")


def test_columns_that_are_left_out_and_groups_that_are_pooled_are_named(frame):
    extra = frame.assign(id=range(300), lab=7, blank=np.nan, condition=["x", "y", "z"] * 100)
    with pytest.warns(UserWarning) as caught:
        assert learn(extra) == load("a -> c <- b; c -> d; condition")
    (left_out,) = (str(warning.message) for warning in caught)
    assert left_out == "Left out id (it labels the rows), lab (constant) and blank (empty)."
    assert {warning.filename for warning in caught} == {__file__}
    with pytest.warns(UserWarning, match="pool 3 groups of condition"):
        learn(extra, ["a", "b"])


def test_two_levels_are_a_node(frame):
    assert learn(frame.assign(d=np.where(frame.d > 0, "yes", "no"))) == COLLIDER


def test_incomplete_rows_are_dropped_and_few_rows_are_doubted(frame):
    frame.loc[:9, "b"] = np.nan
    with pytest.warns(UserWarning, match="Dropped 10 of 300 rows for a missing value in b"):
        assert document_of(learn(frame)).learned.rows == 290
    with pytest.warns(UserWarning, match="12 rows are few for 4 columns"):
        learn(frame[-12:])


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda frame: learn(frame[:5]), "4 columns needs 6, and the data has 5"),
        (
            lambda frame: learn(frame[["a"]].assign(b=1)),
            r"two columns of numbers or categories, not 1. Left out b \(constant",
        ),
        (lambda frame: learn(frame, []), "two columns of numbers or categories, not 0"),
        (lambda frame: learn(frame.assign(sum=frame.a + frame.d)), "a, d and sum are collinear"),
        (lambda frame: learn(frame.assign(b=[*frame.b[1:], "oops"])), "“oops”.* leave the column out"),
        (lambda frame: learn(frame, ["a", "z"]), "no column z"),
        (lambda frame: learn(frame, "ab"), "as a list of their titles"),
        (lambda frame: learn(frame, [["a", "b"]]), "as a list of their titles"),
        (lambda frame: learn(frame, penalty=0), "above 0, not 0"),
        (lambda frame: learn(frame, penalty=float("nan")), "above 0, not nan"),
        (lambda frame: learn(frame, penalty="2"), "above 0, not '2'"),
        (lambda frame: learn(chain(101, 10)), "at most 100 columns, and there are 101"),
    ],
)
def test_what_cannot_be_learned_from_is_refused(frame, ask, words):
    with pytest.raises(MecvizError, match=words):
        ask(frame)


@pytest.mark.slow
def test_fifteen_columns_are_searched_exactly_and_sixteen_greedily():
    exact = learn(chain(15, 5000), penalty=2)
    assert (exact.undirected, document_of(exact).learned.greedy) == (tuple(pairwise(range(15))), False)
    arcs = [(0, 2), (1, 2), (3, 4)]
    with pytest.warns(UserWarning, match="by a greedy search"):
        greedy = learn(simulate(range(16), arcs, 2000), penalty=3)
    assert (greedy.directed, greedy.undirected) == (((0, 2), (1, 2)), ((3, 4),))
    assert "learned greedily from 2,000 rows" in repr(greedy)


def test_sixteen_columns_need_no_causal_learn(monkeypatch):
    monkeypatch.setitem(sys.modules, "causallearn.search.ScoreBased.GES", None)
    with pytest.warns(UserWarning, match="by a greedy search"):
        assert learn(chain(16), penalty=2).undirected == tuple(pairwise(range(16)))


@pytest.mark.parametrize(
    ("size", "doubt"), [(9, False), (9, True), pytest.param(16, False, marks=pytest.mark.slow)]
)
def test_a_search_shows_progress_and_goes_on_after_each_pause(monkeypatch, size, doubt):
    def start():
        data = Data.of_numbers({node: list(column) for node, column in chain(size).items()})
        work = uncertainty(data, range(size), ()) if doubt else Learning(data)
        return work, (lambda: work.work_out().dags) if doubt else lambda: work.result().cpdag.undirected

    expected, (work, run) = start()[1](), start()
    clock, seen, found = iter(range(10**9)), [], None
    monkeypatch.setattr(pausing, "monotonic", lambda: next(clock))
    while found is None and len(seen) < 500:
        try:
            with pausing.time_slice(15 if size == 9 and not doubt else 500):
                found = run()
        except pausing.Paused:
            seen.append(work.progress)
    assert (found, work.progress) == (expected, 1)
    assert seen == sorted(seen) and len(set(seen)) > 1


def test_learning_fitting_and_estimating_need_no_numpy(frame):
    program = """
import json, sys
sys.modules.update(dict.fromkeys(["numpy", "scipy", "matplotlib", "PIL"]))
import mecviz
data = json.load(sys.stdin)
mec = mecviz.learn(data)
fit = mec.fit(data)
print(json.dumps([mec.directed, fit.log_likelihood, mec.effect("c", "d", data=data).cases[0].estimate]))
str(fit), fit.stability(2), str(mec.doubt()), mec.effect('c', 'd').paragraph()
"""
    given = json.dumps(frame.to_dict("list"))
    run = subprocess.run([sys.executable, "-c", program], input=given, capture_output=True, text=True)
    assert not run.stderr
    directed, likelihood, estimate = json.loads(run.stdout)
    assert set(map(tuple, directed)) == set(COLLIDER.directed)
    assert likelihood == pytest.approx(COLLIDER.fit(frame).log_likelihood)
    assert estimate == pytest.approx(np.polyfit(frame.c, frame.d, 1)[0])


def test_the_command_prints_what_load_reads_whatever_the_code_pages(frame, tmp_path, monkeypatch, capsys):
    names = {"a": "дождь", "b": "шланг, л/с", "c": "a -> b", "d": "# d"}
    frame = frame.rename(columns=names).assign(alone=np.random.default_rng(1).normal(size=300))
    frame.to_csv(tmp_path / "data.csv", index=False, encoding="cp1251")
    monkeypatch.setattr(sys, "stdout", pipe := io.TextIOWrapper(io.BytesIO(), "cp1252"))
    assert learn_command([str(tmp_path / "data.csv"), "--encoding", "cp1251"]) == 0
    (tmp_path / "class.txt").write_bytes(pipe.buffer.getvalue())
    assert load(tmp_path / "class.txt") == learn(frame)
    assert "learned from 300 rows" in capsys.readouterr().err


def test_the_command_takes_columns_and_a_penalty(frame, tmp_path, capsys):
    frame.to_csv(tmp_path / "data.csv", index=False)
    assert learn_command([str(tmp_path / "data.csv"), "--columns", "c", "d", "--penalty", "1000"]) == 0
    assert load(capsys.readouterr().out) == load("c; d;")
