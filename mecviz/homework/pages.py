"""Write the problems and their key as pages to print, and the answers as a table."""

import csv
from collections.abc import Iterable, Sequence
from importlib.resources import files
from io import StringIO
from typing import Any

import segno
from markupsafe import Markup

from mecviz.app.guide.pictures.prose import unbroken
from mecviz.app.runtime.html import cells, h, joined, table
from mecviz.core.lab.interventions import outcomes_of, ranking
from mecviz.document.document import Document, Predict
from mecviz.document.exercises.setting import exercise_link, with_exercise
from mecviz.document.exercises.solving import solve, terms_of
from mecviz.document.outputs import subject_of
from mecviz.figures.export import figure
from mecviz.figures.palette import LIGHT
from mecviz.figures.sheets.sheet import PAGE_PAPER
from mecviz.figures.sheets.svg import inline_svg
from mecviz.homework.problems import Answers, Problem
from mecviz.text import arrow, braces, listed

INTRODUCTION = (
    "The lines stand for a Markov equivalence class. A DAG of the class points each line, with no circle "
    "and no collider (v-structure) x → y ← z in which x and z are unjoined. Your background knowledge K is "
    "the thick arrows: "
)
QUESTIONS = (
    ("Implied arrows", "Which other lines point the same way in every DAG that agrees with K? Draw them in."),
    (
        "The parameter k",
        "In each maximal clique, count the nodes that touch an arrow of K that lies inside that clique. "
        "What is the largest such count, k?",
    ),
    (
        "K-consistent cliques",
        "List the maximal cliques. Putting one first forces arrows that lead away from it. Which cliques are "
        "K-consistent, and force none against K?",
    ),
    ("The count", "How many DAGs agree with K? Show your sum."),
    (
        "The best experiment",
        "Setting a node shows which way each line at it points. Which node leaves the fewest DAGs on "
        "average, if all that agree with K are equally likely? If several tie, name one.",
    ),
)
CHECK = "Check your count, then explore the graph for the rest."


def sheets(problems: Sequence[Problem], site: str | None) -> str:
    """Write a page for each student. Its figure has what was said, and nothing that follows from it."""
    return _html("Problems", (_sheet(problem.document, site) for problem in problems))


def key(problems: Sequence[Problem], source: str) -> str:
    return _html("Key", (_worked(document, answers, source) for document, answers in problems))


def answer_table(problems: Sequence[Problem]) -> str:
    """Write a CSV in plain ASCII, which any spreadsheet opens."""
    text = StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(
        ["problem", "edges", "knowledge", "implied", "k", "consistent cliques", "count", "best experiment"]
    )
    for number, (document, (implied, k, consistent, dags, best)) in enumerate(problems, 1):
        known = document.known
        graphs = [("--", known.cpdag.undirected), ("->", known.knowledge), ("->", implied)]
        written = ("; ".join(f"{a} {link} {b}" for a, b in pairs) for link, pairs in graphs)
        cliques = "; ".join(" ".join(map(str, clique)) for clique in consistent)
        writer.writerow([number, *written, k, cliques, dags, " or ".join(map(str, best))])
    return text.getvalue()


def _sheet(document: Document, site: str | None) -> Markup:
    given = listed(map(arrow, document.known.knowledge))
    questions = (h("li", h("b", f"{title}. "), words) for title, words in QUESTIONS)
    return h(
        "section",
        h("header", h("h1", document.title), h("p.name", "Name")),
        h("p", INTRODUCTION, h("b", given), "."),
        _figure(document, "knowledge", f"The graph, with the arrows {given}"),
        h("ol.to-answer", questions),
        site and h("footer", _check(document, site)),
    )


def _check(document: Document, site: str) -> Markup:
    address = exercise_link(with_exercise(document, CHECK, "count"), site)
    code = Markup(segno.make_qr(address, error="L").svg_inline(omitsize=True))
    return h(
        "a", h("span", "When you have finished, scan or click this to check your work."), code, href=address
    )


def _worked(document: Document, answers: Answers, source: str) -> Markup:
    known = document.known
    touched = (
        f"{len({node for pair in known.knowledge if set(pair) <= set(term.clique) for node in pair})} in "
        f"{braces(term.clique)}"
        for term in terms_of(known)
    )
    rows = ranking(known, "expected", ())
    averages = table(
        ["Set", *(row.node for row in rows)],
        h("tr", cells("DAGs left on average", *(f"{float(row.expected or 0):.2f}" for row in rows))),
    )
    sizes = sorted(outcomes_of(known, known.cpdag.vertex(answers.best[0])).values(), reverse=True)
    piles = (
        f"Setting {answers.best[0]} sorts the DAGs into piles of {listed(sizes, len(sizes))}. The average "
        f"is the sum of their squares, {sum(size * size for size in sizes)}, over {answers.dags}."
    )
    tree = "Another clique tree gives other terms, and the same sum."
    parts: list[tuple[str, Any]] = [
        (listed(map(arrow, answers.implied)), _reasons(document, "implied")),
        (f"k = {answers.k}", h("p", f"K touches {listed(touched)}.")),
        (
            listed(map(braces, answers.consistent)),
            _reasons(document, "consistent"),
        ),
        (f"{answers.dags} DAGs", [h("p", tree), _figure(document, "tree", "The clique tree, with its sum")]),
        (listed(answers.best, len(answers.best), "or"), [h("p", piles), averages]),
    ]
    worked = (
        h("li", h("b", f"{title}: "), h("mark", answer), why)
        for (title, _), (answer, why) in zip(QUESTIONS, parts, strict=True)
    )
    return h(
        "section.key",
        h("header", h("h1", f"{document.title}: key"), h("small", source)),
        _figure(document, "graph", "The graph, with its implied arrows"),
        h("ol", worked),
    )


def _reasons(document: Document, predict: Predict) -> Markup:
    """Give an exercise's reasons, less the first, which is the rule that the question has stated."""
    return h("p", unbroken(" ".join(solve(document, predict).reasons[1:])))


def _figure(document: Document, kind: str, name: str) -> Markup:
    svg = inline_svg(figure(subject_of(document), kind, PAGE_PAPER))
    return h("figure", Markup(svg), classes=kind, role="img", aria_label=name)


def _html(title: str, pages: Iterable[Markup]) -> str:
    colours = " ".join(f"--mv-{role}: {colour};" for role, colour in LIGHT.items())
    styles = (files("mecviz.homework") / "pages.css").read_text(encoding="utf-8")
    head = joined(
        Markup('<meta charset="utf-8">'),
        h("title", title),
        h("style", Markup(f":root {{ {colours} }}\n{styles}")),
    )
    return f"<!doctype html>\n{h('html', h('head', head), h('body', h('main', pages)), lang='en')}\n"
