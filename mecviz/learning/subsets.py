"""Tables with an entry for each set of nodes, as lists that are indexed by bitmask.

A node's *family table* has an entry for each set of the other nodes, so its masks leave that node's bit out.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import compress, cycle
from typing import TypeVar

Entry = TypeVar("Entry")
Combine = Callable[[list[Entry], list[Entry]], Iterable[Entry]]  # two lists, entry by entry


def supersets(mask: int, nodes: Iterable[int]) -> list[int]:
    """List `mask` with each subset of `nodes` added. The last node is in the second half."""
    masks = [mask]
    for v in nodes:
        bit = 1 << v
        masks += [smaller | bit for smaller in masks]
    return masks


def family_index(mask: int, v: int) -> int:
    """Find the place of a set in v's family table: the bits above v move down by one."""
    below = (1 << v) - 1
    return (mask & below) | (mask >> 1 & ~below)


def family_mask(index: int, v: int) -> int:
    """Find the set at a place in v's family table."""
    below = (1 << v) - 1
    return (index & below) | (index & ~below) << 1


def split_at(table: list[Entry], v: int) -> tuple[Iterator[Entry], Iterator[Entry]]:
    """Give the entries of the sets that lack v and of those that have it, in the order of a family table."""
    yes, no = [True] * (1 << v), [False] * (1 << v)
    return compress(table, cycle(yes + no)), compress(table, cycle(no + yes))


def over_subsets(family_table: list[Entry], v: int, combine: Combine[Entry]) -> list[Entry]:
    """Combine, for each set of all the nodes, the entries of its subsets in v's family table."""
    table = list(family_table)
    for position in range(len(table).bit_length() - 1):
        absorb_bit(table, position, combine)
    whole: list[Entry] = []
    for start in range(0, len(table), 1 << v):
        whole += table[start : start + (1 << v)] * 2  # whether a set has v makes no difference
    return whole


def absorb_bit(table: list[Entry], position: int, combine: Combine[Entry]) -> None:
    """Combine the entry of each set that has this bit with that of the same set without it."""
    for lacking, having in _slice_pairs(len(table), 1 << position):
        table[having] = combine(table[lacking], table[having])


@cache
def _slice_pairs(length: int, bit: int) -> list[tuple[slice, slice]]:
    """Cut a table into slices of sets without the bit, each beside the same sets with it."""
    # Runs without the bit and with it take turns. Short runs are quicker to cut across than to take singly.
    if 2 * bit * bit < length:
        return [(slice(i, None, 2 * bit), slice(i + bit, None, 2 * bit)) for i in range(bit)]
    return [(slice(i, i + bit), slice(i + bit, i + 2 * bit)) for i in range(0, length, 2 * bit)]
