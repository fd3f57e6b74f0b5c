"""The `mecviz` command."""

import argparse
import sys
import warnings
from collections.abc import Sequence

from mecviz.cli import serving
from mecviz.cli.arguments import add_class, open_class
from mecviz.cli.console import any_text
from mecviz.cli.effect import effect
from mecviz.cli.learn import learn
from mecviz.cli.plan import plan
from mecviz.cli.problems import problems
from mecviz.cli.site import site
from mecviz.errors import MecvizError
from mecviz.formats.source import NeedsOption
from mecviz.text import digits


def _count(words: list[str]) -> int:
    parser = argparse.ArgumentParser("mecviz count", description="Print the exact number of DAGs.")
    add_class(parser)
    print(digits(open_class(parser.parse_args(words)).count()))
    return 0


COMMANDS = {
    "count": _count,
    "effect": effect,
    "learn": learn,
    "plan": plan,
    "problems": problems,
    "app": serving.app,
    "site": site,
}


def main(arguments: Sequence[str] | None = None) -> int:
    with any_text():
        return _run(list(sys.argv[1:] if arguments is None else arguments))


def _run(words: list[str]) -> int:
    try:
        with warnings.catch_warnings(action="always", category=UserWarning):
            warnings.showwarning = lambda text, *_, **__: print(f"mecviz: warning: {text}", file=sys.stderr)
            return COMMANDS[words[0]](words[1:]) if words and words[0] in COMMANDS else serving.lab(words)
    except (MecvizError, OSError) as error:
        print(f"mecviz: {error}", file=sys.stderr)
        if isinstance(error, NeedsOption):  # whose message names an argument of `load`
            print("Here the options are written --encoding, --format and --threshold.", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
