"""Give the count as the paper's formula, with the real numbers. Each part is worked out when read."""

from collections.abc import Iterable, Iterator
from functools import cached_property

from mecviz.core.cpdag import Cpdag
from mecviz.core.marked import Node, Pair
from mecviz.counting.algorithm2_valid_perm import phi
from mecviz.counting.flowers import Flower
from mecviz.counting.tally import Tally
from mecviz.errors import MecvizError
from mecviz.graphs.basics import Arc
from mecviz.graphs.clique_tree import CliqueTree
from mecviz.text import arrow, braces, for_console, short

Nodes = tuple[Node, ...]

_COMPONENTS_PRINTED = 10
_TERMS_PRINTED = 20


class Component:
    """A chordal component of the undirected edges, or a subproblem of one. `MEC.explain` gives them.

    Attributes
    ----------
    nodes : tuple of nodes
    count : int
        The ways to direct its edges that agree with the knowledge: the sum of the counts of its `terms`.
    terms : tuple of Term
        One for each maximal clique: the root first, and parents before their children.

    Examples
    --------
    >>> import mecviz
    >>> (component,) = mecviz.example("paper-2").explain()
    >>> component.count, [term.count for term in component.terms]
    (104, [48, 40, 16])
    """

    def __init__(
        self, cpdag: Cpdag, budget: int, tally: Tally, flower: Flower, root: int | None = None
    ) -> None:
        self._cpdag, self._budget, self._tally, self._flower = cpdag, budget, tally, flower
        self._root = flower.top if root is None else root
        self._sum = tally.sums[flower]

    @cached_property
    def _tree(self) -> CliqueTree:
        tree = self._tally.flowers.tree
        if self._flower.separator or self._root != tree.root:
            return tree.rerooted(self._root, self._flower.phi)
        return tree

    def _names(self, vertices: frozenset[int]) -> Nodes:
        return self._cpdag.names(vertices - self._flower.separator)

    @cached_property
    def nodes(self) -> Nodes:
        """Its nodes, in the graph's order."""
        return self._names(self._tree.vertices)

    @property
    def count(self) -> int:
        """The ways to direct its edges that agree with the knowledge."""
        return self._sum.total

    @property
    def clique_count(self) -> int:
        """Return the number of its terms, without making them."""
        return len(self._flower.phi)

    @cached_property
    def terms(self) -> tuple["Term", ...]:
        """One for each maximal clique: the root first, and parents before their children."""
        return tuple(self.term_of.values())

    @cached_property
    def term_of(self) -> dict[int, "Term"]:
        """Map each clique's number to its term."""
        return {c: Term(self, c) for c in self._tree.order}

    def rooted_at(self, clique: Iterable[Node]) -> "Component":
        """The same count from another root: the prefixes and terms change, and their sum does not.

        Parameters
        ----------
        clique : iterable of nodes
            A maximal clique of this component, in any order.

        Returns
        -------
        Component
            Its first term is that clique's.

        Raises
        ------
        MecvizError
            If a node is unknown, or the nodes are no maximal clique of this component.

        Examples
        --------
        >>> import mecviz
        >>> (component,) = mecviz.example("paper-2").given("1 -> 2; 3 -> 6").explain()
        >>> [term.count for term in component.rooted_at([3, 4, 5, 6]).terms]
        [12, 20, 0]
        """
        clique = list(clique)
        term = self.find(clique)
        if term is None:
            raise MecvizError(f"{braces(clique)} is not a maximal clique of this component.")
        return Component(self._cpdag, self._budget, self._tally, self._flower, term.number)

    def find(self, clique: Iterable[Node]) -> "Term | None":
        """Find the term of a maximal clique, or None if these nodes are not one."""
        wanted = self._flower.separator.union(map(self._cpdag.vertex, clique))
        return next((self.term_of[c] for c in self._tree.order if self._tree.cliques[c] == wanted), None)

    def __repr__(self) -> str:
        return for_console(f"<Component {braces(self.nodes)}: {short(self.count)}>")


