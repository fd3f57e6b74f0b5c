"""Warnings that point at the user's own line."""

import inspect
import warnings

_BETWEEN = ("mecviz", "functools")  # functools runs the cached properties


def warn(*cautions: str) -> None:
    """Give a warning for each that is not empty."""
    frame = inspect.currentframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in _BETWEEN:
        frame, level = frame.f_back, level + 1
    for caution in filter(None, cautions):
        warnings.warn(caution, stacklevel=level)
