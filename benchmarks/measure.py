"""Timing things side by side, and the table of targets."""

import gc
import os
import platform
import sys
import tracemalloc
from collections.abc import Callable
from statistics import median
from time import perf_counter, process_time
from typing import Any, NamedTuple

# CPU time leaves out other processes, but on Windows it is too coarse.
clock = perf_counter if sys.platform == "win32" else process_time


class Row(NamedTuple):
    measure: str
    value: float
    limit: float
    unit: str = "×"
    at_least: bool = False


def seconds(work: Callable[[], Any]) -> float:
    gc.collect()
    start = clock()
    work()
    return clock() - start


def ratio(timed: Callable[[], float], baseline: Callable[[], float], rounds: int = 9) -> float:
    """The median over rounds that each run both, so that a slow spell of the machine hits both."""
    return median(timed() / baseline() for _ in range(rounds))


def peak_bytes(work: Callable[[], Any]) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def machine() -> str:
    system = f"{platform.system()} {platform.machine()}"
    return f"{system}, {os.cpu_count()} cores, Python {platform.python_version()}"


def report(rows: list[Row]) -> None:
    if rows:
        print("\n| Measure | Target | Measured |\n|---|---|---|")
    for measure, value, limit, unit, at_least in rows:
        sign, met = ("≥", value >= limit) if at_least else ("≤", value <= limit)
        print(f"| {measure} | {sign} {limit:g}{unit} | {value:.3g}{unit}{'' if met else ' **missed**'} |")
