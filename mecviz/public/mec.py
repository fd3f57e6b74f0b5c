"""`MEC`: a Markov equivalence class and what is known about it."""

from base64 import b64encode
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from random import Random
from typing import TYPE_CHECKING, TypeAlias

from markupsafe import Markup

from mecviz.core.cpdag import Numbered, as_pairs, in_fixed_order
from mecviz.core.data.fit import ClassFit, absent
from mecviz.core.data.preparing import pooling_note
from mecviz.core.diagnosis import exactly_a_cpdag
from mecviz.core.explanation import Explanation
from mecviz.core.known import KnownClass
from mecviz.core.lab import interventions, membership, plans, results, target_sets, weighing, world
from mecviz.core.lab.strategies import DEFAULT_STRATEGIES, Comparison, named_strategies
from mecviz.core.learned.doubt import uncertainty
from mecviz.core.marked import MarkedGraph, Node, Pair, Point
from mecviz.core.questions import answers, independence, verdicts
from mecviz.core.questions.question import Question
from mecviz.core.reasons import Reason
from mecviz.core.steps import Step, without_arrows
from mecviz.document import outputs, truths
from mecviz.document.document import Asked, Document, Predict
from mecviz.document.exercises import setting
from mecviz.document.learned import wording
from mecviz.document.learned.measurements import read_like, read_rows, read_table, recipe_for
from mecviz.errors import MecvizError, as_whole_number
from mecviz.experiments.par import verifying_set
from mecviz.formats.exporting import write_atomically
from mecviz.formats.knowledge.reading import knowledge_steps
from mecviz.formats.knowledge.results import read_result
from mecviz.formats.objects.networkx_graphs import to_networkx
from mecviz.formats.typed.typed_graph import quoted
from mecviz.public.arguments import Arrows, FilePath, Knowledge, Measurements, Nodes, Tiers
from mecviz.public.cautions import warn
from mecviz.public.comparison import StrategyComparison
from mecviz.public.doubt import Doubt
from mecviz.public.effect import Effect
from mecviz.public.fit import Fit
from mecviz.public.plan import Plan
from mecviz.public.world import World
from mecviz.text import arrow, counted, listed

if TYPE_CHECKING:
    import networkx as nx
    from matplotlib.figure import Figure

Strategy: TypeAlias = "str | Callable[[MEC], Nodes]"  # a built-in one's name, or the user's own


