"""Distances in a drawing, found by walking along each edge so that they owe nothing to the layout's own."""

import numpy as np

from mecviz.figures.sizes import node_size


def _pills(positions):
    x, y = np.array(list(positions.values()), float).T
    width, height = np.array([node_size(str(node)) for node in positions], float).T
    return x, y, (width - height) / 2, height / 2


def node_gap(positions):
    """The least distance between two nodes' outlines."""
    x, y, flat, radius = _pills(positions)
    beside = np.maximum(abs(x[:, None] - x) - flat[:, None] - flat, 0)
    gaps = np.hypot(beside, y[:, None] - y) - radius[:, None] - radius
    np.fill_diagonal(gaps, np.inf)
    return gaps.min()


def _walk(positions, edge):
    """From points along the edge (rows) to each node's outline (columns)."""
    x, y, flat, radius = _pills(positions)
    xs, ys = np.linspace(positions[edge[0]], positions[edge[1]], 400).T
    return np.hypot(np.maximum(abs(xs[:, None] - x) - flat, 0), ys[:, None] - y) - radius


def edge_gap(positions, edges):
    """The least distance between an edge and a node that is not one of its ends."""
    others = [_walk(positions, edge)[:, [node not in edge for node in positions]] for edge in edges]
    return min(gaps.min(initial=np.inf) for gaps in others)


def visible_length(positions, edge):
    share = (_walk(positions, edge).min(axis=1) > 0).mean()
    return share * np.hypot(*np.subtract(positions[edge[0]], positions[edge[1]]))


def zoom(positions):
    """The scale at which the drawing fills the explorer's canvas."""
    x, y, flat, radius = _pills(positions)
    return min(480 / np.ptp([x - flat - radius, x + flat + radius]), 310 / np.ptp([y - radius, y + radius]))
