"""What to adjust for in one DAG, by the adjustment criterion (Shpitser, VanderWeele and Robins, 2010).

A set is valid if it holds no forbidden vertex, and separates x and y once the first arrow of each causal
path is taken out (van der Zander, Liśkiewicz and Textor, 2014).
"""

from functools import cached_property

from mecviz.effects.paths import directed_path, on_causal_paths, reach
from mecviz.effects.separation import Separation
from mecviz.graphs.basics import Adjacency, Vertices, children_of


class Adjustment:
    def __init__(self, parents: Adjacency, x: int, y: int) -> None:
        self.parents, self._x, self._y = parents, x, y
        self._affected = on_causal_paths(parents, x, y) - {x}  # the mediators and y; none with no effect

    def optimal(self) -> Vertices:
        """The valid set of least variance, where x affects y (Henckel, Perković and Maathuis, 2022).

        It is the parents of the causal paths, less their descendants; a parent that is one lies on a path.
        """
        return frozenset().union(*(self.parents[v] for v in self._affected)) - self._affected - {self._x}

    def avoiding(self, unmeasured: Vertices) -> Vertices | None:
        """A valid set with none of these, as near to y as can be; None if there is no such set.

        If any set will do, so do all the ancestors of x and y that are allowed.
        """
        x, y = self._x, self._y
        allowed = frozenset(reach(self.parents, [x, y]) - self._forbidden - unmeasured - {x, y})
        return None if self.biasing_path(allowed) else self._back_doors.nearest(y, x, allowed)

    def minimal(self, valid: Vertices) -> Vertices:
        """A part of a valid set that is valid too, with no vertex to spare."""
        return self._back_doors.minimal(self._y, self._x, valid)

    def forbidden_path(self, held: Vertices) -> list[int]:
        """A directed path from x, by a mediator or y, to one of the vertices that are held; or []."""
        if held.isdisjoint(self._forbidden):
            return []
        children = list(self._children)
        children[self._x] = children[self._x] & self._affected
        return directed_path(children, self._x, held)

    def is_mediator(self, v: int) -> bool:
        return v in self._affected and v != self._y

    def biasing_path(self, held: Vertices) -> list[int]:
        """A path from x to y that is not causal and stays open, or []."""
        return self._back_doors.open_path([self._x], [self._y], held)

    @cached_property
    def _children(self) -> list[set[int]]:
        return children_of(self.parents)

    @cached_property
    def _forbidden(self) -> set[int]:
        return reach(self._children, self._affected)

    @cached_property
    def _back_doors(self) -> Separation:
        return Separation(
            [tails - {self._x} if v in self._affected else tails for v, tails in enumerate(self.parents)]
        )
