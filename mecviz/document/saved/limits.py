"""How much saved work is read. A short link can unpack to gigabytes of lists, so they are counted unparsed.

The limits lie above the largest real work: a complete DAG of 2,000 nodes in a file, and of 1,000 in a link,
with its arrows as knowledge.
"""

import re
from typing import NamedTuple

from mecviz.core.marked import MAX_NODES
from mecviz.errors import MecvizError
from mecviz.formats.limits import MAX_BYTES


class Limits(NamedTuple):
    noun: str
    size: int  # in bytes, once unpacked
    items: int  # values in lists and objects, so that an edge is three


FILE = Limits("file", MAX_BYTES, 25_000_000)
LINK = Limits("link", 32_000_000, 5_000_000)
LONGEST_TEXT = 100_000  # characters of a name, a title or a note
ITEMS_BESIDE_EDGES = 1_000_000
ITEMS_A_PAIR_OF_NODES = 40  # an edge can stand in the class, the drawing, the truth and several steps
ITEMS_A_NODE = 20  # its name can be a tuple

_LISTS_OF_NODES = ("nodes", "excluded", "unmeasured", "targets", "pair", "given", "positions", "costs")


def check_items(text: str, limits: Limits) -> None:
    items = _items(text, 0, len(text))
    if items <= ITEMS_BESIDE_EDGES:
        return
    if items > limits.items:
        raise MecvizError(f"This {limits.noun} has more than {limits.items:,} items, which is the limit.")
    for key in _LISTS_OF_NODES:
        if _items_under(key, text) > MAX_NODES * ITEMS_A_NODE:
            raise MecvizError(
                f'This {limits.noun} lists more under "{key}" than {MAX_NODES:,} nodes, the limit.'
            )
    nodes = _items_under("nodes", text)
    allowed = ITEMS_BESIDE_EDGES + ITEMS_A_PAIR_OF_NODES * nodes * nodes // 2
    if items > allowed:
        raise MecvizError(
            f"This {limits.noun} has more than {allowed:,} items, which is the limit for so few nodes."
        )


def check_length(text: str, what: str) -> None:
    if len(text) > LONGEST_TEXT:
        raise MecvizError(f"{what} has more than {LONGEST_TEXT:,} characters, which is the limit.")


def _items(text: str, start: int, end: int) -> int:
    """No fewer than there are: each item follows one of these signs, which a name may hold too."""
    return sum(text.count(sign, start, end) for sign in ",[{")


def _items_under(key: str, text: str) -> int:
    """From the key's first use up to the next key."""
    found = re.search(rf'"{key}"\s*:', text)
    if not found:
        return 0
    end_of_a_key = found[0].removeprefix(f'"{key}')  # spaced as this one is; a pattern would take longer
    next_key = text.find(end_of_a_key, found.end())
    return _items(text, found.end(), len(text) if next_key < 0 else next_key)
