"""Seeded rows from a linear model on a DAG, and its fit by NumPy. Nothing here uses mecviz."""

import networkx as nx
import numpy as np
from effects.brute_force import parents


def simulate(nodes, arcs, rows, seed=0):
    random, columns = np.random.default_rng(seed), {}
    graph = nx.DiGraph(sorted(arcs))
    graph.add_nodes_from(nodes)
    for node in nx.topological_sort(graph):
        weights = {u: random.choice((-1, 1)) * random.uniform(0.4, 0.9) for u in graph.predecessors(node)}
        columns[node] = sum(weights[u] * columns[u] for u in weights) + random.normal(size=rows)
    return {node: columns[node] for node in nodes}


def residuals(data, node, given):
    table = np.column_stack([np.ones(len(data[node])), *(data[other] for other in given)])
    return data[node] - table @ np.linalg.lstsq(table, data[node])[0]


def local_log_likelihood(data, node, given):
    left = residuals(data, node, given)
    variance = np.mean(left**2)
    return float(np.sum(-np.log(2 * np.pi * variance) / 2 - left**2 / variance / 2))


def log_likelihood(data, dag):
    return sum(local_log_likelihood(data, node, parents(dag, node)) for node in data)