class Term:
    """One clique's part of a component's count: `count` = `phi` × `rest`.

    G^C is the component with the arrows that follow from putting this clique C first.

    Attributes
    ----------
    clique : tuple of nodes
    parent : Term or None
        The term above it in the rooted clique tree; None at the root.
    children : tuple of Term
    separator : tuple of nodes
        What the clique shares with its parent.
    forbidden_prefixes : tuple of tuples of nodes
        Smallest first. A DAG whose order starts with one of them is counted by a clique nearer the root.
    forced : tuple of (node, node)
        The arrows of G^C.
    consistent : bool
        Whether no arrow of G^C reverses an assumption.
    ruled_out_by : (node, node) or None
        If it is not consistent, an assumption that G^C reverses.
    consistent_orders : int
        The clique's orders that agree with the knowledge.
    phi : int
        Those of them that start with no forbidden prefix.
    subproblems : tuple of Component
        The undirected components that G^C leaves outside the clique.
    rest : int
        The product of their counts; 0 if the clique is not consistent.
    count : int
        The DAGs that this clique adds.

    Raises
    ------
    TooHard
        On reading `consistent_orders`, `phi` or `count`, if the clique's orders pass the work budget.

    Examples
    --------
    >>> import mecviz
    >>> (component,) = mecviz.example("paper-2").given("1 -> 2; 3 -> 6").explain()
    >>> root, middle, leaf = component.terms
    >>> middle.clique, middle.forbidden_prefixes
    (('3', '4', '5', '6'), (('3', '4'),))
    >>> middle.consistent_orders, middle.phi, middle.rest
    (12, 8, 1)
    >>> leaf.count, leaf.ruled_out_by
    (0, ('3', '6'))
    """

    def __init__(self, component: Component, number: int) -> None:
        self._of, self.number = component, number

    @cached_property
    def clique(self) -> Nodes:
        """Its nodes, in the graph's order."""
        return self._of._names(self._of._tree.cliques[self.number])

    @property
    def parent(self) -> "Term | None":
        """The term above it in the clique tree; None at the root."""
        return self._of.term_of.get(self._of._tree.parent.get(self.number, -1))  # no clique has the number -1

    @property
    def children(self) -> tuple["Term", ...]:
        """The terms just below it in the clique tree."""
        return tuple(self._of.term_of[c] for c in self._of._tree.children[self.number])

    @property
    def separator(self) -> Nodes:
        """What the clique shares with its parent."""
        return self.forbidden_prefixes[-1] if self.forbidden_prefixes else ()

    @cached_property
    def forbidden_prefixes(self) -> tuple[Nodes, ...]:
        """FP: the sets that its orders may not start with, smallest first."""
        return tuple(map(self._of._names, self._of._tree.forbidden_prefixes(self.number)))

    @cached_property
    def ruled_out_by(self) -> Pair | None:
        """An assumption that G^C contradicts."""
        of, tally = self._of, self._of._tally
        if of._sum.zeros[self.number]:
            for flower in tally.flowers.subproblems(of._flower, self.number):
                if blocked := tally.sums[flower].blocked:
                    arcs, first = tally.knowledge_in(min(blocked)).arcs, flower.separator
                    return of._cpdag.pair(min((u, v) for u, v in arcs if v in first and u not in first))
        return None

    @property
    def consistent(self) -> bool:
        """Whether G^C is K-consistent. A consistent clique can still add 0."""
        return self.ruled_out_by is None

    @cached_property
    def phi(self) -> int:
        """Φ: the clique's orders that agree with the knowledge and start with no forbidden prefix."""
        of = self._of
        if of._root == of._flower.top:
            return of._sum.phi[self.number]
        return self._orders(of._tree.forbidden_prefixes(self.number))

    @property
    def consistent_orders(self) -> int:
        """Φ before the forbidden prefixes are taken out."""
        return self._orders([])

    def _orders(self, prefixes: list[frozenset[int]]) -> int:
        of = self._of
        with of._cpdag.working(of._budget):
            return phi(
                of._tree.cliques[self.number],
                prefixes,
                of._tally.knowledge_in(self.number),
                of._flower.separator,
            )

    @property
    def rest(self) -> int:
        """The product over the subproblems; 0 if the clique is not consistent."""
        total = self._of._sum
        return 0 if total.zeros[self.number] else total.rest[self.number]

    @property
    def count(self) -> int:
        """The DAGs that this clique adds: `phi` × `rest`."""
        return self.phi * self.rest if self.rest else 0  # Φ can be costly, and is not needed for 0

    @cached_property
    def subproblems(self) -> tuple[Component, ...]:
        """The undirected components that G^C leaves outside the clique; none if it is not consistent."""
        of = self._of
        flowers = of._tally.flowers.subproblems(of._flower, self.number) if self.consistent else ()
        return tuple(Component(of._cpdag, of._budget, of._tally, flower) for flower in flowers)

    @property
    def forced(self) -> tuple[Pair, ...]:
        """The arrows of G^C: those that starting with this clique directs."""
        return tuple(map(self._of._cpdag.pair, self.forced_arcs()))

    def forced_arcs(self) -> Iterator[Arc]:
        """Yield `forced`, by the numbers of the nodes."""
        of, flowers = self._of, self._of._tally.flowers
        return (
            (u, v)
            for flower in flowers.subproblems(of._flower, self.number)
            for v in sorted(
                frozenset().union(*(flowers.tree.cliques[c] for c in flower.phi)) - flower.separator
            )
            for u in sorted(flower.separator - of._flower.separator)
        )

    def known_arrows(self) -> list[Pair]:
        """List K[C]: the known arrows with both ends in the clique."""
        of = self._of
        arcs = sorted(of._tally.knowledge_in(self.number).arcs)
        return [of._cpdag.pair(arc) for arc in arcs if of._flower.separator.isdisjoint(arc)]

    def __repr__(self) -> str:
        return for_console(f"<Term {braces(self.clique)}: {short(self.count)}>")


