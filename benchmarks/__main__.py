import argparse
from pathlib import Path

from benchmarks import advice, counting, effects, paper, site, taps
from benchmarks.measure import machine, report

PARTS = ("counting", "advice", "effects", "taps", "site", "paper")

parser = argparse.ArgumentParser("python -m benchmarks")
parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; all by default")
parser.add_argument("--corpus", type=Path, help="holds chordal/*.gr and networks/pathfinder.csv")
parser.add_argument("--full", action="store_true", help="the paper's experiments at the paper's size")
parser.add_argument("--plots", type=Path, default="build", help="where the paper's plots go")
options = parser.parse_args()
if unknown := set(options.parts) - set(PARTS):
    parser.error(f"unknown part {min(unknown)!r}")
parts = options.parts or PARTS

print(machine())
rows = []
if "counting" in parts:
    rows += counting.run(options.corpus)
if "advice" in parts:
    rows += advice.run(options.corpus)
if "effects" in parts:
    rows += effects.run(options.corpus)
if "taps" in parts:
    rows += taps.run(options.corpus)
if "site" in parts:
    rows += site.run()
if "paper" in parts:
    paper.run(options.full, options.plots)
report(rows)
