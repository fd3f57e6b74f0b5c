"""Learning a class from measurements, and how much of it half of the rows would give."""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import combinations, pairwise
from math import inf, isnan
from numbers import Real
from random import Random

from mecviz.core.cpdag import Cpdag, Numbered, in_fixed_order
from mecviz.core.data.columns import MOSTLY, Data, Unusable
from mecviz.core.data.preparing import pooling_note
from mecviz.core.data.sample import Sample
from mecviz.core.diagnosis import class_of
from mecviz.core.marked import Node, Pair
from mecviz.errors import MecvizError, as_whole_number
from mecviz.learning.problem import LearningProblem
from mecviz.learning.search import MOST_EXACT, best_dag, check_size
from mecviz.pausing import Resumable, resumed
from mecviz.statistics.linear import Collinear
from mecviz.text import counted, listed

_FEW_ROWS = 5  # for each column; with fewer, the BIC joins columns by chance
_LONG_SERIES = 20  # rows; a shorter column may rise or differ throughout by chance
_SERIAL_TITLE = re.compile(r".*(id|no|nr|num|number|seqn|key|code)\.?", re.IGNORECASE)


class Learning:
    """The search for the class with the best Gaussian BIC. Keep it: `result` goes on after a pause.

    Making one is quick, and raises MecvizError for data that cannot be searched.

    Attributes
    ----------
    columns : tuple of nodes
        Those that are searched: all that can be, unless some were chosen.
    left_out : dict
        For each column that could not be searched, why not.
    sample : Sample
        The complete rows of `columns`.
    greedy : bool
        Whether the columns are too many for the exact search.
    progress : float
        The share of the work that is done. A greedy search goes from 0 to 1 at once, and cannot pause.
    """

    def __init__(self, data: Data, columns: Iterable[Node] | None = None, penalty: float = 1.0) -> None:
        self.data, self.penalty = data, _checked_penalty(penalty)
        titles = list(data.columns) if columns is None else _chosen(data, columns)
        reasons = {title: _reason_to_leave_out(data, title, chosen=columns is not None) for title in titles}
        self.left_out = {title: reason for title, reason in reasons.items() if reason}
        self.columns = tuple(title for title in titles if title not in self.left_out)
        if len(self.columns) < 2:
            raise MecvizError(
                f"Learning needs at least two columns of numbers, not {len(self.columns)}. "
                f"{self.left_out_note}".strip()
            )
        check_size(len(self.columns))
        self.sample, fewest = data.complete(self.columns), _fewest_rows(self.columns)
        if self.sample.rows < fewest:
            raise MecvizError(
                f"Too few rows: learning from {len(self.columns)} columns needs {fewest}, "
                f"and the data has {self.sample.rows}. {self.sample.dropped_note}".strip()
            )
        self.greedy, self.progress = len(self.columns) > MOST_EXACT, 0.0
        self._paused: dict[str, Resumable[Cpdag]] = {}
        self._result: Cpdag | None = None

    def result(self) -> Cpdag:
        """The class. Raises MecvizError if columns determine each other."""
        if self._result is None:
            self._result = resumed(self._paused, "search", self._searching)
            self.progress = 1.0
        return self._result

    @property
    def left_out_note(self) -> str:
        """Which columns were left out and why, or ""."""
        columns = [f"{title} ({reason})" for title, reason in self.left_out.items()]
        return f"Left out {listed(columns, 12)}." if columns else ""

    def cautions(self) -> list[str]:
        """Sentences on what may make the class another than the user expects."""
        rows, size = self.sample.rows, len(self.columns)
        few = f"{rows} rows are few for {size} columns, so edges may be there, or missing, by chance."
        serial = [title for title in self.columns if _may_number_the_rows(title, self.data.column(title))]
        cautions = [
            self.left_out_note,
            f"{listed(serial)} may only number the rows. If so, choose the other columns." if serial else "",
            pooling_note(self.data, self.columns),
            self.sample.dropped_note,
            few if rows < _FEW_ROWS * size else "",
        ]
        return list(filter(None, cautions))

    def _searching(self) -> Resumable[Cpdag]:
        columns = list(self.sample.columns.values())
        return (yield from _best_class(self.columns, columns, self.penalty, self._report))

    def _report(self, share: float) -> None:
        self.progress = share


