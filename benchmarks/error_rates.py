"""How often intervals, tests and warnings are wrong, on seeded tables whose truth is known."""

import warnings
from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from statistics import fmean
from typing import Any

import numpy as np
from numpy.random import Generator

import mecviz
from benchmarks.measure import Row, ratio, seconds
from mecviz.core.data.dependence import dependence_warnings
from mecviz.formats.measurements.reading import read_data

Table = dict[str, Any]
Trial = Callable[[Generator], bool]

RUNS = 200


def run(runs: int = RUNS) -> list[Row]:
    def rate(trial: Trial) -> float:
        random = np.random.default_rng(0)
        return 100 * fmean(trial(random) for _ in range(runs))

    with warnings.catch_warnings(action="ignore"):
        rows = [
            Row(measure, rate(trial), limit, "%", at_least)
            for part in (_intervals, _claims, _weighings, _dependence)
            for measure, trial, limit, at_least in part()
        ]
    growth = ratio(partial(_time_of_a_claim, 200), partial(_time_of_a_claim, 40), 3)
    return [*rows, Row("A claim's time on a chain of 200 nodes, against one of 40", growth, 1.3)]


Measures = Iterator[tuple[str, Trial, float, bool]]  # words, the trial, the target, and whether it is a floor


def _intervals() -> Measures:
    mec = mecviz.load("x -> y", keep_arrows=True)

    def covers(table: Callable[[Generator], Table], random: Generator) -> bool:
        low, high = mec.effect("x", "y", data=table(random)).cases[0].interval or (0, 0)
        return bool(low <= 0.3 <= high)

    def yes_or_no(random: Generator) -> Table:
        x = random.random(500) < 0.1
        return {"x": x, "y": random.random(500) < 0.05 + 0.3 * x}

    def arms(rows: int, treated: float, noise: float, random: Generator) -> Table:
        x = np.arange(rows) < treated * rows
        return {"x": x, "y": 0.3 * x + random.normal(size=rows) * np.where(x, noise, 1)}

    def fan(rows: int, random: Generator) -> Table:
        x, noise = random.normal(size=(2, rows))
        return {"x": x, "y": 0.3 * x + noise * (0.3 + abs(x))}

    def equal(random: Generator) -> Table:
        x, noise = random.normal(size=(2, 200))
        return {"x": x, "y": 0.3 * x + noise}

    tables: dict[str, Callable[[Generator], Table]] = {
        "a yes/no outcome, with 10% of 500 rows treated": yes_or_no,
        "three times the noise in the treated 10% of 500 rows": partial(arms, 500, 0.1, 3),
        "twice the noise in the treated 20% of 60 rows": partial(arms, 60, 0.2, 2),
        "noise that grows with x, in 300 rows": partial(fan, 300),
        "noise that grows with x, in 50 rows": partial(fan, 50),
        "equal noise": equal,
    }
    for words, table in tables.items():
        yield f"95% intervals that cover, with {words}", partial(covers, table), 90, True
    yield (
        "Intervals that stay classical, with equal noise",
        lambda random: "HC3" not in str(mec.effect("x", "y", data=equal(random))),
        95,
        True,
    )


def _claims() -> Measures:
    apart, fork = mecviz.load("; ".join("abcdefghij")), mecviz.load("a -- z -- b")
    words = np.array(list("pqrs"))

    def rare(random: Generator) -> Table:
        return {str(node): random.random(300) < 0.02 for node in apart.nodes}

    def rare_levels(random: Generator) -> Table:
        return {node: random.choice(words, 300, p=[0.6, 0.36, 0.02, 0.02]) for node in "abcde"}

    def rare_and_skewed(random: Generator) -> Table:
        return rare(random) | {"a": random.lognormal(size=300)}

    def rare_cause(random: Generator) -> Table:
        z = random.random(1000) < 0.05
        return {"z": z} | {node: random.random(1000) < np.where(z, 0.5, 0.01) for node in "ab"}

    def numeric_cause(random: Generator) -> Table:
        z = random.normal(size=1000)
        return {"z": z} | {node: random.logistic(size=1000) < 1.5 * z - 4 for node in "ab"}

    def categories(random: Generator) -> Table:
        z = random.integers(0, 3, 500)
        copies = (np.where(random.random(500) < 0.5, z, random.integers(0, 4, 500)) for _ in "ab")
        return {node: words[codes] for node, codes in zip("zab", (z, *copies), strict=True)}

    def linked(random: Generator) -> Table:
        table = rare(random)
        return table | {"b": np.where(table["a"], random.random(300) < 0.8, table["b"])}

    def rejects(mec: mecviz.MEC, table: Callable[[Generator], Table], random: Generator) -> bool:
        return bool(mec.fit(table(random)).rejected)

    for about, mec, table in [
        ("ten yes/no columns of 2%", apart, rare),
        ("five categories with levels of 2%", apart, rare_levels),
        ("rare yes/no columns beside a skewed number", apart, rare_and_skewed),
        ("two rare effects of a rare cause", fork, rare_cause),
        ("two rare effects of a number", fork, numeric_cause),
        ("two categories given a third", fork, categories),
    ]:
        yield f"True classes rejected at 1%, with {about}", partial(rejects, mec, table), 2.5, False
    yield (
        "Classes rejected that miss a link between two columns of 2%",
        partial(rejects, apart, linked),
        70,
        True,
    )


