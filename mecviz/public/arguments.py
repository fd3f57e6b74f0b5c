"""The types of the public functions' arguments."""

import os
from collections.abc import Iterable, Mapping
from typing import Any, Protocol, TypeAlias

from mecviz.core.marked import Node


class DataFrame(Protocol):
    """A data frame of pandas, Polars, Arrow or the like."""

    @property
    def columns(self) -> Any: ...


class Array(Protocol):
    """An array of NumPy or the like."""

    def __array__(self) -> Any: ...


FilePath: TypeAlias = str | os.PathLike[str]
Nodes: TypeAlias = Node | Iterable[Node]  # one or several
Arrows: TypeAlias = FilePath | Iterable[Iterable[Node]] | DataFrame | Array  # text, a file, or pairs
Knowledge: TypeAlias = Arrows | object  # the knowledge objects of other libraries share no type
Source: TypeAlias = FilePath | Iterable[Any] | DataFrame | Array | object  # nor do their graphs
Measurements: TypeAlias = FilePath | Mapping[Any, Iterable[Any]] | DataFrame | Array
Tiers: TypeAlias = (
    Iterable[Nodes] | Mapping[Node, float] | DataFrame
)  # groups in order, or a number for each node
