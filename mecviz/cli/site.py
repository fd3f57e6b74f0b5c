"""`mecviz site`: the explorer as a folder for any static host."""

import argparse
from pathlib import Path

from mecviz.cli.arguments import add_page, open_document, panels_of


def site(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        "mecviz site", description="Write the explorer as a folder for any static host. It needs npm."
    )
    parser.add_argument("dir", type=Path, help="a new folder, or one that this command has written")
    add_page(parser)
    options = parser.parse_intermixed_args(words)

    from mecviz.site.building import build  # which loads matplotlib

    build(options.dir, open_document(options), panels_of(options), options.theme)
    print(f"Wrote {options.dir}. Publish it on any static host, or run `python -m http.server` in it.")
    return 0
