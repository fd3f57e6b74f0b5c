"""Answer whether x affects y, over the DAGs that remain. Each part is worked out when read."""

from collections.abc import Collection, Iterable, Mapping
from functools import cached_property
from typing import NamedTuple

from mecviz.core.cpdag import Cpdag
from mecviz.core.data.columns import Data, Sample
from mecviz.core.known import KnownClass
from mecviz.core.lab.interventions import Ranked, check_criterion
from mecviz.core.marked import Node, Pair
from mecviz.core.questions.case import EffectCase, Flaw
from mecviz.core.questions.independence import vertices_of
from mecviz.core.questions.provenance import CLASS_ALONE, Provenance, choices, provenance_of
from mecviz.effects import cases as numbered
from mecviz.effects.information import DRAWS, Information
from mecviz.effects.routes import Routes
from mecviz.errors import MecvizError, TooHard
from mecviz.graphs.basics import Arc, Vertices
from mecviz.pausing import checkpoint
from mecviz.text import listed


class Estimate(NamedTuple):
    value: float
    interval: tuple[float, float]


class Largest(NamedTuple):
    cases: tuple[EffectCase, ...]  # most DAGs first; no other case has more than the last
    rest: int  # the DAGs of the other cases


class CaseEstimates(NamedTuple):
    estimates: Mapping[EffectCase, Estimate]  # but for the cases that have `missing` nodes
    sample: Sample  # all are fitted to the same rows, so that they differ by their adjustment alone


class Trial(NamedTuple):
    """Says how a set of the user's own fares as an adjustment set."""

    nodes: tuple[Node, ...]
    valid: int  # the DAGs in which adjusting for it gives the true effect
    flaws: Mapping[EffectCase, Flaw]  # why it fails in each other case, in the order tried
    untried: int  # the DAGs of the cases that were not tried


