"""Typed knowledge: `a -> b` is required, `a !-> b` is forbidden, and `a b < c d` are tiers."""

from collections.abc import Iterator
from itertools import pairwise

from mecviz.core.known import KnownClass
from mecviz.errors import MecvizError
from mecviz.formats.knowledge.batch import Batch, Tier
from mecviz.formats.source import excerpt
from mecviz.formats.typed import statements
from mecviz.formats.typed.statements import BESIDE, Chain
from mecviz.text import isolated


def parse(text: str, known: KnownClass) -> list[Chain]:
    """The statements of a text. Raises MecvizError for one that is neither arrows nor tiers."""
    chains = list(statements.chains(text, lambda name: known.cpdag.find(name) is not None))
    for chain in chains:
        operators = set(chain.operators)
        are_arrows = bool(operators) and operators <= {"->", "<-", "!->"}
        are_tiers = operators - {BESIDE} == {"<"}
        if not are_arrows and not are_tiers:
            raise MecvizError(
                f"Line {chain.line}: {excerpt(_written(chain))} is no knowledge. Write "
                "a -> b for a required arrow, a !-> b for a forbidden one, or a b < c d for tiers."
            )
    return chains


def only_requires(chains: list[Chain]) -> bool:
    """Whether the statements are all plain arrows."""
    return all(operator in ("->", "<-") for chain in chains for operator in chain.operators)


def arrows(chain: Chain) -> Iterator[tuple[str, str, str]]:
    """Each arrow of a chain as (tail, `->` or `!->`, head)."""
    for (u, v), operator in zip(pairwise(chain.names), chain.operators, strict=True):
        yield (v, "->", u) if operator == "<-" else (u, operator, v)


def tell(chains: list[Chain], batch: Batch, forbidding: bool = False) -> None:
    """Tell the batch the statements. With `forbidding`, plain arrows are forbidden too."""
    for chain in chains:
        if "<" in chain.operators:
            if forbidding:
                raise MecvizError(
                    f"Line {chain.line}: tiers say themselves what is forbidden. Give them as the knowledge."
                )
            batch.order(_tiers(chain))
            continue
        for u, operator, v in arrows(chain):
            if forbidding or operator == "!->":
                batch.forbid([u], [v])
            else:
                batch.require([u], [v])


def _written(chain: Chain) -> str:
    words = [isolated(chain.names[0])]
    for operator, name in zip(chain.operators, chain.names[1:], strict=True):
        words += [isolated(name)] if operator == BESIDE else [operator, isolated(name)]
    return " ".join(words)


def _tiers(chain: Chain) -> list[Tier]:
    groups: list[list[str]] = []
    for operator, name in zip(["<", *chain.operators], chain.names, strict=True):
        if operator == "<":
            groups.append([])
        groups[-1].append(name)
    return [Tier(number, group) for number, group in enumerate(groups, 1)]
