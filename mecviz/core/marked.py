"""A graph as its source gave it, before anything is checked."""

from collections.abc import Hashable
from dataclasses import dataclass, field

Node = Hashable
Pair = tuple[Node, Node]
Point = tuple[float, float]

MAX_NODES = 20_000


@dataclass
class MarkedGraph:
    """What every reader returns and every writer takes."""

    nodes: list[Node] = field(default_factory=list)  # all of them, in the source's order
    directed: list[Pair] = field(default_factory=list)
    undirected: list[Pair] = field(default_factory=list)
    foreign: list[tuple[Node, str, Node]] = field(default_factory=list)  # no CPDAG has: <->, o->, o-o, o--
    positions: dict[Node, Point] = field(default_factory=dict)  # any scale; y grows downwards
    latent: list[Node] = field(default_factory=list)  # the nodes that the source marks as unobserved
    claims_class: bool = False  # the source calls itself a PDAG or a CPDAG
    weighted: bool = False  # the source has weights, so a threshold has a meaning
    doubts: list[str] = field(default_factory=list)  # sentences on what may have been meant otherwise
