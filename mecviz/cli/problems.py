"""`mecviz problems`: homework with a different problem for each student."""

import argparse
from pathlib import Path

from mecviz.document.saved.link import bare_address
from mecviz.errors import MecvizError
from mecviz.text import counted, listed

FILES = ("problems.html", "key.html", "answers.csv")


def problems(words: list[str]) -> int:
    from mecviz.homework import pages  # which loads matplotlib
    from mecviz.homework.problems import NODES
    from mecviz.homework.problems import problems as draw

    parser = argparse.ArgumentParser(
        "mecviz problems",
        description="Write a page to print for each student, a worked key, and the answers.",
    )
    parser.add_argument("dir", type=Path, help=f"a folder for {listed(FILES)}")
    parser.add_argument("--students", type=int, default=30, help="the number of problems; by default 30")
    parser.add_argument(
        "--nodes", type=int, default=7, help=f"in each graph, {NODES[0]} to {NODES[-1]}; by default 7"
    )
    parser.add_argument("--seed", type=int, default=0, help="the same seed gives the same problems")
    parser.add_argument("--site", metavar="URL", help="a published site, on which each page can be checked")
    options = parser.parse_args(words)
    site = None if options.site is None else bare_address(options.site)
    if there := [name for name in FILES if (options.dir / name).exists()]:  # marks may have been added
        raise MecvizError(f"{options.dir} has {listed(there)} already. Name another folder.")

    drawn = draw(options.students, options.nodes, options.seed)
    # Only the key says the seed, with which a student could print it too.
    source = f"mecviz problems, with --nodes {options.nodes} --seed {options.seed}"
    texts = pages.sheets(drawn, site), pages.key(drawn, source), pages.answer_table(drawn)
    options.dir.mkdir(parents=True, exist_ok=True)
    for name, text in zip(FILES, texts, strict=True):
        (options.dir / name).write_text(text, encoding="utf-8")
    print(
        f"Wrote {counted(len(drawn), 'problem')} to {options.dir}: {listed(FILES)}. Print the pages from a "
        "browser."
    )
    return 0
