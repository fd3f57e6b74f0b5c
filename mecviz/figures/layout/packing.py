"""Pack boxes into a frame of the canvas's shape. A point is x + y·i, and a box is width + height·i."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence

ASPECT = 1.55
PART_GAP = 26
_WIDTHS = (0.9, 1.0, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.7)  # to try, in widths of a frame with no waste
_MANY = 200  # so many boxes waste little, and one width will do


def bounding_box(points: Iterable[complex]) -> tuple[complex, complex]:
    """Return the top left corner and the size of the box that just holds the points."""
    xs, ys = zip(*((point.real, point.imag) for point in points), strict=True)
    return complex(min(xs), min(ys)), complex(max(xs) - min(xs), max(ys) - min(ys))


def pack(boxes: Sequence[complex], gap: float = PART_GAP) -> list[complex]:
    """Return a top left corner for each box."""
    padded = [box + complex(gap, gap) for box in boxes]
    ideal_width = math.sqrt(ASPECT * sum(box.real * box.imag for box in padded))

    def frame_width(corners: list[complex]) -> float:
        ends = (corner + box for corner, box in zip(corners, padded, strict=True))
        return max((max(end.real, ASPECT * end.imag) for end in ends), default=0)

    widths = _WIDTHS if len(boxes) < _MANY else (1.05,)
    return min((_skyline_packing(padded, ideal_width * width) for width in widths), key=frame_width)


def _skyline_packing(boxes: Sequence[complex], width: float) -> list[complex]:
    """Put each box, tallest first, as high up as it can go within this width."""
    corners = [0j] * len(boxes)
    width = max([width, *(box.real for box in boxes)])
    lefts, depths = [0.0], [0.0]  # from each left to the next, the frame is filled to this depth
    for i in sorted(range(len(boxes)), key=lambda i: -boxes[i].imag):
        box = boxes[i]
        top, left = min(
            (max(depths[step : bisect_left(lefts, left + box.real)]), left)
            for step, left in enumerate(lefts)
            if left + box.real <= width
        )
        corners[i] = complex(left, top)
        covered = slice(bisect_left(lefts, left), bisect_right(lefts, left + box.real))
        lefts[covered] = left, left + box.real
        depths[covered] = top + box.imag, depths[covered][-1]
    return corners
