"""`Fit`: how well a class fits measurements."""

from mecviz.core.data.dependence import dependence_warnings
from mecviz.core.data.fit import Claim, ClassFit
from mecviz.core.learned.stability import edge_stability
from mecviz.core.marked import Pair
from mecviz.core.questions import verdicts
from mecviz.public.cautions import warn
from mecviz.public.table import ResultTable, ShownAsTable, printable
from mecviz.text import counted

CLAIMS_SHOWN = 8
_HEADINGS = ("Independent", "Given", "Correlation", "p", "Rejected")


class Fit(ShownAsTable):
    """How well a class fits measurements, which is the same for all its DAGs.

    It comes from `MEC.fit`. It prints, and shows in a notebook, as a table of the 8 claims that fit worst.
    """

    def __init__(self, fit: ClassFit, cautions: list[str]) -> None:
        dependence = dependence_warnings(fit.data, fit.known.cpdag.nodes)
        warn(*dependence)
        self._fit, self._cautions = fit, [*cautions, *dependence]

    @property
    def log_likelihood(self) -> float | None:
        """That of a linear Gaussian model on any DAG of the class, at its maximum, on the complete rows.

        It is None unless every node has a column of numbers or of two levels, and where a node is constant
        or follows exactly from its parents.
        """
        return self._fit.log_likelihood

    @property
    def claims(self) -> tuple[Claim, ...]:
        """(a, b, given, correlation, p) for each of `MEC.independences` that has its columns, lowest p first.

        Raises
        ------
        TooHard
            If the pairs of nodes with a column outnumber the budget.
        """
        return self._fit.tests.claims

    @property
    def rejected(self) -> tuple[Claim, ...]:
        """Those of `claims` that fail at 1% together, by Holm's method.

        Raises
        ------
        TooHard
            As `claims` does.
        """
        return self._fit.tests.rejected

    def stability(self, n: int = 20, seed: int | None = 0, *, penalty: float = 1.0) -> dict[Pair, float]:
        """Learn a class from random halves of the rows, to see which edges come and go.

        Parameters
        ----------
        n : int, default 20
            The number of half-samples.
        seed : int or None, default 0
            The same seed draws the same halves. None draws new ones each time.
        penalty : float, default 1.0
            As for `mecviz.learn`.

        Returns
        -------
        dict of (node, node) to float
            For each edge of `MEC.directed` and `MEC.undirected` whose ends have columns, the share of the
            half-samples from which `learn` joins that pair, in any direction.

        Raises
        ------
        MecvizError
            Where `learn` would refuse half of the rows.
        """
        fit = self._fit
        shares = edge_stability(fit.data, fit.sample.titles, fit.edges, n, seed, penalty)
        warn(fit.sample.dropped_note)
        return shares

    def __repr__(self) -> str:
        untested = f", {self._fit.untested:,} not tested" if self._fit.untested else ""
        return printable(
            f"<Fit: {len(self.rejected):,} of {counted(len(self.claims), 'claim')} rejected{untested}>"
        )

    def _table(self) -> ResultTable:
        fit = self._fit
        rows = [
            [
                verdicts.pair(claim),
                verdicts.given(claim),
                verdicts.figure(fit, claim),
                verdicts.p_value(claim.p),
                "yes" if rank < len(self.rejected) else "no",
            ]
            for rank, claim in enumerate(self.claims[:CLAIMS_SHOWN])
        ]
        more = len(self.claims) - len(rows)
        fit_alike = fit.known.cpdag.undirected and not fit.untested and not fit.absent
        notes = [
            f"The table leaves out {counted(more, 'claim')} with a higher p." if more else "",
            verdicts.about_figures(fit, self.claims[:CLAIMS_SHOWN]),
            verdicts.untested(fit),
            verdicts.dropped(fit),
            fit.sample.coding_note,
            *self._cautions,
            f"{verdicts.likelihood(fit)} {verdicts.EQUAL_FIT if fit_alike else ''}".strip(),
            verdicts.CAVEAT if rows else "",
        ]
        return ResultTable(*verdicts.verdict(fit), _HEADINGS, rows, list(filter(None, notes)))
