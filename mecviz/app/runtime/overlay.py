"""What a panel, a step or a selection adds to the drawing of the graph."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from mecviz.core.explanation import Nodes
from mecviz.graphs.basics import Arc


@dataclass(frozen=True)
class Overlay:
    arrows: Mapping[Arc, str] = field(default_factory=dict)  # replace an edge's kind and direction
    lit: Collection[Arc] = ()  # edges to draw attention to
    nodes: Mapping[int, str] = field(default_factory=dict)  # a node's style
    badges: Mapping[int, str] = field(default_factory=dict)
    captions: Mapping[int, str] = field(default_factory=dict)  # a word under a node
    shares: Mapping[Arc, float] = field(default_factory=dict)  # for the likelier direction
    faint: Mapping[Arc, str] = field(default_factory=dict)  # edges in doubt, some with a figure
    dotted: Collection[Arc] = ()  # pairs that have no edge, and may well have one
    halo: Collection[int] = ()  # a subproblem, which gets an outline
    clique: Nodes | None = None  # to light up, on the graph and in the tree
    implied: bool = True  # whether implied arrows are drawn
    legend: str = ""  # what the "shown" arrows are
    lit_legend: str = ""
    badge_legend: str = ""
