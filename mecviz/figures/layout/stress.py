"""The overall shape of a connected graph: points whose distances follow the lengths of its paths.

Points are complex numbers, and an edge is about 1 long.
"""

import numpy as np

_PIVOTS = 24


def hops_from(source: int, neighbours: list[list[int]]) -> list[int]:
    hops = [-1] * len(neighbours)
    hops[source] = 0
    queue = [source]
    for u in queue:
        for v in neighbours[u]:
            if hops[v] < 0:
                hops[v] = hops[u] + 1
                queue.append(v)
    return hops


def sketch(neighbours: list[list[int]], rng: np.random.Generator) -> np.ndarray:
    """A rough shape from the distances to a few far-apart nodes (Brandes and Pich's pivot MDS)."""
    rows = [hops_from(0, neighbours)]
    while len(rows) < min(_PIVOTS, len(neighbours)):
        rows.append(hops_from(int(np.min(rows, axis=0).argmax()), neighbours))
    # The noise parts nodes with the same neighbours, and breaks ties between axes.
    squares = (np.array(rows) + rng.normal(0, 0.05, (len(rows), len(neighbours)))) ** 2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    _, weights, axes = np.linalg.svd(squares, full_matrices=False)
    points = axes[0] * weights[0] ** 0.5 + 1j * axes[1] * weights[1] ** 0.5
    return points * np.max(rows) / np.ptp(points.real)


def relax(points: np.ndarray, hops: np.ndarray, rounds: int) -> np.ndarray:
    """Stress majorisation: every node moves to where the others, nearest first, would have it."""
    inverse = np.divide(1, hops, out=np.zeros(hops.shape), where=hops > 0)
    weights = inverse**2
    solve = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1 / len(points))
    xy = np.column_stack([points.real, points.imag])
    for _ in range(rounds):
        x, y = xy.T
        pull = inverse / np.sqrt((x[:, None] - x) ** 2 + (y[:, None] - y) ** 2 + 1e-9)
        xy = solve @ (pull.sum(axis=1)[:, None] * xy - pull @ xy)
    return xy[:, 0] + 1j * xy[:, 1]


def level(points: np.ndarray) -> np.ndarray:
    """Turn the shape to be as flat as it can, with its first node towards the top left."""
    turned = (points - points.mean()) * np.exp(1j * np.radians(np.arange(180)))[:, None]
    heights = np.ptp(turned.imag, axis=1).round(3)
    flattest = turned[heights.argmin()]
    xs, ys = flattest.real, flattest.imag
    if xs[0] > 0:
        xs = -xs
    if ys[0] > 0:
        ys = -ys
    return xs + 1j * ys


def fold(points: np.ndarray, aspect: float) -> np.ndarray:
    """Wind a long thin shape to and fro, so that it fills a frame of this aspect."""
    along = points.real - points.real.min()
    across = points.imag - (points.imag.max() + points.imag.min()) / 2
    length = along.max()
    pitch = 1.25 * np.ptp(across) + 1  # from one row to the next
    rows = round((length / pitch / aspect) ** 0.5)
    if rows < 2 or length < 5.5 * pitch:
        return points
    bend = np.pi * pitch / 2
    straight = (length - (rows - 1) * bend) / rows
    row, offset = np.divmod(along, straight + bend)
    forwards = np.where(row % 2, -1, 1)
    turn = np.exp(2j * np.maximum(offset - straight, 0) / pitch)
    local = (
        np.minimum(offset, straight)
        - straight / 2
        + 1j * (pitch / 2 + (forwards * across - pitch / 2) * turn)
    )
    return forwards * local.real + 1j * (local.imag + row * pitch)
