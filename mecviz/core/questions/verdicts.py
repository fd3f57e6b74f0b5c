"""The words for a class's fit to data, which the notebook, the command line and the explorer share."""

from collections.abc import Sequence

from mecviz.core.cpdag import in_fixed_order
from mecviz.core.data.fit import LEVEL, Claim, ClassFit
from mecviz.core.questions.answers import Answer
from mecviz.text import counted, isolated, listed

CAVEAT = (
    "The tests assume independent rows, and for numbers a linear model with normal noise. Claims are "
    f"rejected at {LEVEL:.0%} together (Holm). A claim that stands is not thereby proved."
)
APPROXIMATE = "≈ marks an approximate test, of two categories given numbers: a curved link can fail it."
MANY_LEVELS = "For a category of over two levels the figure is Cramér's V, and the test is Wilks'."
EQUAL_FIT = "All DAGs of the class fit the data equally well, so the data cannot tell them apart."
SAME_DATA = "This class was learned. If it was from these same rows, the tests flatter it."


def verdict(fit: ClassFit) -> Answer:
    tested, rejected = len(fit.tests.claims), len(fit.tests.rejected)
    if not fit.claimed:
        return Answer(
            "Nothing to test.", "Every two nodes share an edge, so the class claims no independence."
        )
    if not tested:
        return Answer(
            "Nothing was tested.", "No independence that the class claims can be tested on the data."
        )
    if rejected:
        return Answer("The data reject this class.", f"{_how_many_fail(fit)}.")
    if fit.untested:
        were = "was" if fit.untested == 1 else "were"
        return Answer(
            f"{fit.untested:,} of the {fit.claimed:,} claims {were} not tested.", f"{_how_many_fail(fit)}."
        )
    return Answer("The data do not reject this class.", f"{_how_many_fail(fit)}.")


def rejection(fit: ClassFit) -> str:
    """A warning that names the worst claim, or "" if none is rejected."""
    if not fit.tests.rejected:
        return ""
    worst = fit.tests.rejected[0]
    measure = "Cramér's V" if fit.has_many_levels(worst) else "correlation"
    return (
        f"The data reject this class, so its answers may be wrong. {_how_many_fail(fit)}. "
        f"The worst is that {statement(worst)}: their {'partial ' if worst.given else ''}{measure} is "
        f"{correlation(worst.correlation)} (p {p_value(worst.p, '= ')}"
        f"{', by an approximate test' if worst in fit.tests.approximate else ''})."
    )


def figure(fit: ClassFit, claim: Claim) -> str:
    """Write the claim's correlation, with the mark of an approximate test."""
    return ("≈ " if claim in fit.tests.approximate else "") + correlation(claim.correlation)


def about_figures(fit: ClassFit, shown: Sequence[Claim]) -> str:
    """Explain the figures of these claims that are no plain correlations, or give ""."""
    notes = [MANY_LEVELS] if any(map(fit.has_many_levels, shown)) else []
    return " ".join([*notes, APPROXIMATE] if fit.tests.approximate.intersection(shown) else notes)


def statement(claim: Claim) -> str:
    """`a and b are independent given c`."""
    return f"{pair(claim)} are independent" + (f" given {given(claim)}" if claim.given else "")


def pair(claim: Claim) -> str:
    return f"{isolated(claim.a)} and {isolated(claim.b)}"


def given(claim: Claim, most: int = 6) -> str:
    return listed(in_fixed_order(claim.given), most) or "nothing"


def correlation(value: float) -> str:
    return f"{value:z.2f}".replace("-", "−")


def p_value(p: float, equals: str = "") -> str:
    """`< 0.001`, or else `0.042` after `equals`."""
    return "< 0.001" if p < 0.001 else f"{equals}{p:.3f}"


def likelihood(fit: ClassFit) -> str:
    """The log-likelihood, or ""."""
    if fit.log_likelihood is None:
        return ""
    value = f"{fit.log_likelihood:z,.2f}".replace("-", "−")
    return f"The log-likelihood of {counted(fit.sample.rows, 'row')} is {value}."


def untested(fit: ClassFit) -> str:
    """How many claims were not tested, and why; or ""."""
    left = fit.untested
    absent = [f"The data has no column for {listed(fit.absent, last='or')}."] if fit.absent else []
    if not left:
        return " ".join(absent)
    return " ".join([f"Not tested: {counted(left, 'claim')}.", *absent, *fit.tests.problems[:3]])


def dropped(fit: ClassFit) -> str:
    """That tests dropped rows, or ""."""
    if fit.tests.fewest_rows == fit.data.rows:
        return ""
    return (
        "Each test drops the rows with a missing value in its own columns, which leaves at least "
        f"{fit.tests.fewest_rows:,} of {counted(fit.data.rows, 'row')}."
    )


def _how_many_fail(fit: ClassFit) -> str:
    tested, rejected = len(fit.tests.claims), len(fit.tests.rejected)
    if tested == 1:
        subject = "The one independence that " + ("it claims" if fit.claimed == 1 else "was tested")
        return f"{subject} {'fails' if rejected else 'does not fail'}"
    which = "it claims" if tested == fit.claimed else "were tested"
    failing = f"{rejected:,} fail" if rejected > 1 else "1 fails" if rejected else "none fails"
    return f"Of the {tested:,} independences that {which}, {failing}"
