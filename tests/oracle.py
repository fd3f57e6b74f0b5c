"""Brute force from the definition. Nothing here uses mecviz."""

from collections import Counter
from itertools import combinations, permutations, product


def v_structures(arcs):
    return {
        (frozenset((a, c)), b)
        for (a, b), (c, d) in combinations(arcs, 2)
        if b == d and (a, c) not in arcs and (c, a) not in arcs
    }


def acyclic(arcs):
    while arcs:
        heads = {b for _, b in arcs}
        kept = {(a, b) for a, b in arcs if a in heads}
        if len(kept) == len(arcs):
            return False
        arcs = kept
    return True


def equivalent_dags(dag):
    """The DAGs with the same skeleton and v-structures, each a frozenset of arcs."""
    nodes = sorted({node for arc in dag for node in arc})
    ranks = (dict(zip(nodes, order, strict=True)) for order in permutations(range(len(nodes))))
    candidates = {frozenset((a, b) if rank[a] < rank[b] else (b, a) for a, b in dag) for rank in ranks}
    colliders = v_structures(dag)
    return {other for other in candidates if v_structures(other) == colliders}


def cpdag(dags):
    """(directed, undirected) edges of the union."""
    directed = frozenset.intersection(*dags)
    return sorted(directed), sorted({tuple(sorted(arc)) for dag in dags for arc in dag - directed})


def all_dags(n):
    pairs = list(combinations(range(n), 2))
    for choice in product((0, 1, 2), repeat=len(pairs)):
        arcs = frozenset(
            pair if way == 1 else pair[::-1] for pair, way in zip(pairs, choice, strict=True) if way
        )
        if acyclic(arcs):
            yield arcs


def all_classes(n):
    classes = {}
    for dag in all_dags(n):
        classes.setdefault((frozenset(map(frozenset, dag)), frozenset(v_structures(dag))), set()).add(dag)
    return list(classes.values())


def extensions(directed, undirected):
    """The DAGs that keep the arrows and add no v-structure."""
    directed = frozenset(directed)
    ways = product(*[[edge, edge[::-1]] for edge in undirected])
    dags = [dag for way in ways if acyclic(dag := directed | frozenset(way))]
    return {dag for dag in dags if all((a, b) in directed for ends, b in v_structures(dag) for a in ends)}


def random_dag(random, n):
    """Half of the time with no v-structure, so that the class is large."""
    order = random.sample(range(n), n)
    density = random.uniform(0.25, 0.8)
    parents = {v: {u for u in order[:i] if random.random() < density} for i, v in enumerate(order)}
    if random.random() < 0.6:
        for i, v in enumerate(order[1:], 1):
            last = random.choice(order[:i])
            parents[v] = {last} | {u for u in sorted(parents[last]) if random.random() < density + 0.2}
    return frozenset((u, v) for v in order for u in parents[v])


def random_knowledge(random, dags):
    """True, false, redundant and repeated arrows."""
    truth = sorted(random.choice(sorted(dags, key=sorted)))
    lies = random.choice((0, 0, 0.3))
    arrows = random.choices(truth, k=random.randint(0, 5)) if truth else []
    return [arc[::-1] if random.random() < lies else arc for arc in arrows]


def agreeing(dags, knowledge):
    return {dag for dag in dags if dag.issuperset(knowledge)}


def outcomes(dags, node):
    return Counter(frozenset(a for a, b in dag if b == node) for dag in dags)


def joint_outcomes(dags, targets):
    return Counter(frozenset((a, b) for a, b in dag if (a in targets) != (b in targets)) for dag in dags)


def fewest_verifying(dags, truth):
    nodes = sorted({node for arc in truth for node in arc})
    for size in range(len(nodes) + 1):
        for targets in combinations(nodes, size):
            if len(agreeing(dags, [(a, b) for a, b in truth if a in targets or b in targets])) == 1:
                return size
    raise AssertionError("intervening everywhere verifies any DAG")


def is_consistent(dags, clique, knowledge):
    """Whether no arrow that all the DAGs which start with the clique share is the reverse of a known one."""
    fixed = frozenset.intersection(*dags)
    starting = [dag for dag in dags if all(a in clique for a, b in dag - fixed if b in clique)]
    return not any((b, a) in knowledge for a, b in frozenset.intersection(*starting))
