"""Learning under knowledge, and `MEC.doubt`: against every DAG, and on public data."""

import warnings
from collections import defaultdict
from itertools import permutations
from random import Random

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from cases import CORPUS, needs_corpus
from learning import all_dags

from mecviz import MecvizError, learn, load
from mecviz.cli.learn import learn as learn_command

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
DATA = CORPUS / "data"


def weak_fork(rows=150):
    """Soil feeds roots and leaves, so weakly that the best class is not the true one."""
    soil, *noise = np.random.default_rng(5).normal(size=(3, rows))
    return pd.DataFrame({"soil": soil, "roots": 0.3 * soil + noise[0], "leaves": 0.2 * soil + noise[1]})


def knowing(seed, size, kind):
    """A case whose knowledge has tiers too, and what `learn` makes of it."""
    case, random = all_dags.random_case(seed, size, kind), Random(seed)
    order = list(nx.topological_sort(nx.DiGraph([*case["required"], *((v, size) for v in range(size))])))[:-1]
    cut = random.randrange(size)
    tiers = [order[:cut], order[cut:]] if cut else None
    mec = learn(
        dict(enumerate(case["columns"])),
        penalty=case["penalty"],
        categories=list(case["categories"]),
        knowledge=case["required"],
        forbidden=case["forbidden"],
        tiers=tiers,
    )
    case["forbidden"] += [(late, early) for early in order[:cut] for late in order[cut:]]
    return case, mec


@pytest.mark.parametrize("kind", all_dags.KINDS)
@pytest.mark.parametrize(("size", "tries"), [(4, 5), pytest.param(5, 2, marks=pytest.mark.slow)])
def test_probabilities_agree_with_brute_force_under_random_knowledge(size, tries, kind):
    for seed in range(tries):
        case, mec = knowing(seed, size, kind)
        chances, doubt = all_dags.probabilities(case), mec.doubt()
        classes = defaultdict(dict)
        for dag, chance in chances.items():
            if chance:
                classes[all_dags.class_of(dag, None)][dag] = chance

        bics = all_dags.bics(case, all_dags.terms_for(case)[0])
        assert bics[frozenset(next(mec.dags()).edges)] == pytest.approx(max(bics.values()))
        for probability, value in [(doubt.probability, mec), *doubt.rivals]:
            dags = {frozenset(dag.edges) for dag in value.dags()}
            members = classes[all_dags.class_of(next(iter(dags)), None)]
            assert dags == set(members) and probability == pytest.approx(sum(members.values()), abs=1e-6)
        assert doubt.rivals[0][0] == pytest.approx(max(sum(each.values()) for each in classes.values()))

        likely = {dag: chance for dag, chance in chances.items() if chance > 1e-7}
        paths = {dag: set(nx.transitive_closure_dag(nx.DiGraph(list(dag))).edges) for dag in likely}
        for pair in permutations(range(size), 2):
            assert doubt.arrow(*pair) == pytest.approx(sum(likely[d] for d in likely if pair in d), abs=0.06)
            assert doubt.affects(*pair) == pytest.approx(
                sum(likely[d] for d in likely if pair in paths[d]), abs=0.06
            )


def test_a_near_tie_gets_no_verdict_until_the_knowledge_settles_it():
    mec = learn(weak_fork())
    words = str(mec.effect("soil", "roots"))
    assert words.startswith("These rows cannot settle it") and "An experiment that sets soil" in words
    assert "only if the learned class is right" in str(mec.plan())
    ordered = learn(weak_fork(600), tiers=[["soil"], ["roots", "leaves"]])
    assert str(ordered.effect("soil", "roots")).startswith("Yes, under your tiers: over 99%.")
    assert str(ordered.effect("roots", "soil")).startswith("No, under your tiers: 0%.")


def test_without_its_rows_a_learned_class_speaks_of_itself(tmp_path):
    rows = weak_fork(600)
    mec = learn(rows, tiers=[["soil"], ["roots", "leaves"]])
    mec.save(tmp_path / "work.json")
    again = load(tmp_path / "work.json")
    assert str(again.effect("soil", "roots")).startswith("In the class that fitted best")
    with pytest.raises(MecvizError, match="saved work never holds them"):
        again.doubt()
    assert again.doubt(rows).probability == mec.doubt().probability


def test_a_made_up_step_does_not_steer_and_a_recorded_one_does():
    mec = learn(weak_fork(600))
    made_up = mec.intervene("soil", mec.sample(1, seed=0)[0])
    assert made_up.count() == 1 and made_up.doubt().arrow("soil", "roots") == mec.doubt().arrow(
        "soil", "roots"
    )
    assert mec.record("soil", ["roots", "leaves"]).doubt().arrow("roots", "soil") == 0


def test_categories_are_nodes_and_codes_get_a_warning():
    random = np.random.default_rng(0)
    site = random.integers(0, 3, 1000)
    length, mass = np.array([0.0, 2.0, -1.0])[site] + random.normal(size=(2, 1000))
    codes = pd.DataFrame({"site": site, "length": length, "mass": mass})
    named = codes.assign(site=np.array(["bay", "reef", "pier"])[site])
    assert learn(named) == learn(codes, categories=["site"]) == load("length -- site -- mass")
    with pytest.warns(UserWarning, match="site holds just a few whole numbers"):
        assert len(learn(codes).undirected) == 3


