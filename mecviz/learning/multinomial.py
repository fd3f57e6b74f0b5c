"""The multinomial BIC, for categories alone. A *cell* is one combination of some nodes' levels."""

from collections import Counter
from collections.abc import Iterable
from math import fsum, inf, log, prod
from operator import mul

from mecviz.graphs.basics import members
from mecviz.learning.problem import LearningProblem, Report
from mecviz.learning.subsets import split_at
from mecviz.pausing import Resumable

_NEGLIGIBLE = 50  # parents that score this far below others have no share in a sum of weights
_CELLS_A_STEP = 100_000


class MultinomialBic:
    """A node's term is the score of its parents with it, less that of its parents.

    Only the levels that occur in these rows are paid for.
    """

    def __init__(self, problem: LearningProblem, rows_by_level: list[list[int]]) -> None:
        self._problem, self._price = problem, problem.parameter_price
        self._rows_by_level = rows_by_level  # as bitmasks, so that `&` finds the rows of a cell
        self._levels = [max(len(levels), 1) for levels in rows_by_level]
        self._of_some_sets: dict[int, float] = {}
        self._of_all_sets: list[float] = []

    @classmethod
    def prepared(cls, problem: LearningProblem) -> Resumable["MultinomialBic"]:
        rows_by_level: list[list[int]] = [[] for _ in problem.columns]
        for v, column in enumerate(problem.columns):
            for level in sorted(set(column)):
                yield
                rows_by_level[v].append(int("".join(["1" if cell == level else "0" for cell in column]), 2))
        return cls(problem, rows_by_level)

    def term(self, v: int, parents: int) -> float:
        return self._of_set(parents | 1 << v) - self._of_set(parents)

    def gains(self, v: int, parents: int, candidates: Iterable[int]) -> Resumable[list[float]]:
        cells, cells_with_v = self._cells(parents), self._cells(parents | 1 << v)
        now, gains = self.term(v, parents), []
        for u in candidates:
            for nodes, coarser in (parents | 1 << u, cells), (parents | 1 << u | 1 << v, cells_with_v):
                if nodes not in self._of_some_sets:
                    yield
                    self._of_some_sets[nodes] = self._bic(nodes, map(int.bit_count, self._split(coarser, u)))
            gains.append(self.term(v, parents | 1 << u) - now)
        return gains

    def tabulate(self, report: Report) -> Resumable[None]:
        """Get each set's counts by adding up those of a larger set, which is quick for any number of rows."""
        size, most_cells = self._problem.size, self._most_cells()
        counts, fields = yield from self._counts_of_whole_rows()
        table, work, done = [-inf] * (1 << size), 0, 0
        # Each set is reached once: it can lose only nodes below those that it has lost already.
        stack = [(len(table) - 1, size, counts)]
        while stack:
            nodes, lowest_lost, counts = stack.pop()
            if self._cell_count(nodes) <= most_cells:
                counts = _added_up(counts, sum(fields[v] for v in members(nodes)))
                table[nodes] = self._bic(nodes, counts.values())
            work, done = work + len(counts) + size, done + 1
            if work > _CELLS_A_STEP:
                report(done / len(table))
                work = 0
                yield
            stack += [(nodes ^ 1 << v, v, counts) for v in range(lowest_lost)]
        self._of_all_sets = table

    def family_table(self, v: int) -> list[float]:
        if self._levels[v] == 1:
            return [0.0] * (len(self._of_all_sets) // 2)
        pairs = zip(*split_at(self._of_all_sets, v), strict=True)
        return [having - lacking if having > -inf else -inf for lacking, having in pairs]

    def _most_cells(self) -> float:
        """Bound the cells of a family that matters: with more, it does far worse than its required parents.

        Parents raise the log likelihood by at most rows × log(levels), and each of their cells has a price.
        """
        bounds = [1.0]
        for levels, required in zip(self._levels, self._problem.required_parents, strict=True):
            if levels > 1:
                gain = self._problem.rows * log(levels) + _NEGLIGIBLE
                affordable = gain / (self._price * (levels - 1)) if self._price else inf
                bounds.append(levels * (self._cell_count(required) + affordable))
        return max(bounds)

    def _counts_of_whole_rows(self) -> Resumable[tuple[dict[int, int], list[int]]]:
        """Pack each row's levels into one integer, and count those. Also give each node's bits."""
        packed, fields, shift = [0] * self._problem.rows, [], 0
        for column in self._problem.columns:
            yield
            codes = {level: i << shift for i, level in enumerate(sorted(set(column)))}
            packed = [row | codes[cell] for row, cell in zip(packed, column, strict=True)]
            width = len(codes).bit_length()
            fields.append((2**width - 1) << shift)
            shift += width
        return Counter(packed), fields

    def _of_set(self, nodes: int) -> float:
        if nodes not in self._of_some_sets:
            self._of_some_sets[nodes] = self._bic(nodes, map(int.bit_count, self._cells(nodes)))
        return self._of_some_sets[nodes]

    def _bic(self, nodes: int, counts: Iterable[int]) -> float:
        repeated = [count for count in counts if count > 1]
        return fsum(map(mul, repeated, map(log, repeated))) - self._price * self._cell_count(nodes)

    def _cell_count(self, nodes: int) -> int:
        return prod(self._levels[v] for v in members(nodes))

    def _cells(self, nodes: int) -> list[int]:
        """List the rows of each cell that has any."""
        cells = [2**self._problem.rows - 1]
        for v in members(nodes):
            cells = self._split(cells, v)
        return cells

    def _split(self, cells: list[int], v: int) -> list[int]:
        return [rows for cell in cells for level in self._rows_by_level[v] if (rows := cell & level)]


def _added_up(counts: dict[int, int], kept_bits: int) -> dict[int, int]:
    sums: dict[int, int] = {}
    for packed, count in counts.items():
        cell = packed & kept_bits
        sums[cell] = sums.get(cell, 0) + count
    return sums
