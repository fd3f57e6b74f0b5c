"""The document: a graph, its class or its fault, and all that is saved with them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, get_args

from mecviz.core.cpdag import Numbered
from mecviz.core.data.columns import Data
from mecviz.core.data.recipe import Recipe
from mecviz.core.knowledge.tiering import has_tiers
from mecviz.core.known import KnownClass
from mecviz.core.marked import MarkedGraph, Node, Pair, Point
from mecviz.core.steps import Origin, Step
from mecviz.counting.budget import DEFAULT_BUDGET
from mecviz.errors import MecvizError

Layout = Mapping[Node, Point]


class Fault(NamedTuple):
    """Why a graph stands for no class."""

    graph: Numbered
    problem: str
    edges: tuple[Pair, ...]
    steps: tuple[Step, ...] = ()  # knowledge that waits for a class
    declined: tuple[Pair, ...] = ()  # drawn arrows that the user has taken out of the knowledge
    budget: int = DEFAULT_BUDGET
    edits: tuple[str, ...] = ()  # what has been tried so far, in words


class Truth(NamedTuple):
    """The DAG that answers experiments. While the graph has a fault, it waits for a class."""

    arrows: tuple[Pair, ...]
    seed: int | None = None  # set where it is a uniform draw
    hidden: bool = False
    from_drawing: bool = False  # it is, or was, the drawn graph, and gives way to the next DAG that is drawn


class Challenge(NamedTuple):
    """What a challenge has put aside, until Reset brings it back."""

    truth: Truth | None
    excluded: tuple[Node, ...]
    over: bool = False  # given up, or left by adding knowledge


class Asked(NamedTuple):
    kind: str  # "effect" or "independence"
    pair: tuple[Node, ...] = ()  # two nodes, once both are chosen
    given: tuple[Node, ...] = ()  # for an independence


class Reading(NamedTuple):
    """How a source was read. It is told when the document is opened, and is not saved."""

    kind: str  # such as "an edge table"
    cautions: tuple[str, ...] = ()  # sentences on what may make the count another than the user expects
    weighted: bool = False  # another threshold would give another graph


class DataSource(NamedTuple):
    """Which table was used, and how. It is saved, so that the same file can be given again."""

    name: str = ""  # of its file
    sheet: str = ""
    checksum: int = 0
    unnamed_columns: int = 0  # the width of an array, whose columns have only their order
    simulated: bool = False
    recipe: Recipe = Recipe()


class Learned(NamedTuple):
    """That the class was learned from data, and so is no surer than those rows are."""

    rows: int
    greedy: bool = False  # the search may have missed a better class
    penalty: float = 1.0
    source: DataSource | None = None  # older work does not say
    rival: bool = False  # the user has turned to it from the class that fits best


class Simulation(NamedTuple):
    """Made-up rows. The class and these two numbers give them again."""

    rows: int = 500
    seed: int = 0  # of the world and of the rows


Predict = Literal["count", "causes", "experiment", "implied", "consistent"]
PREDICTIONS: tuple[Predict, ...] = get_args(Predict)


class Exercise(NamedTuple):
    """What a student is to predict before seeing the explorer. No answer is ever kept."""

    prompt: str
    predict: Predict


class PlanRequest(NamedTuple):
    """What the user has asked of a plan."""

    spend: float | None = None  # None asks for a sure plan
    together: bool = False  # an experiment may have several targets
    shown: bool = False  # the Experiments tab opens on it


class Part(NamedTuple):
    """How much of the graph is on show."""

    kind: str
    nodes: tuple[Node, ...] = ()  # the component's first, or those to look around


QUESTION_KINDS = ("effect", "independence")
PART_KINDS = ("whole", "undecided", "open", "component", "around", "tiers")
WHOLE = Part("whole")
IN_TIERS = Part("tiers")  # the key of the whole graph's other layout, in columns


@dataclass(frozen=True)
class Document:
    """Two documents are equal if they differ in nothing but how they are looked at.

    `saved/fields.py` says how each attribute is saved, and how it follows an edit.
    """

    class_or_fault: KnownClass | Fault
    drawn: MarkedGraph | None = None  # the graph as drawn or loaded; None for the CPDAG itself
    title: str = ""
    note: str = ""  # an example's credit, or how the graph was read
    edited: bool = False  # since it was loaded or learned
    positions: Layout = field(default_factory=dict)  # from the source, on its own scale
    layouts: Mapping[Part, Layout] = field(default_factory=dict, compare=False)  # as on screen
    chosen_truth: Truth | None = None  # given or drawn, where the drawn graph is not to answer
    excluded: tuple[Node, ...] = ()  # nodes that cannot be manipulated
    challenge: Challenge | None = None
    reading: Reading | None = field(default=None, compare=False)
    question: Asked | None = None
    unmeasured: tuple[Node, ...] = ()  # nodes that cannot be adjusted for
    learned: Learned | None = None
    simulation: Simulation | None = None
    costs: Mapping[Node, float] = field(default_factory=dict)  # of experiments, where they are not 1
    exercise: Exercise | None = None
    plan: PlanRequest | None = field(default=None, compare=False)
    roots: tuple[tuple[Node, ...], ...] = field(default=(), compare=False)  # cliques that were made the root
    in_columns: bool = field(default=False, compare=False)  # the graph is laid out by its tiers
    source: DataSource | None = None  # of the user's rows, which are asked for again while they are absent
    table: Data | None = None  # as it was read; never saved
    data: Data | None = None  # as the source's recipe has prepared it; never saved
    origin: object = field(default_factory=object)  # shared by all that come of one opened graph

    @property
    def fault(self) -> Fault | None:
        return self.class_or_fault if isinstance(self.class_or_fault, Fault) else None

    @property
    def known(self) -> KnownClass:
        if isinstance(self.class_or_fault, Fault):
            raise MecvizError(f"Mend the graph first. {self.class_or_fault.problem}")
        return self.class_or_fault

    @property
    def graph(self) -> Numbered:
        return (
            self.class_or_fault.graph if isinstance(self.class_or_fault, Fault) else self.class_or_fault.cpdag
        )

    @property
    def steps(self) -> tuple[Step, ...]:
        return () if self.fault else self.known.steps

    @property
    def own_steps(self) -> list[Step]:
        """The steps, even while they wait for a class, less the drawn arrows, which each edit reads anew."""
        return [step for step in self.class_or_fault.steps if step.origin is not Origin.DRAWN]

    @property
    def truth(self) -> Truth | None:
        """The one that was chosen; failing that, the drawn graph if it is a DAG."""
        if self.chosen_truth or self.fault or not self.drawn or self.drawn.undirected:
            return self.chosen_truth
        return Truth(tuple(self.drawn.directed), from_drawing=True)

    @property
    def is_learned(self) -> bool:
        """Whether the class is still the one that rows gave, with no edit since."""
        return self.learned is not None and not self.edited

    @property
    def awaits_rows(self) -> bool:
        """Whether the work had real rows that are not here. Made-up ones must not take their place."""
        return not self.data and bool(self.source or (self.learned and not self.simulation))

    @property
    def has_tiers(self) -> bool:
        return has_tiers(self.steps, self.graph)

    @property
    def in_challenge(self) -> bool:
        return self.challenge is not None and not self.challenge.over

    @property
    def in_exercise(self) -> bool:
        return self.exercise is not None and not self.fault

    @property
    def looks(self) -> tuple[object, ...]:
        """What is saved, and yet makes no two documents unequal."""
        return self.layouts, self.plan, self.roots, self.in_columns

    @property
    def placed(self) -> Layout:
        """Where the nodes of the whole graph are, or were last on screen."""
        return self.layouts.get(WHOLE, self.positions)
