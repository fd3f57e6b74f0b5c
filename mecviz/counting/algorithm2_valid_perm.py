"""Algorithm 2 of Sharma (2023): Valid-Perm(S, R, K), which computes Φ."""

from collections.abc import Iterable, Iterator, Sequence
from collections.abc import Set as AbstractSet
from functools import lru_cache
from itertools import permutations
from typing import NamedTuple

from mecviz.counting.linear_extensions import NO_KNOWLEDGE, CliqueKnowledge
from mecviz.graphs.basics import Arc, Vertices


def valid_perm(clique: int, prefixes: Sequence[int], knowledge: CliqueKnowledge) -> list[int]:
    """Φ(S, {R_1, ..., R_i}, K) for i = 0..l: the K-consistent orders of S that start with no such R.

    The paper recurses on l. Here the same calls are made bottom-up, first for each R_i and then for S.
    """
    inner: list[int] = []  # Φ(R_i, {R_1, ..., R_i-1}, K[R_i])
    for s in (*prefixes, clique):
        sums = [knowledge.orders(s)]  # no prefixes: |S|! / |V_K|! · Ψ(V_K, K)
        for r, phi_of_r in zip(prefixes, inner, strict=False):
            if knowledge.enters(r, s):  # no consistent order starts with R
                sums.append(sums[-1])
            else:
                sums.append(sums[-1] - phi_of_r * knowledge.orders(s & ~r))
        inner.append(sums[-1])
    return sums


def phi(
    clique: AbstractSet[int],
    prefixes: Iterable[AbstractSet[int]],
    knowledge: CliqueKnowledge,
    without: AbstractSet[int] = frozenset(),
) -> int:
    """Φ for sets of vertices, less those in `without`, which all come first."""
    rest = ~knowledge.encode(without)
    masks = [knowledge.encode(vertices) & rest for vertices in (clique, *prefixes)]
    if (masks[0] & (1 << knowledge.k) - 1).bit_count() < 2:  # no arrow is left
        return phi_by_size(*map(int.bit_count, masks))
    return valid_perm(masks[0], masks[1:], knowledge)[-1]


@lru_cache(maxsize=8192)
def phi_by_size(clique: int, *prefixes: int) -> int:
    """With no knowledge, Φ depends on the sizes of the sets alone."""
    return valid_perm((1 << clique) - 1, [(1 << size) - 1 for size in prefixes], NO_KNOWLEDGE)[-1]


class Verdict(NamedTuple):
    order: tuple[int, ...]
    violated: Arc | None
    prefix: Vertices | None


def verdicts(clique: Vertices, prefixes: Sequence[Vertices], knowledge: CliqueKnowledge) -> Iterator[Verdict]:
    """Every order of a small clique, with the reason why Φ leaves it out, if it does."""
    for order in permutations(sorted(clique)):
        violated = min(((u, v) for u, v in knowledge.arcs if order.index(u) > order.index(v)), default=None)
        prefix = next((r for r in prefixes if r.issuperset(order[: len(r)])), None)
        yield Verdict(order, violated, None if violated else prefix)