class Explanation:
    """Why the count is what it is, as `MEC.explain` gives it. Print it, or index it for its components.

    Attributes
    ----------
    components : tuple of Component
        The chordal components that have an edge.
    count : int
        The DAGs left: the product of the components' counts, or 0 if `against_class` has an arrow.
    against_class : tuple of (node, node)
        The assumptions that reverse an edge which the class fixes.

    Examples
    --------
    >>> import mecviz
    >>> mecviz.example("paper-2").given("1 -> 2; 3 -> 6").explain()
    Count: 32
    Component {1, 2, 3, 4, 5, 6, 7}: 32
      {1, 2, 3, 4}  FP none  12 × 2 = 24
      {3, 4, 5, 6}  FP {3, 4}  8 × 1 = 8
      {5, 6, 7}  FP {5, 6}  not consistent: it forces 6 → 3
    """

    def __init__(self, components: list[Component], count: int, against_class: tuple[Pair, ...]) -> None:
        self.components = tuple(components)
        self.count = count
        self.against_class = against_class

    def __getitem__(self, index: int) -> Component:
        return self.components[index]

    def __iter__(self) -> Iterator[Component]:
        return iter(self.components)

    def __len__(self) -> int:
        return len(self.components)

    def __repr__(self) -> str:
        lines = [f"Count: {short(self.count)}"]
        lines += [f"{arrow(pair)} reverses a compelled edge" for pair in self.against_class]
        for component in self.components[:_COMPONENTS_PRINTED]:
            lines.append(f"Component {braces(component.nodes)}: {short(component.count)}")
            lines += [f"  {_in_words(term)}" for term in component.terms[:_TERMS_PRINTED]]
            if len(component.terms) > _TERMS_PRINTED:
                lines.append("  …")
        if len(self) > _COMPONENTS_PRINTED:
            lines.append("…")
        return for_console("\n".join(lines))


def _in_words(term: Term) -> str:
    prefixes = ", ".join(map(braces, term.forbidden_prefixes)) or "none"
    if term.ruled_out_by:
        tail, head = term.ruled_out_by
        value = f"not consistent: it forces {arrow((head, tail))}"
    else:
        value = f"{short(term.phi)} × {short(term.rest)} = {short(term.count)}"
    return f"{braces(term.clique)}  FP {prefixes}  {value}"


def rooted(components: Iterable[Component], roots: Iterable[Nodes]) -> list[Component]:
    """Put the largest first, and give each the root that the user chose while that is one of its cliques."""

    def as_chosen(component: Component) -> Component:
        root = next((each for each in roots if each[0] in component.nodes and component.find(each)), None)
        return component.rooted_at(root) if root else component

    return list(map(as_chosen, sorted(components, key=lambda component: -len(component.nodes))))