class Question:
    """Keep it for as long as the knowledge stands: it holds the work that a pause would otherwise lose.

    No case adjusts for one of the `unmeasured` nodes if it can do without.
    """

    def __init__(
        self,
        known: KnownClass,
        x: Node,
        y: Node,
        routes: Routes | None = None,
        *,
        unmeasured: Iterable[Node] = (),
    ) -> None:
        cpdag = known.cpdag
        u, v = _one_vertex(cpdag, x, "cause"), _one_vertex(cpdag, y, "outcome")
        if u == v:
            raise MecvizError(f"The cause and the effect are both {x}; a question needs two nodes.")
        self.known, self.count = known, known.remaining()
        self.x, self.y = cpdag.pair((u, v))
        self._routes = routes or Routes(cpdag.counter, cpdag.parents, u, v)
        self._unmeasured = frozenset(cpdag.vertices(unmeasured))
        self._cases: dict[tuple[Arc, ...], EffectCase] = {}
        self._tried: Vertices | None = None  # the set that was tried last
        self._flaws: dict[EffectCase, Flaw | None] = {}  # what is known of it so far
        self._with_fewer_steps: dict[Provenance, Question] = {}

    def under(self, known: KnownClass) -> "Question":
        """Ask the same with other knowledge. For the same class, the graph is not searched again."""
        routes = self._routes if known.cpdag is self.known.cpdag else None
        other = Question(known, self.x, self.y, routes, unmeasured=self.known.cpdag.names(self._unmeasured))
        if routes and known.steps and known.budget == self.known.budget:
            other._with_fewer_steps[CLASS_ALONE] = self._resting_on(CLASS_ALONE)
        return other

    @cached_property
    def causes(self) -> int:
        """Count the DAGs with a directed path from x to y."""
        with self.known.working():
            return self._routes.causes(self.known.arcs, self.count)

    @cached_property
    def identified(self) -> bool:
        """Say whether all the DAGs give one effect."""
        with self.known.working():
            return self._routes.identified(self.known.arcs, self.count, self.causes)

    @cached_property
    def provenance(self) -> Provenance:
        """Find the surest kinds of step that are enough for the verdict, and for whether the DAGs agree."""
        if 0 < self.causes < self.count:  # fewer steps could not say either
            return CLASS_ALONE
        *fewer, everything = choices(self.known.steps)
        return next((some for some in fewer if self._is_answered_by(self._resting_on(some))), everything)

    def _is_answered_by(self, wider: "Question") -> bool:
        same_verdict = wider.causes == (wider.count if self.causes else 0)
        return same_verdict and wider.identified == self.identified

    def _resting_on(self, provenance: Provenance) -> "Question":
        if provenance not in self._with_fewer_steps:
            known = self.known.with_steps(
                step for step in self.known.steps if provenance_of(step) in provenance
            )
            self._with_fewer_steps[provenance] = Question(known, self.x, self.y, self._routes)
        return self._with_fewer_steps[provenance]

    def affects_in(self, number: int) -> bool:
        """Say whether x affects y in the DAG that `KnownClass.nth` gives for this number."""
        return self._routes.affects(self.known.nth_order(number))

    def largest(self, most: int | None = None) -> Largest:
        """Find the `most` largest cases, or as many of them as the budget finds, which may be none."""
        with self.known.working():
            found = self._search.largest(most)
        return Largest(tuple(map(self._named, found)), self.count - sum(case.dags for case in found))

    def cases(self) -> tuple[EffectCase, ...]:
        """List all cases, most DAGs first. Raises TooHard."""
        cases, rest = self.largest()
        if rest:
            raise self._too_hard(f"The effect of {self.x} on {self.y} has too many cases to list")
        return cases

    def case_of(self, dag: Iterable[Pair]) -> EffectCase | None:
        """Find the case, however small, that holds a DAG; return None if the knowledge rules it out."""
        arrows = set(dag)
        if not arrows.issuperset(self.known.knowledge):
            return None
        nodes = self.known.cpdag.nodes
        parents = {v for v in self._routes.around if (nodes[v], self.x) in arrows}
        with self.known.working():
            return self._named(self._search.holding(parents))

    def trial(self, nodes: object, cases: Iterable[EffectCase] | None = None) -> Trial:
        """Try adjusting for one node or several, in these cases or else in all. Raises TooHard for all."""
        cpdag = self.known.cpdag
        held = frozenset(vertices_of(cpdag, nodes))
        if asked := cpdag.names(held & {self._routes.x, self._routes.y}):
            raise MecvizError(f"{asked[0]} is asked about, so it cannot also be adjusted for.")
        if held != self._tried:
            self._tried, self._flaws = held, {}
        tried = self.cases() if cases is None else tuple(cases)
        for case in tried:
            if case not in self._flaws:
                self._flaws[case] = case.flaw(held)
                checkpoint(self)
        flaws = {case: flaw for case in tried if (flaw := self._flaws[case])}
        valid = sum(case.count for case in tried if case not in flaws)
        return Trial(cpdag.names(held), valid, flaws, self.count - sum(case.count for case in tried))

    def fit(self, data: Data, cases: Collection[EffectCase]) -> CaseEstimates:
        """Estimate each case's effect in a linear model. Raises MecvizError where the data will not do."""
        cases = [case for case in cases if not case.missing]
        adjusted = (node for case in cases for node in case.adjust or ())
        sample = data.complete(list(dict.fromkeys([self.x, self.y, *adjusted])))
        estimates = {}
        for case in cases:
            checkpoint()
            slope = None if case.adjust is None else sample.slope(self.x, self.y, case.adjust)
            estimates[case] = Estimate(slope.value, slope.interval) if slope else Estimate(0.0, (0.0, 0.0))
        return CaseEstimates(estimates, sample)

    def ranking(self, by: str = "entropy", excluded: Collection[int] = ()) -> list[Ranked]:
        """Rank single-node experiments by what they tell about which case holds. Raises TooHard.

        `worst` and `expected` count the cases that stay possible, and are None where they are not known.
        `outcomes` is None where `bits` may be an estimate.
        """
        check_criterion(by)
        nodes = self.known.cpdag.nodes
        with self.known.working():
            rows = self._rows(v for v in range(len(nodes)) if v not in excluded)
        if by == "entropy":  # where a case is very rare, even an experiment that settles it shows 0 bits
            return sorted(rows, key=lambda row: (-(row.bits or 0), row.worst != 1))
        if unknown := [row.node for row in rows if row.worst is None]:
            raise self._too_hard(
                f"Rank by 'entropy', which can be estimated. The cases that stay possible after an "
                f"experiment on {listed(unknown, last='or')} are too many to count"
            )
        return sorted(rows, key=lambda row: getattr(row, by))

    def settled_by(self, node: Node) -> bool | None:
        """Say whether an experiment on it always leaves one case; return None if that is out of reach."""
        v = self.known.cpdag.vertex(node)
        if v == self._routes.x or self.identified:
            return True
        if not self._information.bears(v):
            return False
        with self.known.working():
            score = self._information.exact(v)
        return score and score.worst == 1

    def _named(self, found: numbered.Case) -> EffectCase:
        if found.arcs not in self._cases:
            self._cases[found.arcs] = EffectCase(self.known, self._routes, found, self._unmeasured)
        return self._cases[found.arcs]

    def _rows(self, vertices: Iterable[int]) -> list[Ranked]:
        information, cpdag = self._information, self.known.cpdag
        scores, states = {}, 0
        for v in vertices:
            scores[v] = information.exact(v)
            if not scores[v] and information.first_twin(v) == v:  # twins share one estimate
                states += DRAWS * len(cpdag.neighbours[v])
            if states > self.known.budget:
                raise self._too_hard(
                    f"Experiments cannot be ranked by what they tell about {self.x} and {self.y}: "
                    "the outcomes are too many to list or to estimate"
                )
        return [Ranked(cpdag.nodes[v], *(score or information.estimate(v))) for v, score in scores.items()]

    @cached_property
    def _search(self) -> numbered.CaseSearch:
        return numbered.CaseSearch(self._routes, self.known.arcs, self.count, self.known.budget)

    @cached_property
    def _information(self) -> Information:
        cases = None if self.largest().rest else self._search.largest(None)
        return Information(self._routes, self.known.arcs, self.count, cases, self.known.budget)

    def _too_hard(self, problem: str) -> TooHard:
        """Make a refusal that names the largest clique at x, which is where the cases multiply."""
        cpdag, x = self.known.cpdag, self._routes.x
        cliques = (clique for tree in cpdag.counter.trees for clique in tree.cliques if x in clique)
        clique = max(cliques, key=len, default=frozenset())
        return TooHard(
            f"{problem} within the budget of {self.known.budget:,} states.",
            cpdag.names(clique),
            len({v for arc in self.known.arcs if clique.issuperset(arc) for v in arc}),
        )


def _one_vertex(cpdag: Cpdag, name: object, role: str) -> int:
    if isinstance(name, Collection) and not isinstance(name, str | bytes) and cpdag.find(name) is None:
        names = list(name)
        if not isinstance(name, tuple) or all(cpdag.find(part) is not None for part in names):
            raise MecvizError(
                f"An effect takes one node as its {role}, not a {type(name).__name__} of {len(names):,}. "
                "Ask about each node in turn; joint effects are not worked out."
            )
    return cpdag.vertex(name)
