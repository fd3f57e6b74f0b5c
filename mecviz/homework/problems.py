"""Draw problems that are alike in difficulty and differ in their answers."""

from dataclasses import replace
from itertools import islice
from random import Random
from string import ascii_lowercase
from typing import NamedTuple

from mecviz.core.cpdag import Numbered
from mecviz.core.diagnosis import class_of
from mecviz.core.explanation import Nodes
from mecviz.core.known import KnownClass
from mecviz.core.lab.interventions import ranking
from mecviz.core.marked import Node, Pair
from mecviz.document.document import Document
from mecviz.document.exercises.solving import terms_of
from mecviz.errors import MecvizError, as_whole_number
from mecviz.public.loading import random_class
from mecviz.public.mec import document_of

NODES = range(6, 10)
MOST_STUDENTS = 500
LARGEST_CLIQUE = 4  # its 24 orders can be gone through by hand
IMPLIED = range(2, 5)
NEIGHBOURS = 3  # pages in a row before each, none of which has its count
DRAWS_OF_KNOWLEDGE = 12  # for each graph


class Answers(NamedTuple):
    """They do not depend on the choice of a clique tree."""

    implied: tuple[Pair, ...]
    k: int
    consistent: tuple[Nodes, ...]
    dags: int
    best: tuple[Node, ...]  # any one of them is right


class Problem(NamedTuple):
    document: Document
    answers: Answers


def problems(students: int, nodes: int, seed: int) -> list[Problem]:
    """Draw a problem for each student. With more students, the first problems stay the same."""
    if as_whole_number(students, "The number of students", 1) > MOST_STUDENTS:
        raise MecvizError(f"There can be up to {MOST_STUDENTS} students, not {students:,}.")
    if nodes not in NODES:
        raise MecvizError(f"A problem to solve by hand has {NODES[0]} to {NODES[-1]} nodes, not {nodes}.")
    random = Random(f"problems {seed}")
    found: list[Problem] = []
    while len(found) < students:
        graph, truth = _graph(nodes, random)
        draws = (graph.assuming(random.sample(truth, nodes // 2)) for _ in range(DRAWS_OF_KNOWLEDGE))
        candidates = (Problem(Document(known), _answers(known)) for known in draws if _is_fair(known))
        found += islice((problem for problem in candidates if _is_new(problem.answers, found)), 1)
    return [
        problem._replace(document=replace(problem.document, title=f"Problem {number}"))
        for number, problem in enumerate(found, 1)
    ]


def _graph(nodes: int, random: Random) -> tuple[KnownClass, list[Pair]]:
    """Draw a class and one of its DAGs. All have as many cliques, and nearly as many edges."""
    while True:
        drawn = document_of(random_class(nodes, "chordal", 2 / nodes, random.randrange(10**9)))
        sizes = [len(term.clique) for term in terms_of(drawn.known)]
        has_usual_edges = abs(drawn.graph.edge_count - (2 * nodes - 3)) <= 1
        if has_usual_edges and len(sizes) == (nodes + 1) // 2 and max(sizes) == LARGEST_CLIQUE:
            break
    assert drawn.truth
    letters = dict(zip(drawn.graph.nodes, ascii_lowercase, strict=False))  # which no count can be taken for
    truth = [(letters[a], letters[b]) for a, b in drawn.truth.arrows]
    return KnownClass(class_of(Numbered(letters.values(), truth, []))), list(truth)


def _is_fair(known: KnownClass) -> bool:
    """Tell whether each question has something to find, and not too much."""
    fewest = 2 * (len(known.cpdag.nodes) - 3)
    if len(known.implied()) not in IMPLIED or not fewest <= known.count() <= 3 * fewest:
        return False
    terms = terms_of(known)
    return 2 <= sum(term.consistent for term in terms) < len(terms)


def _answers(known: KnownClass) -> Answers:
    rows = ranking(known, "expected", ())
    return Answers(
        tuple(sorted(known.implied(), key=str)),
        known.max_clique_knowledge,
        tuple(term.clique for term in terms_of(known) if term.consistent),
        known.count(),
        tuple(sorted((row.node for row in rows if row.expected == rows[0].expected), key=str)),
    )


def _is_new(answers: Answers, earlier: list[Problem]) -> bool:
    if any(answers.dags == other.answers.dags for other in earlier[-NEIGHBOURS:]):
        return False
    return all(answers.implied != other.answers.implied for other in earlier)
