"""The Gaussian BIC, with each category as indicators (Andrews, Ramsey and Cooper, 2019)."""

from collections.abc import Iterable
from math import comb, log, sqrt
from operator import add, mul, sub, truediv

from mecviz.graphs.basics import members
from mecviz.learning.correlations import correlations
from mecviz.learning.problem import LearningProblem, Report
from mecviz.learning.subsets import split_at, supersets
from mecviz.pausing import Resumable
from mecviz.statistics.linear import Matrix, log_determinant, submatrix


class GaussianBic:
    """A node's term is the score of its parents with it, less that of its parents.

    Units are left out: they would add the same to every DAG.
    """

    def __init__(self, problem: LearningProblem, blocks: list[list[int]], matrix: Matrix) -> None:
        self._rows, self._price = problem.rows, problem.parameter_price
        self._blocks, self._matrix = blocks, matrix  # a node's block is its places in the matrix
        self._of_some_sets: dict[int, float] = {}
        self._of_all_sets: list[float] = []

    @classmethod
    def prepared(cls, problem: LearningProblem) -> Resumable["GaussianBic"]:
        """Sum over the rows. Raises Collinear."""
        features, matrix = yield from correlations(problem)
        blocks: list[list[int]] = [[] for _ in problem.columns]
        for i, feature in enumerate(features):
            blocks[feature.node].append(i)
        return cls(problem, blocks, matrix)

    def term(self, v: int, parents: int) -> float:
        return self._of_set(parents | 1 << v) - self._of_set(parents)

    def gains(self, v: int, parents: int, candidates: Iterable[int]) -> Resumable[list[float]]:
        """A candidate tells as much about v as v does about it, so two regressions serve them all."""
        factor: Matrix = []
        for i in self._places(parents):
            yield
            self._extend(factor, i)
        blocks = [self._blocks[u] for u in candidates]
        before = self._log_residuals(factor, blocks)
        for i in self._blocks[v]:
            yield
            self._extend(factor, i)
        after = self._log_residuals(factor, blocks)
        price = self._price * len(self._blocks[v])
        return [
            self._rows / 2 * (more - less) - price * len(block)
            for block, more, less in zip(blocks, before, after, strict=True)
        ]

    def tabulate(self, report: Report) -> Resumable[None]:
        """Take in one node after another, and regress it out of those to come, for all sets at once."""
        # Each node doubles the lists, so the widest go first.
        nodes = sorted(range(len(self._blocks)), key=lambda v: -len(self._blocks[v]))
        places = [i for v in nodes for i in self._blocks[v]]
        # For each two places to come, their covariance given each set of the nodes so far.
        covariances = [[[self._matrix[i][j]] for j in places[k:]] for k, i in enumerate(places)]
        log_determinants, widths = [0.0], [0]
        for v in nodes:
            report(len(widths) / 2 ** len(nodes))
            width, given_v, with_v = len(self._blocks[v]), covariances, log_determinants
            for _ in range(width):
                with_v = list(map(add, with_v, map(log, given_v[0][0])))
                given_v = yield from _given_the_first(given_v)
            rows = zip(covariances[width:], given_v, strict=True)
            covariances = [list(map(add, row, row_given_v)) for row, row_given_v in rows]  # joins the lists
            log_determinants = log_determinants + with_v
            widths += [others + width for others in widths]
        yield
        table = [0.0] * len(widths)
        for mask, score in zip(supersets(0, nodes), self._bics(log_determinants, widths), strict=True):
            table[mask] = score
        self._of_all_sets = table

    def family_table(self, v: int) -> list[float]:
        lacking, having = split_at(self._of_all_sets, v)
        return list(map(sub, having, lacking))

    def _of_set(self, nodes: int) -> float:
        if self._of_all_sets:  # so that one DAG's weight is rounded just as it is in the sum over all
            return self._of_all_sets[nodes]
        if nodes not in self._of_some_sets:
            places = self._places(nodes)
            determinant = log_determinant(submatrix(self._matrix, places))
            [self._of_some_sets[nodes]] = self._bics([determinant], [len(places)])
        return self._of_some_sets[nodes]

    def _bics(self, log_determinants: list[float], widths: list[int]) -> list[float]:
        """Score some sets. Each two of a set's places are one parameter."""
        half_rows, pairs = self._rows / 2, zip(log_determinants, widths, strict=True)
        return [-half_rows * determinant - self._price * comb(width, 2) for determinant, width in pairs]

    def _places(self, nodes: int) -> list[int]:
        return [i for v in members(nodes) for i in self._blocks[v]]

    def _extend(self, factor: Matrix, i: int) -> None:
        """Add a row to a Cholesky factor: each place's covariance with what the earlier rows leave of i."""
        left = self._matrix[i]
        for row in factor:
            weight = row[i]
            left = [entry - weight * other for entry, other in zip(left, row, strict=True)]
        spread = sqrt(left[i])
        factor.append([entry / spread for entry in left])

    def _log_residuals(self, factor: Matrix, blocks: list[list[int]]) -> list[float]:
        """Give the log determinant of each block's covariance, once the factor is regressed out."""
        loadings = list(zip(*factor, strict=True)) or [()] * len(self._matrix)

        def covariance(i: int, j: int) -> float:
            return self._matrix[i][j] - sum(map(mul, loadings[i], loadings[j]))

        return [
            log(covariance(block[0], block[0]))
            if len(block) == 1
            else log_determinant([[covariance(i, j) for j in block] for i in block])
            for block in blocks
        ]


def _given_the_first(covariances: list[list[list[float]]]) -> Resumable[list[list[list[float]]]]:
    """Regress the first place out of the others. Each row of `covariances` starts at the diagonal."""
    (variances, *with_first), *rows = covariances
    result = []
    for k, row in enumerate(rows):
        yield
        weights = list(map(truediv, with_first[k], variances))
        pairs = zip(row, with_first[k:], strict=True)
        result.append([list(map(sub, entries, map(mul, weights, shared))) for entries, shared in pairs])
    return result
