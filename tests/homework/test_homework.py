"""`mecviz problems`: its keys agree with brute force, and its sheets give none of them away."""

import csv
import re
from fractions import Fraction
from html import unescape
from itertools import pairwise

import networkx as nx
import oracle
import pytest
from page import send, text

import mecviz
from mecviz.cli import main
from mecviz.homework.problems import NODES, problems

pytestmark = pytest.mark.slow
SITE = "https://example.org/class/"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("homework") / "week 3"
    assert (
        main(["problems", str(folder), "--students", "30", "--nodes", "7", "--seed", "0", "--site", SITE])
        == 0
    )
    return folder


def rows(folder):
    with (folder / "answers.csv").open(encoding="ascii") as file:
        return list(csv.DictReader(file))


def pages(folder, name):
    found = re.findall("<section.*?</section>", (folder / name).read_text(encoding="utf-8"), re.DOTALL)
    return [page.replace("\N{NO-BREAK SPACE}", " ") for page in found]


def pairs(cell):
    return {tuple(re.split(" -[->] ", pair)) for pair in cell.split("; ")}


def by_brute_force(row):
    """The five answers, from nothing but the row's graph and knowledge."""
    edges, knowledge = pairs(row["edges"]), pairs(row["knowledge"])
    graph = nx.Graph(edges)
    dags = oracle.extensions([], edges)
    left = oracle.agreeing(dags, knowledge)
    cliques = list(map(frozenset, nx.find_cliques(graph)))
    average = {
        node: Fraction(sum(size**2 for size in oracle.outcomes(left, node).values()), len(left))
        for node in graph
    }
    return (
        frozenset.intersection(*left) - knowledge,
        max(len({node for pair in knowledge if clique >= set(pair) for node in pair}) for clique in cliques),
        {clique for clique in cliques if oracle.is_consistent(dags, clique, knowledge)},
        len(left),
        {node for node in graph if average[node] == min(average.values())},
    )


def test_the_keys_of_30_problems_agree_with_brute_force(folder):
    assert len(rows(folder)) == 30
    for row, page in zip(rows(folder), pages(folder, "key.html"), strict=True):
        in_table = (
            pairs(row["implied"]),
            int(row["k"]),
            {frozenset(clique.split()) for clique in row["consistent cliques"].split("; ")},
            int(row["count"]),
            set(row["best experiment"].split(" or ")),
        )
        implied, k, consistent, count, best = re.findall("<mark>(.*?)</mark>", page)
        on_page = (
            set(re.findall(r"(\w) → (\w)", implied)),
            int(k.removeprefix("k = ")),
            {frozenset(clique.split(", ")) for clique in re.findall(r"\{(.*?)\}", consistent)},
            int(count.removesuffix(" DAGs")),
            set(re.findall(r"\b\w\b", best)),
        )
        assert in_table == on_page == by_brute_force(row)


def test_a_sheet_draws_its_own_problem_and_nothing_that_follows(folder):
    for row, page in zip(rows(folder), pages(folder, "problems.html"), strict=True):
        assert f"<h1>Problem {row['problem']}</h1>" in page and "seed" not in page
        assert set(re.findall(r"\b([a-j]) → ([a-j])\b", page)) == pairs(row["knowledge"])
        assert "--mv-assumed" in page and "--mv-implied" not in page and "--mv-clique" not in page


def test_a_sheets_link_checks_that_problem(folder):
    explorer = mecviz.explore()
    for row, page in list(zip(rows(folder), pages(folder, "problems.html"), strict=True))[::6]:
        site, _, fragment = unescape(re.search('href="(.*?)"', page)[1]).partition("#")
        send(explorer, "follow_link", fragment, True)
        assert site == SITE and set(explorer.mec.undirected) == pairs(row["edges"]) and not explorer.mec.truth
        send(explorer, "commit_guess", {"guess": row["count"]})
        assert "✓ Right." in text(explorer, "panel")


@pytest.mark.parametrize("nodes", NODES)
def test_problems_are_alike_and_their_answers_differ(nodes):
    drawn = problems(8, nodes, 1)
    graphs = [nx.Graph(problem.document.known.cpdag.undirected) for problem in drawn]
    assert len({(len(graph), len(list(nx.find_cliques(graph)))) for graph in graphs}) == 1
    answers = [problem.answers for problem in drawn]
    assert max(each.dags for each in answers) <= 3 * min(each.dags for each in answers)
    assert len({each.implied for each in answers}) == 8
    assert all(one.dags != other.dags for one, other in pairwise(answers))


def test_a_seed_keeps_its_problems_when_students_are_added():
    few, more, other = ([p.answers for p in problems(n, 7, seed)] for n, seed in ((3, 5), (5, 5), (3, 6)))
    assert few == more[:3] != other


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--students", "0"], "number of students"),
        (["--students", "501"], "up to 500"),
        (["--nodes", "40"], "6 to 9 nodes"),
        (["--site", "example.org"], "whole address"),
    ],
)
def test_bad_options_write_nothing(tmp_path, capsys, words, cause):
    assert main(["problems", str(tmp_path / "new"), *words]) == 1
    assert cause in capsys.readouterr().err and not (tmp_path / "new").exists()


def test_marks_are_never_written_over(tmp_path, capsys):
    (tmp_path / "answers.csv").write_text("marks")
    assert main(["problems", str(tmp_path)]) == 1 and "answers.csv already" in capsys.readouterr().err
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("answers.csv", "marks")]
