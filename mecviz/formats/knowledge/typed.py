"""Typed knowledge: `a -> b` is required, `a !-> b` is forbidden, and `a b < c d` are tiers.

At either end of an arrow, `*` stands for every node.
"""

from collections.abc import Callable, Iterator
from itertools import pairwise

from mecviz.core.cpdag import Numbered
from mecviz.core.knowledge.rules import ANY, Tier
from mecviz.core.marked import Node
from mecviz.errors import MecvizError
from mecviz.formats.knowledge.batch import Batch
from mecviz.formats.source import excerpt
from mecviz.formats.typed import statements
from mecviz.formats.typed.statements import BESIDE, Chain
from mecviz.formats.typed.typed_graph import quoted
from mecviz.text import isolated


def parse(text: str, graph: Numbered) -> list[Chain]:
    """Split a text into its statements. Raise MecvizError for one that is neither arrows nor tiers."""
    chains = list(statements.chains(text, lambda name: name == ANY.pattern or graph.find(name) is not None))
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


def only_requires(chains: list[Chain], batch: Batch) -> bool:
    """Tell whether the statements are all plain arrows between two nodes."""
    return all(
        set(chain.operators) <= {"->", "<-"} and all(batch.end(name) != ANY for name in chain.names)
        for chain in chains
    )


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
            state = batch.forbid if forbidding or operator == "!->" else batch.require
            state([batch.end(u)], [batch.end(v)])


def renamed(label: str, graph: Numbered, old: Node, new: Node) -> str:
    """Rewrite a chip that shows what was typed. One that shows a file's name stays as it is."""
    try:
        chains = list(
            statements.chains(label, lambda name: name == ANY.pattern or graph.find(name) is not None)
        )
    except MecvizError:
        return label

    def is_knowledge(chain: Chain) -> bool:
        return bool(set(chain.operators) - {BESIDE})

    def spelled(name: str) -> str:
        if graph.find(name) == graph.index[old]:
            return quoted(str(new))
        return name if name == ANY.pattern else quoted(name)

    if not any(
        graph.find(name) == graph.index[old] for c in filter(is_knowledge, chains) for name in c.names
    ):
        return label
    return "; ".join(_written(chain, spelled if is_knowledge(chain) else str) for chain in chains)


def _written(chain: Chain, spelled: Callable[[str], str] = isolated) -> str:
    words = [spelled(chain.names[0])]
    for operator, name in zip(chain.operators, chain.names[1:], strict=True):
        words += [spelled(name)] if operator == BESIDE else [operator, spelled(name)]
    return " ".join(words)


def _tiers(chain: Chain) -> list[Tier]:
    groups: list[list[str]] = []
    for operator, name in zip(["<", *chain.operators], chain.names, strict=True):
        if operator == "<":
            groups.append([])
        groups[-1].append(name)
    return [Tier(number, tuple(group)) for number, group in enumerate(groups, 1)]
