import argparse
from pathlib import Path

from benchmarks import (
    advice,
    counting,
    doubt,
    effects,
    first_views,
    lab,
    lab_taps,
    learning,
    paper,
    reading_data,
    reading_graphs,
    site,
    strategies,
    taps,
)
from benchmarks.measure import machine, report

PARTS = {
    "counting": lambda options: counting.run(options.corpus),
    "advice": lambda options: advice.run(options.corpus),
    "effects": lambda options: effects.run(options.corpus),
    "reading": lambda options: reading_graphs.run(),
    "data": lambda options: reading_data.run(),
    "learning": lambda options: learning.run(options.corpus, options.full),
    "doubt": lambda options: doubt.run(),
    "lab": lambda options: lab.run(options.corpus),
    "strategies": lambda options: strategies.run(options.released),
    "first-views": lambda options: first_views.run(options.corpus),
    "taps": lambda options: taps.run(options.corpus),
    "lab-taps": lambda options: lab_taps.run(),
    "site": lambda options: site.run(),
    "paper": lambda options: paper.run(options.full, options.plots) or [],
}

parser = argparse.ArgumentParser("python -m benchmarks")
parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; all by default")
parser.add_argument("--corpus", type=Path, help="holds chordal/*.gr and networks/pathfinder.csv")
parser.add_argument("--released", type=Path, help="a checkout of an earlier release, to time against")
parser.add_argument("--full", action="store_true", help="the paper's own sizes, and GES on 100 columns")
parser.add_argument("--plots", type=Path, default="build", help="where the paper's plots go")
options = parser.parse_args()
if unknown := set(options.parts) - set(PARTS):
    parser.error(f"unknown part {min(unknown)!r}")

print(machine())
report([row for name, run in PARTS.items() if name in (options.parts or PARTS) for row in run(options)])