class MEC:
    """A Markov equivalence class, as its CPDAG, with background knowledge.

    A value never changes: `given` and its kin return new ones. In a notebook it shows as a picture.
    `mecviz.load` makes one from much else than lists of edges. ``dag in mec`` says whether a networkx DAG
    is among those that remain.

    Parameters
    ----------
    undirected : iterable of (node, node), optional
        The edges that point either way.
    directed : iterable of (node, node), optional
        The compelled edges, each from its first node to its second.
    nodes : iterable of nodes, optional
        Nodes with no edge, or all of them, to fix their order. A node is any hashable but None.

    Raises
    ------
    MecvizError
        If the edges form no CPDAG. It names a witness.

    Examples
    --------
    >>> mec = mecviz.MEC(undirected=[("a", "b"), ("b", "c")])
    >>> mec.count(), mec.given([("b", "c")]).count()
    (3, 2)
    """

    def __init__(
        self, *, undirected: Iterable[Pair] = (), directed: Iterable[Pair] = (), nodes: Iterable[Node] = ()
    ) -> None:
        if isinstance(nodes, str) or not isinstance(nodes, Iterable):
            raise MecvizError(f"Expected the nodes as a list, not {nodes!r}.")
        edges = as_pairs(directed, "directed edges"), as_pairs(undirected, "undirected edges")
        self._document = Document(KnownClass(exactly_a_cpdag(Numbered(in_fixed_order(nodes), *edges))))

    @property
    def nodes(self) -> tuple[Node, ...]:
        """The nodes, in the order in which they first appeared."""
        return self._known.cpdag.nodes

    @property
    def directed(self) -> tuple[Pair, ...]:
        """The compelled edges. Knowledge does not change them."""
        return self._known.cpdag.directed

    @property
    def undirected(self) -> tuple[Pair, ...]:
        """The CPDAG's undirected edges, each once. Knowledge does not change them."""
        return self._known.cpdag.undirected

    @property
    def undecided(self) -> tuple[Pair, ...]:
        """The undirected edges that the knowledge and Meek's rules leave open; none if no DAG is left."""
        return () if self._known.conflict else tuple(self._known.current().undirected)

    @property
    def knowledge(self) -> tuple[Pair, ...]:
        """The known arrows (u, v), in the order given, each once."""
        return self._known.knowledge

    @property
    def steps(self) -> tuple[Step, ...]:
        """The knowledge as it came: single assumptions, batches such as a file, and experiments."""
        return self._known.steps

    @property
    def truth(self) -> "nx.DiGraph | None":
        """The DAG that was loaded, generated or given to answer experiments. A hidden one is not told."""
        truth = self._document.truth
        if not truth or truth.hidden:
            return None
        return to_networkx(MarkedGraph(list(self.nodes), list(truth.arrows)))

    @property
    def positions(self) -> dict[Node, Point]:
        """{node: (x, y)}, where the source drew the nodes, if it did. y grows downwards."""
        return dict(self._document.positions)

    @property
    def budget(self) -> int:
        """The number of states that a computation may try before it raises `TooHard`."""
        return self._known.budget

    @property
    def max_clique_knowledge(self) -> int:
        """The paper's k: the most nodes of one clique that are ends of known arrows inside it."""
        return self._known.max_clique_knowledge

    def given(self, knowledge: Knowledge = (), *, tiers: Tiers = (), forbidden: Arrows = ()) -> "MEC":
        """Add background knowledge.

        Parameters
        ----------
        knowledge : str, path, iterable of (node, node), or object, optional
            Arrows that hold, as pairs or as text such as ``"a -> b; c !-> d"``; a file of knowledge; or the
            knowledge object of another library.
        tiers : iterable of lists of nodes, or dict of node to number, optional
            Groups of nodes, earliest first, or each node's tier. No arrow points to an earlier tier.
        forbidden : str or iterable of (node, node), optional
            Arrows that do not hold.

        Returns
        -------
        MEC
            A new value. Knowledge that contradicts the class or itself leaves it a count of 0.

        Raises
        ------
        MecvizError
            For an unknown node, a required arrow that is no edge, or text that cannot be read.

        Examples
        --------
        >>> chain = mecviz.load("a -- b -- c")
        >>> chain.given("b -> c").count(), chain.given(tiers=[["a"], ["b", "c"]]).count()
        (2, 1)
        """
        return self._with(self._known.then(knowledge_steps(self._known, knowledge, tiers, forbidden)))

    def without(self, knowledge: Arrows) -> "MEC":
        """Take known arrows back.

        Parameters
        ----------
        knowledge : str or iterable of (node, node)
            The arrows, as for `given`.

        Returns
        -------
        MEC
            A new value.

        Raises
        ------
        MecvizError
            If one of them is not part of the knowledge.
        """
        dropped = self._with(self._known.with_steps(())).given(knowledge).knowledge
        gone = set(dropped)
        if not gone.issubset(self.knowledge):
            stray = next(pair for pair in dropped if pair not in self.knowledge)
            raise MecvizError(f"{arrow(stray)} is not part of the knowledge.")
        return self._with(self._known.with_steps(without_arrows(self.steps, gone)))

    def with_budget(self, states: int) -> "MEC":
        """Set another limit on the work before `TooHard`.

        In a count, a state is a subset of the nodes that the knowledge touches in one clique, once those are
        over 20. In a fit it is a pair of nodes, and for outcomes a candidate set of parents. Each case of an
        effect spends one on each edge at x that bears on it, which by default allows a clique of 14 nodes.
        A ranking may spend about 120 budgets on a component. Past that it estimates nodes, and then leaves
        them unscored. The explorer's Mend lists the ways that it has found within the budget.

        Parameters
        ----------
        states : int
            The limit, which is 100,000 at first.

        Returns
        -------
        MEC
            A new value. All that follow from it have the same limit.

        Raises
        ------
        MecvizError
            Unless `states` is a whole number from 1 up.
        """
        return self._with(self._known.with_budget(as_whole_number(states, "The budget", 1)))

    def count(self) -> int:
        """Count the DAGs of the class that agree with the knowledge (Sharma, UAI 2023).

        Returns
        -------
        int
            The exact number; 0 if the knowledge contradicts the class or itself.

        Raises
        ------
        TooHard
            If the work would pass the budget.

        Examples
        --------
        >>> mecviz.example("paper-2").count()
        104
        """
        return self._known.count()

    def implied(self) -> dict[Pair, Reason]:
        """Find the undirected edges that are not given, yet point one way in all the remaining DAGs.

        Returns
        -------
        dict of (node, node) to Reason
            Each arrow, and the rule of Meek's that forces it. It is empty if no DAG is left.

        Examples
        --------
        >>> print(mecviz.load("a -- b -- c").given("a -> b").implied()["b", "c"])
        c → b would make a new v-structure with a → b (Meek's rule 1)
        """
        return self._known.implied()

    def conflict(self) -> tuple[Pair, ...]:
        """Find known arrows that no DAG has together.

        Returns
        -------
        tuple of (node, node)
            Empty if a DAG is left. Otherwise the arrows leave none, and would leave some less any one.

        Examples
        --------
        >>> mecviz.load("a -- b -- c").given("a -> b; c -> b").conflict()
        (('a', 'b'), ('c', 'b'))
        """
        return self._known.conflict

    def explain(self) -> Explanation:
        """Give the count as the paper's formula, with the real numbers.

        Returns
        -------
        Explanation
            For each chordal component with an edge, its rooted clique tree and the term of each clique.

        Raises
        ------
        TooHard
            If the work would pass the budget.

        Examples
        --------
        >>> (component,) = mecviz.example("diamond").explain()
        >>> [term.count for term in component.terms]
        [6, 4]
        """
        return self._known.explain()

    def shares(self) -> dict[Pair, Fraction]:
        """Find the share of the remaining DAGs that direct each undirected edge each way.

        A share is a probability only if all those DAGs are equally likely.

        Returns
        -------
        dict of (node, node) to Fraction
            Both directions of every undirected edge.

        Raises
        ------
        MecvizError
            If no DAG is left.
        TooHard
            If the work would pass the budget.

        Examples
        --------
        >>> mecviz.load("a -- b -- c").shares()["a", "b"]
        Fraction(1, 3)
        """
        return self._known.shares()

    def sample(self, n: int = 1, seed: int | None = None) -> "list[nx.DiGraph]":
        """Draw from the remaining DAGs, independently and exactly uniformly.

        Parameters
        ----------
        n : int, default 1
            The number of draws.
        seed : int, optional
            The same seed gives the same DAGs in every process.

        Returns
        -------
        list of networkx.DiGraph

        Raises
        ------
        MecvizError
            If no DAG is left, or `n` or `seed` is no whole number.
        TooHard
            If the work would pass the budget.

        Examples
        --------
        >>> [dag.number_of_edges() for dag in mecviz.example("coffee").sample(2, seed=0)]
        [4, 4]
        """
        n, count = as_whole_number(n, "The sample size", 0), self._known.remaining()
        random = Random(None if seed is None else as_whole_number(seed, "The seed"))
        return [self._dag(random.randrange(count)) for _ in range(n)]

    def dags(self) -> "Iterator[nx.DiGraph]":
        """List the remaining DAGs.

        Returns
        -------
        iterator of networkx.DiGraph
            Each of them once, made as it is asked for.

        Raises
        ------
        TooHard
            If the work would pass the budget.
        """
        return (self._dag(number) for number in range(self.count()))

    def effect(
        self, x: Node, y: Node, *, data: Measurements | None = None, unmeasured: Nodes = ()
    ) -> "Effect[MEC]":
        """Ask whether x affects y, in how many of the remaining DAGs, and what to adjust for in each case.

        Parameters
        ----------
        x, y : node
            The cause and the outcome, one node each.
        data : data frame, dict of columns, array or path
            Measurements, with a row for each observation. Columns match nodes by their titles, and those
            of an array by their order. With data, each case has an estimate.
        unmeasured : node, or list or set of nodes, optional
            Nodes that cannot be adjusted for. So are those that the source marked as latent, and those
            that have no column in `data`.

        Returns
        -------
        Effect

        Raises
        ------
        MecvizError
            If no DAG is left, a node is unknown, x is y, or the data cannot be read or lack x or y.

        Warns
        -----
        UserWarning
            If the data reject the class or pool groups, rows are dropped, no measured set is valid, or
            some of the knowledge comes from a simulated experiment.

        Examples
        --------
        >>> effect = mecviz.load("a -- b -- c").effect("a", "c")
        >>> effect.causes, [case.count for case in effect.cases]
        (1, [2, 1])
        >>> dag = mecviz.load("region -> water -> crop <- vigour <- region", keep_arrows=True)
        >>> dag.effect("water", "crop", unmeasured=["vigour"]).cases[0].adjust
        frozenset({'region'})
        """
        cpdag = self._known.cpdag
        hidden = [*self._document.unmeasured, *cpdag.names(independence.vertices_of(cpdag, unmeasured))]
        table = None if data is None else read_rows(self._document, data)
        asked = Question(
            self._known, x, y, unmeasured=[*hidden, *(absent(self.nodes, table) if table else ())]
        )
        cautions = []
        if table:
            warn(*table.notes)
            table.complete([asked.x, asked.y])  # a fault in these two need not wait for the cases
            check = ClassFit(self._known, table, around=[asked.x, asked.y])
            made_up = answers.simulated_beside_data(self.steps)
            cautions = list(
                filter(None, [made_up, verdicts.rejection(check), pooling_note(table, self.nodes)])
            )
            warn(*cautions)
        return Effect(self._document, asked, table, cautions, self._with)

    def fit(self, data: Measurements) -> Fit:
        """Check the class against measurements, by a test of each independence that it claims.

        Parameters
        ----------
        data : data frame, dict of columns, array or path
            Measurements, with a row for each observation. Columns match nodes by their titles, and those
            of an array by their order.

        Returns
        -------
        Fit
            The same for every DAG of the class, so knowledge does not change it.

        Raises
        ------
        MecvizError
            If no DAG is left, no node has a column, or the data or a node's column cannot be read.

        Warns
        -----
        UserWarning
            If the rows pool groups, or something had to be assumed to read them.

        Examples
        --------
        >>> data = {"a": [1, 2, 3, 4, 5, 6], "b": [2, 1, 4, 3, 7, 5], "c": [1, 0, 5, 2, 6, 6]}
        >>> fit = mecviz.load("a -- b -- c").fit(data)
        >>> fit.claims[0][:3], fit.rejected
        (('a', 'c', frozenset({'b'})), ())
        """
        table = read_rows(self._document, data)
        self._known.remaining()
        for node in filter(table.has, self.nodes):
            table.column(node)  # one that cannot be read is refused now
        if len(absent(self.nodes, table)) == len(self.nodes):
            raise MecvizError(
                f"The data has no column for any node, such as {listed(self.nodes[:3], last='or')}. "
                f"It has {listed(table.columns, 12) or 'none'}."
            )
        pooled = pooling_note(table, self.nodes)
        warn(*table.notes, pooled)
        return Fit(
            ClassFit(self._known, table), [pooled, verdicts.SAME_DATA if self._document.learned else ""]
        )

    def doubt(self, data: Measurements | None = None, seed: int = 0) -> "Doubt[MEC]":
        """Work out how likely each answer is, over all the DAGs on these nodes that obey the knowledge.

        An assumed arrow is required. A recorded result only forbids directions, and simulated or supposed
        steps are passed over. It takes about 30 times as long as `learn`, and is kept with the data.

        Parameters
        ----------
        data : data frame, dict of columns, array or path, optional
            Measurements with a column for each node. A value that comes from `learn` has its own.
        seed : int, default 0
            The same seed draws the same DAGs.

        Returns
        -------
        Doubt

        Raises
        ------
        MecvizError
            If there is no data, `learn` would refuse it, or no DAG obeys the knowledge.

        Examples
        --------
        >>> rows = mecviz.load("a -> b -> c").world().sample(300, seed=0)
        >>> doubt = mecviz.learn(rows, tiers=[["a"], ["b", "c"]]).doubt()
        >>> doubt.affects("a", "c") > 0.95, doubt.affects("c", "a")
        (True, 0.0)
        """
        document = self._document
        rows = document.data if data is None else read_rows(document, data)
        if rows is None:
            reason = (
                "saved work never holds them" if document.learned else "this class was not learned from any"
            )
            raise MecvizError(f"Doubt needs rows, and {reason}. Give them as doubt(data).")
        penalty = document.learned.penalty if document.learned else 1.0
        found = uncertainty(rows, self.nodes, self.steps, penalty, as_whole_number(seed, "The seed"))
        found.work_out()
        if data is not None:
            warn(*rows.notes, *found.learning.chosen.cautions())
        return Doubt(document, found, value_of)

    def independent(self, a: Nodes, b: Nodes, given: Nodes = ()) -> bool:
        """Ask whether some nodes d-separate others, which is the same in every DAG of the class.

        Parameters
        ----------
        a, b : node, or list or set of nodes
            The two sides. A tuple that is a node stays one node.
        given : node, or list or set of nodes, optional
            What is held fixed.

        Returns
        -------
        bool
            Whether every path between the sides is blocked.

        Raises
        ------
        MecvizError
            If no DAG is left, a node is unknown or is named in two places, or a side is empty.

        Examples
        --------
        >>> mecviz.example("coffee").independent(["stress", "coffee"], "focus", given="sleep")
        True
        """
        return independence.separated(self._known, a, b, given)

    def independences(self) -> Iterator[tuple[Node, Node, frozenset[Node]]]:
        """List the independences that the class claims, one for each pair with no edge.

        Returns
        -------
        iterator of (node, node, frozenset of nodes)
            The pair and a minimal set that d-separates it, made as they are asked for.

        Raises
        ------
        MecvizError
            If no DAG is left.

        Examples
        --------
        >>> list(mecviz.load("a -- b -- c").independences())
        [('a', 'c', frozenset({'b'}))]
        """
        return ((a, b, frozenset(given)) for a, b, given, *_ in independence.independences(self._known))

    def intervene(self, targets: Nodes, truth: "nx.DiGraph") -> "MEC":
        """Simulate one experiment, which directs each edge with exactly one end among the targets.

        Parameters
        ----------
        targets : node, or list or set of nodes
            The nodes that are set together.
        truth : networkx.DiGraph
            The DAG that answers, such as one from `sample`.

        Returns
        -------
        MEC
            A new value, with what the experiment showed as knowledge.

        Raises
        ------
        MecvizError
            For an unknown node, or if `truth` is not one of the remaining DAGs. It names an edge.

        Examples
        --------
        >>> chain = mecviz.load("a -- b -- c")
        >>> chain.intervene("b", chain.sample(seed=0)[0]).count()
        1
        """
        vertices = target_sets.targets_of(self._known.cpdag, targets)
        arrows = interventions.as_member(self._known.cpdag, interventions.arrows_of(truth))
        return self._with(interventions.after_experiment(self._known, vertices, arrows))

    def outcomes(self, node: Nodes) -> dict[frozenset[Node], int]:
        """List what one experiment can show.

        Parameters
        ----------
        node : node, or list or set of nodes
            The target, or the nodes that are set together.

        Returns
        -------
        dict of frozenset to int
            Each outcome with its number of DAGs, and none if no DAG is left. For a node, an outcome is the
            set of its parents. For a list or set, it is the arrows (u, v) of all the edges with exactly one
            end among the targets.

        Raises
        ------
        MecvizError
            For an unknown node.
        TooHard
            If the outcomes are too many to list within the budget.

        Examples
        --------
        >>> chain = mecviz.load("a -- b -- c")
        >>> chain.outcomes("a")[frozenset({"b"})]
        2
        >>> chain.outcomes(["a", "b"])[frozenset({("b", "c")})]
        2
        """
        known = self._known
        vertices = target_sets.targets_of(known.cpdag, node)
        if not self.count():
            return {}
        if target_sets.is_one_node(known.cpdag, node):
            return interventions.outcomes_of(known, vertices[0])
        return dict(target_sets.SetAdvice(known).outcomes(frozenset(vertices)).items())

    def world(self, seed: int = 0, truth: "nx.DiGraph | None" = None) -> World:
        """Make up a linear Gaussian model on one DAG of the class, to watch and to experiment on.

        Parameters
        ----------
        seed : int, default 0
            With the class, it fixes the covariance, which is the same whichever DAG is the truth.
        truth : networkx.DiGraph, optional
            By default it is the DAG that was loaded, or that answers an explorer's experiments. Failing
            that, the seed draws one of the remaining DAGs.

        Returns
        -------
        World

        Raises
        ------
        MecvizError
            If `truth` is not in the class, there are over 1,200 nodes, or a node can have over 50 parents.

        Warns
        -----
        UserWarning
            If the knowledge rules out a truth that was given or loaded.

        Examples
        --------
        >>> world = mecviz.example("coffee").world(seed=0)
        >>> len(world.sample(500, seed=0)["focus"]), world.dag.number_of_edges()
        (500, 4)
        """
        own = truths.yielding_to_records(self._document).truth
        arrows = (own and own.arrows) if truth is None else interventions.arrows_of(truth)
        hidden = truth is None and (not own or own.hidden)
        model = world.LinearModel(self._known, seed, arrows)
        if not hidden and (against := interventions.ruling_out(self._known, model.truth)):
            warn(f"The knowledge {arrow(against[0])} does not hold in this world.")
        return World(model, self.nodes, hidden)

    def weigh(self, node: Node, before: Measurements, after: Measurements) -> dict[frozenset[Node], float]:
        """Find how likely the rows of an experiment on one node make each of its outcomes.

        It takes the model as linear and Gaussian, and all remaining DAGs as equally likely beforehand.

        Parameters
        ----------
        node : node
            The target.
        before, after : data frame, dict of columns, array or path
            Rows in which nothing was set, and rows in which the node was, in the same units. They need
            columns for the node and all that can be its parents.

        Returns
        -------
        dict of frozenset to float
            The probability of each key of ``outcomes(node)``.

        Raises
        ------
        MecvizError
            If no DAG is left, the node is unknown, or the rows cannot be read or lack a column.
        TooHard
            If the outcomes are too many to list within the budget.

        Warns
        -----
        UserWarning
            If rows are dropped or pool groups, or do not look like a clean experiment on this node alone.
            In that last case the probabilities can be confidently wrong.

        Examples
        --------
        >>> chain = mecviz.load("a -> b -> c")
        >>> world = chain.world()
        >>> chances = chain.weigh("b", world.sample(500, seed=0), world.sample(30, seed=1, do={"b": 2}))
        >>> max(chances, key=chances.get)
        frozenset({'a'})
        """
        first = read_table(self._document, before)
        recipe = recipe_for(self._document, first)
        earlier = recipe.prepared(first)
        later = read_like(earlier, read_table(self._document, after), recipe)
        evidence = weighing.weigh(self._known, node, earlier, later)
        pooled = (pooling_note(rows, self.nodes) for rows in (earlier, later))
        warn(*earlier.notes, *later.notes, *pooled, *evidence.notes, evidence.warning)
        return evidence.probabilities

    def record(self, node: Nodes, changed: Nodes = ..., *, arrows: Arrows | None = None) -> "MEC":
        """Add the result of a real experiment.

        A neighbour that changed is an effect of the node, and one that stayed is a cause. A truth that
        contradicts the result gives way to a hidden draw from the DAGs that are left.

        Parameters
        ----------
        node : node, or list or set of nodes
            The target, or the nodes that were set together.
        changed : node, or list or set of nodes, optional
            The neighbours of a lone target that changed. If it names a node further off too, it is taken as
            all that changed, and checks the result.
        arrows : str or iterable of (node, node), optional
            In place of `changed`, the arrows that the experiment showed. Several targets need this, since
            a cause of one can change through another. An edge that is left out stays as it was.

        Returns
        -------
        MEC
            A new value, with the result as knowledge.

        Raises
        ------
        MecvizError
            For an unknown node, an arrow without exactly one end among the targets, or a result that no
            remaining DAG allows. It names the arrows that clash.

        Warns
        -----
        UserWarning
            If what nodes further off did disagrees with what the neighbours did.

        Examples
        --------
        >>> mecviz.load("a -- b -- c").record("b", ["c"]).knowledge
        (('a', 'b'), ('b', 'c'))
        >>> mecviz.load("a -- b -- c -- d").record(["b", "d"], arrows="a <- b <- c -> d").count()
        1
        """
        try:
            recording = read_result(self._known, node, changed, arrows)
        except results.ImpossibleResult as refusal:
            if not self._document.is_learned:
                raise
            banned = "; ".join(f"{quoted(str(a))} !-> {quoted(str(b))}" for b, a in refusal.arrows)
            advice = f"learn it again under the result: mecviz.learn(data, knowledge={banned!r})"
            raise MecvizError(f"{refusal} This class was learned, so {advice}.") from None
        warn(recording.warning)
        return self._with(recording.known)

    def plan(
        self,
        spend: float | None = None,
        costs: Mapping[Node, float] | None = None,
        exclude: Nodes = (),
        together: bool = False,
    ) -> Plan:
        """Choose several experiments before any result is known.

        Parameters
        ----------
        spend : number, optional
            Get the most information for at most this cost. Without it, the plan is the cheapest that is
            sure to find the DAG.
        costs : dict of node to number, optional
            What it costs to set a node once; any other node costs 1. By default they are the costs that
            were set in an explorer, if any.
        exclude : node, or list or set of nodes, optional
            Nodes that cannot be set.
        together : bool, default False
            Allow several targets in one experiment. A sure plan then has the fewest experiments.

        Returns
        -------
        Plan

        Raises
        ------
        MecvizError
            If no DAG is left, for an unknown node or a bad amount, or if there is no `spend` and both ends
            of an undecided edge are excluded. It names that edge.
        TooHard
            If the work would pass the budget.

        Examples
        --------
        >>> sachs = mecviz.example("sachs")
        >>> sachs.plan().cost, len(sachs.plan(together=True).experiments), round(sachs.plan(2).bits, 2)
        (6, 2, 5.57)
        """
        costs = self._document.costs if costs is None else costs
        return Plan(self._document, plans.plan(self._known, spend, costs, exclude, together), spend, together)

    def rank_interventions(
        self, by: str | None = None, *, exclude: Nodes = (), about: Pair | None = None
    ) -> list[interventions.Ranked]:
        """Rank the experiments on single nodes, with all remaining DAGs taken as equally likely.

        Parameters
        ----------
        by : {"expected", "worst", "entropy"}, optional
            The mean or the largest number of DAGs left, or the information gained. It is "expected" by
            default, and "entropy" with `about`.
        exclude : node, or list or set of nodes, optional
            Nodes that cannot be set.
        about : (node, node), optional
            A cause and an outcome. The figures are then about which case of their `effect` holds.

        Returns
        -------
        list of Ranked
            (node, outcomes, worst, expected, bits), best first. Where a node has too many outcomes to
            list, `outcomes` is None, `expected` and `bits` are seeded estimates, and `worst` is a lower
            bound. Any that are left unscored come last, with a warning.

        Raises
        ------
        MecvizError
            If no DAG is left, or for an unknown node or criterion.
        TooHard
            If the work would pass the budget.

        Examples
        --------
        >>> mecviz.load("a -- b -- c").rank_interventions()[0].node
        'b'
        """
        if by is None:
            by = "expected" if about is None else "entropy"
        if about is not None:
            if not isinstance(about, tuple | list) or len(about) != 2:
                raise MecvizError(f"Expected about=(cause, effect), not {about!r}.")
            return Question(self._known, *about).ranking(by, self._vertices(exclude))
        rows = interventions.ranking(self._known, by, self._vertices(exclude))
        if note := interventions.left_unscored(rows):
            advice = "The most promising were scored first; with_budget() allows more."
            warn(f"{note} {advice}")
        return rows

    def best_experiment(
        self, size: int = 1, by: str = "expected", *, exclude: Nodes = ()
    ) -> target_sets.BestExperiment:
        """Choose the nodes to set together in one experiment, with all remaining DAGs equally likely.

        Every set is tried in an undecided part that has up to a few thousand DAGs and sets. In a larger part,
        targets are added one at a time by the bits that they tell of up to 64 seeded draws, whatever `by` is.
        With one target, it is the first of `rank_interventions`.

        Parameters
        ----------
        size : int, default 1
            The most targets, up to 50. It takes fewer where more would tell no more.
        by : {"expected", "worst", "entropy"}, default "expected"
            The mean or the largest number of DAGs left, or the information gained.
        exclude : node, or list or set of nodes, optional
            Nodes that cannot be set.

        Returns
        -------
        BestExperiment
            (targets, expected, bits, estimated).

        Raises
        ------
        MecvizError
            If no DAG is left, or for an unknown node or criterion, or a size out of range.
        TooHard
            If the work would pass the budget.

        Examples
        --------
        >>> best = mecviz.load("a -- b -- c -- d -- e").best_experiment(2)
        >>> best.targets, best.expected, best.estimated
        (('b', 'd'), Fraction(1, 1), False)
        """
        return target_sets.best_experiment(self._known, size, by, self._vertices(exclude))

    def par(self, truth: "nx.DiGraph") -> int:
        """Count the fewest experiments on single nodes that verify a DAG, beside the knowledge.

        They are chosen with hindsight, so no strategy needs fewer
        (Choo, Shiragur and Bhattacharyya, 2022).

        Parameters
        ----------
        truth : networkx.DiGraph
            One of the remaining DAGs.

        Returns
        -------
        int

        Raises
        ------
        MecvizError
            If `truth` is not one of the remaining DAGs. It names an edge.

        Examples
        --------
        >>> sachs = mecviz.example("sachs")
        >>> sachs.par(sachs.truth)
        3
        """
        return len(verifying_set(interventions.as_remaining(self._known, truth), self._known.arcs))

    def compare_strategies(
        self,
        truths: "int | nx.DiGraph | Iterable[nx.DiGraph]" = 20,
        *,
        strategies: "Mapping[str, Strategy] | Iterable[Strategy]" = DEFAULT_STRATEGIES,
        size: int = 1,
        seed: int | None = 0,
        exclude: Nodes = (),
        progress: bool = True,
    ) -> StrategyComparison:
        """Simulate ways of choosing experiments, each until no allowed experiment tells any more.

        Parameters
        ----------
        truths : int, networkx.DiGraph or a list of them, default 20
            Some of the remaining DAGs, or how many to draw uniformly.
        strategies : list, or dict from names to strategies, optional
            By default they are "random", "highest degree", "minimax" and "most information". The other
            built-in one is "separator" (Choo, Shiragur and Bhattacharyya, 2022), which is quick on large
            graphs. Your own is a function: it gets an `MEC` with the results so far and no truth, and
            returns the next targets.
        size : int, default 1
            The most targets in one experiment.
        seed : int or None, default 0
            For the truths, and for the strategy that picks at random.
        exclude : node, or list or set of nodes, optional
            Nodes that cannot be set.
        progress : bool, default True
            Whether to show a progress bar.

        Returns
        -------
        StrategyComparison
            A dict that has, for each strategy and each truth, the DAGs left after 0, 1, 2… experiments.
            It also has the `targets` that were chosen, each truth's `par`, and a `figure`.

        Raises
        ------
        MecvizError
            If no DAG is left or a truth is not among them, for an unknown node or strategy, or if a strategy
            gives targets that are too many, are excluded or tell nothing.
        TooHard
            If the work would pass the budget.

        Examples
        --------
        >>> def first_open(mec):
        ...     return mec.undecided[0][0]
        >>> path = mecviz.load("a <- b <- c <- d <- e")
        >>> both = {"mine": first_open, "theirs": "separator"}
        >>> runs = path.compare_strategies([path.truth], strategies=both, progress=False)
        >>> runs["mine"], runs.targets["theirs"], runs.par
        ([[5, 4, 3, 2, 1]], [[('b',), ('c',), ('d',)]], [1])
        """
        from tqdm.auto import tqdm

        def on_values(choose: "Callable[[MEC], Nodes]") -> Callable[[KnownClass], Nodes]:
            return lambda known: choose(value_of(Document(known, costs=self._document.costs)))

        named = named_strategies(strategies)
        players = {name: on_values(each) if callable(each) else each for name, each in named.items()}
        comparison = Comparison(self._known, truths, seed, self._vertices(exclude), players, size)
        for _ in tqdm(comparison.plays(), total=comparison.games, disable=not progress, leave=False):
            pass
        return StrategyComparison(comparison)

    def distance(self, other: "MEC | nx.DiGraph") -> int:
        """Count the pairs of nodes whose marks differ, once the knowledge is applied on both sides.

        This is the structural Hamming distance. A pair has no edge, an undecided one, or one of two arrows.

        Parameters
        ----------
        other : MEC or networkx.DiGraph
            It has the same nodes. A graph is taken as it is, with opposite arcs for an undecided edge;
            `mecviz.load` gives the class of a DAG.

        Returns
        -------
        int

        Raises
        ------
        MecvizError
            If the nodes differ, or either side has no DAG left.

        Examples
        --------
        >>> mecviz.load("a -- b -- c").distance(mecviz.load("a -> b <- c"))
        2
        """
        graph = other.to_networkx() if isinstance(other, MEC) else other
        return membership.distance(self._known, graph)

    def save(self, path: FilePath, format: str | None = None, *, figure: str = "graph") -> None:
        """Write a file, atomically. Only JSON holds everything, and data are never saved.

        Parameters
        ----------
        path : str or path
            Where to write. Its suffix names the format.
        format : str, optional
            In place of the suffix: one of those of `export`, or "svg", "pdf" or "png".
        figure : {"graph", "cliques", "tree", "dags", "knowledge", "reduction"}, default "graph"
            What an image or a TikZ file shows; see `figure`.

        Raises
        ------
        MecvizError
            If the format is unknown or cannot hold a name, or the file cannot be written.
        """
        write_atomically(path, outputs.render(self._document, outputs.format_of(path, format), figure))

    def export(self, format: str) -> str:
        """Give the text that `save` would write.

        Parameters
        ----------
        format : str
            "json", "text", "csv", "dagitty", "tetrad", "dot", "graphml", "adjacency", "pcalg", "python"
            or "tikz". Graph formats hold the class with its known and implied arrows directed.

        Returns
        -------
        str

        Raises
        ------
        MecvizError
            If the format is unknown or cannot hold a name, or it needs a DAG to be left and none is.

        Examples
        --------
        >>> mecviz.load("a -- b -- c").given("b -> c").export("text").splitlines()
        ['a; b; c;', 'b -> c', 'a -- b']
        """
        return outputs.export(self._document, format)

    def exercise_link(
        self, site: str, prompt: str, predict: Predict = "count", *, ask: tuple[Node, Node] | None = None
    ) -> str:
        """Make the link at which a student meets this class and its knowledge as an exercise.

        Parameters
        ----------
        site : str
            The address of a site that ``mecviz site`` has written, with any graph.
        prompt : str
            Plain text, of up to 2,000 characters.
        predict : {"count", "causes", "experiment", "implied", "consistent"}
            As for `Explorer.exercise`.
        ask : (node, node), optional
            The cause and the effect, for "causes".

        Returns
        -------
        str
            It holds the work as a saved file would, and no answer.

        Raises
        ------
        MecvizError
            If `site` is no web address, or there is no exact answer of that kind.

        Examples
        --------
        >>> mec = mecviz.example("paper-2").given("3 -> 6")
        >>> mec.exercise_link("https://example.org/class/", "Think first.", "implied").split("&")[0]
        'https://example.org/class/#v=3'
        """
        document = self._document
        if ask is not None:
            if not isinstance(ask, tuple | list) or len(ask) != 2:
                raise MecvizError(f"Expected ask= as a cause and an effect, not {ask!r}.")
            question = Question(self._known, *ask)
            document = replace(document, question=Asked("effect", (question.x, question.y)))
        return setting.exercise_link(setting.with_exercise(document, prompt, predict), site)

    def to_networkx(self) -> "nx.DiGraph":
        """Give the graph with its known and implied arrows directed.

        Returns
        -------
        networkx.DiGraph
            An edge that is still undecided is a pair of opposite arcs.

        Raises
        ------
        MecvizError
            If no DAG is left.
        """
        return to_networkx(replace(self._known.current(), positions=self.positions))

    def figure(self, kind: str = "graph") -> "Figure":
        """Draw the class.

        Parameters
        ----------
        kind : {"graph", "cliques", "tree", "dags", "knowledge", "reduction"}, default "graph"
            The graph; the graph with its cliques and forbidden prefixes; the clique tree with its orders and
            its sum; up to 24 DAGs side by side, or a sample that says so; the graph with only what was said,
            and no implied arrow; or how each step of the knowledge reduced the count.

        Returns
        -------
        matplotlib.figure.Figure

        Raises
        ------
        MecvizError
            For another kind, or a figure that is too large to draw.
        """
        from mecviz.figures.export import figure

        return figure(outputs.subject_of(self._document), kind)

    def _repr_png_(self) -> bytes | None:
        from mecviz.figures.export import thumbnail

        return thumbnail(outputs.subject_of(self._document))

    def _repr_html_(self) -> str | None:
        """The picture of a learned class has a caption that says so."""
        if not (origin := wording.origin(self._document)):
            return None
        caption = Markup("<p><small>{}</small></p>").format(origin)
        if png := self._repr_png_():
            picture = Markup('<img alt="{}" src="data:image/png;base64,{}">')
            return str(picture.format(repr(self), b64encode(png).decode()) + caption)
        return str(Markup("<pre>{}</pre>").format(repr(self)) + caption)

    def __repr__(self) -> str:
        edges = sum(map(len, self._known.cpdag.neighbours)) // 2, sum(map(len, self._known.cpdag.parents))
        origin = ""
        if learned := self._document.learned:
            rows = wording.rows_in_words(self._document)
            origin = f", learned {'greedily ' if learned.greedy else ''}from {rows}"
        return (
            f"<MEC: {counted(len(self.nodes), 'node')}, {edges[0]:,} undirected and "
            f"{edges[1]:,} directed edges, {counted(len(self.knowledge), 'known arrow')}{origin}>"
        )

    def __contains__(self, dag: "nx.DiGraph") -> bool:
        """Say whether a networkx DAG is one of the remaining DAGs."""
        return membership.is_remaining(self._known, dag)

    def __eq__(self, other: object) -> bool:
        """The same class and the same knowledge, in the same order."""
        if not isinstance(other, MEC):
            return NotImplemented
        return self._known.cpdag.same_class(other._known.cpdag) and self.knowledge == other.knowledge

    def __hash__(self) -> int:
        return hash((frozenset(self.nodes), self.knowledge))

    @property
    def _known(self) -> KnownClass:
        return self._document.known

    def _with(self, known: KnownClass) -> "MEC":
        return value_of(truths.with_knowledge(self._document, known))

    def _vertices(self, names: Nodes) -> list[int]:
        return self._known.cpdag.vertices(self._known.cpdag.one_or_several(names))

    def _dag(self, number: int) -> "nx.DiGraph":
        return to_networkx(MarkedGraph(list(self.nodes), list(self._known.nth_dag(number))))


def value_of(document: Document) -> MEC:
    value = object.__new__(MEC)
    value._document = document
    return value


def document_of(value: MEC) -> Document:
    """What the value carries into `explore` and `save`."""
    return value._document