def _weighings() -> Measures:
    mec = mecviz.load("a -- b -- c -- a")
    experiments: dict[str, Callable[[Any, Generator], Any]] = {
        "set": lambda b, random: np.ones_like(b),
        "randomised": lambda b, random: random.normal(size=len(b)),
        "shifted": lambda b, random: b + 1,
        "jolted": lambda b, random: b + random.normal(size=len(b)),
    }

    def is_confidently_wrong(before: int, after: int, noise: float, done: str, random: Generator) -> bool:
        order = ["abc"[i] for i in random.permutation(3)]
        weights = random.choice([-1, 1], (3, 3)) * random.uniform(0.6, 1.1, (3, 3))

        def table(rows: int, experiment: Callable[[Any, Generator], Any]) -> Table:
            columns: Table = {}
            for own, node in zip(weights, order, strict=True):
                value = random.normal(size=rows) * (noise if columns else 1)
                value += sum(weight * column for weight, column in zip(own, columns.values(), strict=False))
                columns[node] = experiment(value, random) if node == "b" else value
            return columns

        chances = mec.weigh("b", table(before, lambda b, random: b), table(after, experiments[done]))
        truth = frozenset(order[: order.index("b")])
        return any(chance > 0.95 for parents, chance in chances.items() if parents != truth)

    for before, after, noise, done in [
        (500, 5, 0.02, "set"),
        (500, 10, 0.001, "randomised"),
        (1000, 100, 1, "shifted"),
        (1000, 100, 1, "jolted"),
        (1000, 100, 1, "randomised"),
        (5, 100, 3, "set"),
        (10, 100, 3, "set"),
        (10, 5, 0.02, "set"),
    ]:
        words = (
            f"Wrong outcomes over 95%: target {done}, noise {noise}, {before} rows before and {after} after"
        )
        yield words, partial(is_confidently_wrong, before, after, noise, done), 2.5, False


def _dependence() -> Measures:
    def warns(table: Callable[[Generator], Table], random: Generator) -> bool:
        return bool(dependence_warnings(read_data(table(random)), "abcdef"))

    def series(rows: int, memory: float, random: Generator) -> Table:
        values = random.normal(size=(rows, 2))
        for row in range(1, rows):
            values[row] += memory * values[row - 1]
        return {"a": values[:, 0], "b": values[:, 1]}

    def subjects(count: int, times: int, random: Generator) -> Table:
        who = random.permutation(np.repeat(np.arange(count), times))
        a, b = random.normal(size=(2, count))[:, who] + random.normal(size=(2, count * times))
        return {"mouse": who, "a": a, "b": b}

    def related(random: Generator, rows: int = 300) -> Table:
        age, site = random.integers(20, 70, rows), random.integers(0, 4, rows)
        a = age / 15 + site + random.normal(size=rows)
        b = a**2 / 5 + random.normal(size=rows)
        return {"age": age, "site": site, "a": a, "b": b, "c": b - a + random.normal(size=rows)}

    def in_order(keys: list[str], random: Generator) -> Table:
        table = related(random)
        order = np.lexsort([table[key] for key in reversed(keys)])
        return {title: column[order] for title, column in table.items()}

    dependent: dict[str, Callable[[Generator], Table]] = {
        "two series of 500 rows with autocorrelation 0.95": partial(series, 500, 0.95),
        "two series of 200 rows with autocorrelation 0.5": partial(series, 200, 0.5),
        "two series of 40 rows with autocorrelation 0.9": partial(series, 40, 0.9),
        "40 subjects in 15 shuffled rows each": partial(subjects, 40, 15),
        "100 subjects in 3 shuffled rows each": partial(subjects, 100, 3),
    }
    independent: dict[str, Callable[[Generator], Table]] = {
        "independent rows": related,
        "30 independent rows": partial(related, rows=30),
        "rare yes/no columns": lambda random: {node: random.random(100) < 0.03 for node in "abcdef"},
        "rows sorted by a node": partial(in_order, ["a"]),
        "rows sorted by another column": partial(in_order, ["age"]),
        "rows in blocks of a group": partial(in_order, ["site"]),
        "rows sorted by a group and then a node": partial(in_order, ["site", "b"]),
    }
    for words, table in dependent.items():
        yield f"Warnings of dependence, with {words}", partial(warns, table), 80, True
    for words, table in independent.items():
        yield f"False warnings of dependence, with {words}", partial(warns, table), 2, False


def _time_of_a_claim(nodes: int) -> float:
    mec = mecviz.MEC(undirected=list(pairwise(range(nodes))))
    fit = mec.fit(mec.world().sample(200, seed=0))
    return seconds(lambda: fit.claims) / len(fit.claims)