class Stability:
    """How often each pair is joined in the classes of half-samples. Keep it: it goes on after a pause.

    The halves are drawn without replacement, since rows that repeat make edges that are not there.

    Attributes
    ----------
    progress : float
        The share of the work that is done.
    """

    def __init__(self, sample: Sample, halves: int = 20, seed: int | None = 0, penalty: float = 1.0) -> None:
        self._sample, self._penalty = sample, _checked_penalty(penalty)
        self.halves = as_whole_number(halves, "The number of half-samples", 1)
        self._seed = Random().getrandbits(64) if seed is None else as_whole_number(seed, "The seed")
        nodes = tuple(sample.titles)
        check_size(len(nodes))
        if sample.rows // 2 < _fewest_rows(nodes):
            raise MecvizError(
                f"Too few rows: half-samples of {len(nodes)} columns need {2 * _fewest_rows(nodes)}, "
                f"and the data has {sample.rows}. {sample.dropped_note}".strip()
            )
        self.progress = 0.0
        self._joined: list[list[frozenset[Node]]] = []  # the pairs of each half that is done
        self._paused: dict[int, Resumable[list[frozenset[Node]]]] = {}

    def shares(self, edges: Iterable[Pair] | None = None) -> dict[Pair, float]:
        """For these edges, or else for each pair that any half joins, the share of halves that join it."""
        while len(self._joined) < self.halves:
            self._joined.append(resumed(self._paused, len(self._joined), self._next_half))
        self.progress = 1.0
        times = Counter(pair for pairs in self._joined for pair in pairs)
        if edges is None:
            edges = (pair for pair in combinations(self._sample.titles, 2) if frozenset(pair) in times)
        return {edge: times[frozenset(edge)] / self.halves for edge in edges}

    def _next_half(self) -> Resumable[list[frozenset[Node]]]:
        done, total = len(self._joined), self._sample.rows
        rows = Random(f"{self._seed} {done}").sample(range(total), total // 2)
        half = {}
        for node, column in self._sample.columns.items():
            yield
            values = [column[row] for row in rows]
            if _varies(values):  # a rare level can be absent from a half, which then joins it to nothing
                half[node] = values
        if len(half) < 2:
            return []

        def report(share: float) -> None:
            self.progress = (done + share) / self.halves

        cpdag = yield from _best_class(tuple(half), list(half.values()), self._penalty, report)
        return [frozenset(edge) for edge in (*cpdag.directed, *cpdag.undirected)]


def _best_class(
    nodes: Sequence[Node], columns: list[Sequence[float]], penalty: float, report: Callable[[float], None]
) -> Resumable[Cpdag]:
    """The class and not the DAG: rounding, which differs between hosts, decides among equivalent DAGs."""
    try:
        dag = yield from best_dag(LearningProblem(columns, penalty=penalty), report)
    except Collinear as fault:
        raise _collinear([nodes[i] for i in sorted(fault.columns)], len(columns[0])) from None
    return class_of(Numbered(nodes, [(nodes[u], nodes[v]) for u, v in dag], []))


def _collinear(names: list[Node], rows: int) -> MecvizError:
    where = f"in the {counted(rows, 'row')} that were used"
    if len(names) == 1:
        return MecvizError(f"The column {names[0]} is constant {where}. Leave it out.")
    return MecvizError(
        f"The columns {listed(names)} are collinear {where}: one is a linear function of the rest. "
        "Leave one of them out."
    )


def _chosen(data: Data, columns: Iterable[Node]) -> list[Node]:
    if isinstance(columns, str) or not isinstance(columns, Iterable):
        raise MecvizError(f"Expected the columns as a list of their titles, not {columns!r}.")
    titles = in_fixed_order(columns)
    if not all(isinstance(title, Hashable) for title in titles):
        raise MecvizError(f"Expected the columns as a list of their titles, not {columns!r}.")
    return list(dict.fromkeys(map(data.title, titles)))


def _reason_to_leave_out(data: Data, title: Node, chosen: bool) -> str:
    """Raises MecvizError for a column that is meant as numbers, and has something else in it."""
    kind = data.kind(title)
    if kind == "many-level":
        return f"a category of {len(data.levels(title)):,} levels"
    if kind == "labels" and not chosen:
        return "it labels the rows"
    if isinstance(unusable := data.columns[title], Unusable) and unusable.harmless and not chosen:
        return unusable.harmless
    try:
        column = data.column(title)
    except MecvizError as fault:
        raise MecvizError(f"{fault} Correct that, or leave the column out.") from None
    if all(map(isnan, column)):
        return "empty"
    if kind == "two-level" and not chosen and sum(map(isnan, column)) > MOSTLY * data.rows:
        return "mostly empty"  # a column of remarks would cost nearly all the rows
    return "" if _varies(column) else "constant"


def _may_number_the_rows(title: Node, column: Sequence[float]) -> bool:
    """Tell whole numbers that rise in every row, or that all differ under a title such as `respno`."""
    if len(column) < _LONG_SERIES or not all(value % 1 == 0 for value in column):
        return False
    if _SERIAL_TITLE.fullmatch(str(title)):
        return len(set(column)) == len(column)
    return all(above < below for above, below in pairwise(column))


def _varies(column: Iterable[float]) -> bool:
    values = (value for value in column if not isnan(value))
    first = next(values, None)
    return any(value != first for value in values)


def _fewest_rows(columns: Sequence[Node]) -> int:
    return len(columns) + 2


def _checked_penalty(penalty: float) -> float:
    if not isinstance(penalty, Real) or not 0 < float(penalty) < inf:
        raise MecvizError(f"The penalty must be a number above 0, not {penalty!r}.")
    return float(penalty)