def test_rows_of_experiments_direct_edges_as_recorded_steps():
    random, arm = np.random.default_rng(0), np.repeat(["", "b", "c"], [600, 200, 200])
    a = random.normal(size=1000)
    b, c = (np.where(arm == node, 4, 0.8 * a + random.normal(size=1000)) for node in "bc")
    mec = learn(pd.DataFrame({"a": a, "b": b, "c": c, "set": arm}), targets="set")
    assert [set(dag.edges) for dag in mec.dags()] == [{("a", "b"), ("a", "c")}]
    assert [(step.origin, step.targets) for step in mec.steps] == [("recorded", ("b",)), ("recorded", ("c",))]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"knowledge": "soil -> roots -> leaves -> soil"}, "make a cycle"),
        ({"knowledge": "soil -> roots", "tiers": [["roots"], ["soil"]]}, "both required and ruled out"),
        ({"categories": ["clay"]}, "no column clay"),
        ({"targets": "arm"}, "no column arm"),
        ({"targets": ["soil"]}, "title of one column"),
    ],
)
def test_options_that_cannot_hold_are_refused(options, words):
    with pytest.raises(MecvizError, match=words):
        learn(weak_fork(), **options)


def test_a_paragraph_has_what_a_paper_needs():
    rows = weak_fork(600)
    paragraph = learn(rows, tiers=[["soil"], ["roots", "leaves"]]).effect("soil", "roots").paragraph()
    slope = np.polyfit(rows.soil, rows.roots, 1)[0]
    for words in (
        "600 rows, on 3 variables: soil, roots and leaves",
        "(1) soil, (2) roots and leaves",
        "by the BIC",
        "the probability that soil affects roots is over 99%",
        f"changes roots by {slope:.3g}",
        "takes the class as given",
        "no hidden common cause",
    ):
        assert words in paragraph


def test_the_command_passes_its_knowledge_and_its_choices_on(tmp_path, capsys):
    rows = weak_fork(600)
    rows.to_csv(tmp_path / "pots.csv", index=False)
    assert (
        learn_command([str(tmp_path / "pots.csv"), "--tiers", "soil < roots leaves", "--penalty", "1.5"]) == 0
    )
    (tmp_path / "class.txt").write_text(capsys.readouterr().out, encoding="utf-8")
    mec, direct = (
        load(tmp_path / "class.txt"),
        learn(rows, penalty=1.5, tiers=[["soil"], ["roots", "leaves"]]),
    )
    assert mec == direct and mec.steps == direct.steps
    assert mec.doubt(tmp_path / "pots.csv").probability == pytest.approx(direct.doubt().probability)


def size_of(mec):
    return len(mec.directed) + len(mec.undirected), mec.count()


@needs_corpus
@pytest.mark.slow
def test_quitting_smoking_and_weight():
    rows, codes = pd.read_csv(DATA / "nhefs.csv"), ["education", "exercise", "active"]
    assert learn(rows, categories=codes).doubt().affects("qsmk", "wt82_71") == pytest.approx(0.59, abs=0.05)
    titles = list(rows)
    mec = learn(rows, categories=codes, tiers=[titles[:3], titles[3:9], ["qsmk"], ["wt82_71"]])
    assert size_of(mec) == (23, 1) and mec.doubt().affects("qsmk", "wt82_71") > 0.99
    assert mec.effect("qsmk", "wt82_71", data=rows).cases[0].estimate == pytest.approx(3.3, abs=0.2)


@needs_corpus
@pytest.mark.slow
def test_the_weight_of_cars():
    def under(*tiers):
        return learn(DATA / "auto-mpg.csv", categories=["origin"], tiers=tiers or None)

    mec = under()
    assert size_of(mec) == (16, 10)
    assert [(round(p, 3), rival.count()) for p, rival in mec.doubt().rivals[:2]] == [(0.134, 10), (0.074, 36)]
    first, last = ["origin", "modelyear"], ["mpg", "acceleration"]
    between = [node for node in mec.nodes if node not in first + last]
    stages = [mec, under(first, between + last), under(first, between, last)]
    assert [each.doubt().affects("weight", "mpg") for each in stages] == pytest.approx(
        [0.91, 0.52, 1], abs=0.04
    )
    assert not stages[1].effect("weight", "mpg").causes and size_of(stages[2]) == (16, 2)


@needs_corpus
@pytest.mark.slow
def test_public_tables_of_categories_and_experiments():
    assert size_of(learn(DATA / "learning.test.csv")) == (5, 2)
    assert size_of(learn(DATA / "clgaussian.test.csv")) == (10, 1)
    assert learn(DATA / "lizards.csv") == load("Diameter -- Species -- Height")
    mec = learn(DATA / "gmInt.csv", targets="set")
    assert mec.count() == 2 and mec.doubt().probability == pytest.approx(0.60, abs=0.01)
    rows = pd.read_csv(DATA / "gmInt.csv")
    doubt = learn(rows[rows["set"].isna()].drop(columns="set")).doubt()
    assert (doubt.probability, doubt.rivals[0][0]) == pytest.approx((0.10, 0.30), abs=0.01)


@needs_corpus
@pytest.mark.slow
def test_the_sachs_reagents_are_no_clean_experiments():
    rows = pd.read_csv(DATA / "sachs-2005.csv")
    reagents = {"cd3cd28": "", "cd3cd28+u0126": "Mek", "cd3cd28+g0076": "PKC", "cd3cd28+aktinhib": "Akt"}
    rows = rows[rows.condition.isin(reagents)]
    table = np.log(rows.drop(columns="condition")).assign(set=rows.condition.map(reagents))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        mec = learn(table, targets="set")
    assert any("Do not trust" in str(warning.message) for warning in caught)
    effect = mec.effect("Mek", "Erk")
    assert str(effect).startswith("These rows do not fit the model") and "do not fit" in repr(effect)
    assert all("Do not trust" in words for words in (str(effect), effect.paragraph(), str(mec.doubt())))
