"""Compare ways to choose experiments, ours and the user's own, on the same truths."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from math import ceil
from numbers import Number
from random import Random
from statistics import fmean
from typing import Any

from mecviz.core.known import KnownClass
from mecviz.core.lab.interventions import as_remaining
from mecviz.core.lab.target_sets import checked_size, drawing, targets_of
from mecviz.core.marked import Node
from mecviz.core.steps import Origin, Step
from mecviz.errors import MecvizError, as_whole_number
from mecviz.experiments.outcomes import cut
from mecviz.experiments.par import verifying_set
from mecviz.experiments.pieces import Pieces
from mecviz.experiments.strategies import SEPARATOR, STRATEGIES, Game
from mecviz.graphs.basics import Arc, Vertices
from mecviz.text import counted, listed

Strategy = str | Callable[[KnownClass], object]  # a built-in name, or a function that gives targets
DEFAULT_STRATEGIES = tuple(name for name in STRATEGIES if name != SEPARATOR)


def named_strategies(strategies: Any) -> dict[str, Any]:
    """Read a dict of strategies, a list of them, or a lone one."""
    if not isinstance(strategies, Mapping):
        is_lone = isinstance(strategies, str) or not isinstance(strategies, Iterable)
        given = [strategies] if is_lone else list(strategies)
        strategies = {getattr(each, "__name__", str(each)): each for each in given}
        if len(strategies) < len(given):
            raise MecvizError("Two of the strategies have the same name. Give a dict, with a name for each.")
    if not strategies:
        raise MecvizError("There are no strategies to compare.")
    for each in strategies.values():
        if not (callable(each) or (isinstance(each, str) and each in STRATEGIES)):
            names = listed(map(repr, STRATEGIES), last="or")
            raise MecvizError(
                f"A strategy is a function that gives targets, or one of {names}; not {each!r}."
            )
    return dict(strategies)


class Comparison:
    """Plays every strategy against the same truths. `plays` goes on where it was last stopped.

    `truths` is a number of seeded draws, or networkx DAGs. An experiment has at most `size` targets.
    """

    def __init__(
        self,
        known: KnownClass,
        truths: Any,
        seed: int | None,
        excluded: Collection[int],
        strategies: Mapping[str, Strategy],
        size: object = 1,
    ) -> None:
        random = Random(None if seed is None else as_whole_number(seed, "The seed"))
        self._known, self._strategies = known, list(strategies.items())
        self.size = checked_size(known.cpdag, size)
        # A drawn truth stays a number until it is played. Each comes with a seed for the random strategy.
        self._truths: list[tuple[int | set[Arc], float]]
        if isinstance(truths, Number | str) or not isinstance(truths, Iterable):
            draws = range(as_whole_number(truths, "The number of truths", 1))
            self._truths = [(random.randrange(known.remaining()), random.random()) for _ in draws]
        else:
            dags = [truths] if hasattr(truths, "is_directed") else truths
            self._truths = [(as_remaining(known, dag), random.random()) for dag in dags]
            if not self._truths:
                raise MecvizError("There are no truths to play against.")
        self._pieces = Pieces(known.cpdag.counter, known.arcs, excluded, known.budget)
        self._game: Game | None = None
        self._truth: set[Arc] = set()
        self.curves: dict[str, list[list[int]]] = {name: [] for name in strategies}
        self.targets: dict[str, list[list[tuple[Node, ...]]]] = {name: [] for name in strategies}
        self.par: list[int] = []
        self.games = len(self._truths) * len(strategies)

    @property
    def played(self) -> int:
        return sum(map(len, self.curves.values()))

    def plays(self) -> Iterator[None]:
        known = self._known
        while self.played < self.games:
            draw, turn = divmod(self.played, len(self._strategies))
            (truth, seed), (name, strategy) = self._truths[draw], self._strategies[turn]
            if len(self.par) == draw:
                self._truth = set(known.nth(truth)) if isinstance(truth, int) else truth
                self.par.append(len(verifying_set(self._truth, known.arcs)))
            if self._game is None:
                player = strategy if isinstance(strategy, str) else self._refereed(name, strategy)
                self._game = Game(self._pieces, player, self._truth, seed, self.size)
            with drawing(known):
                self.curves[name].append(self._game.finish())
            self.targets[name].append(list(map(known.cpdag.names, self._game.moves)))
            self._game = None
            yield

    def _refereed(self, name: str, choose: Callable[[KnownClass], object]) -> Callable[[Game], Vertices]:
        """Tell the user's strategy the results so far, and refuse a move that would not end the game."""
        known, cpdag = self._known, self._known.cpdag

        def move(game: Game) -> Vertices:
            nonlocal known
            for last in game.moves[-1:]:
                arrows = tuple(map(cpdag.pair, cut(cpdag.neighbours, last, self._truth)))
                known = known.then([Step(Origin.SIMULATED, arrows, targets=cpdag.names(last))])
            chosen = choose(known)
            try:
                return self._legal(game, frozenset(targets_of(cpdag, chosen)))
            except MecvizError as fault:
                when = f"for experiment {len(game.moves) + 1} on truth {len(self.par)}"
                raise MecvizError(f"The strategy {name!r} chose {chosen!r} {when}. {fault}") from None

        return move

    def _legal(self, game: Game, targets: Vertices) -> Vertices:
        if len(targets) > self.size:
            raise MecvizError(f"That is {counted(len(targets), 'target')}, but size={self.size}.")
        if barred := targets & self._pieces.excluded:
            raise MecvizError(f"{listed(self._known.cpdag.names(barred))} is excluded.")
        if not game.cut(targets):
            raise MecvizError("That tells nothing: no undecided edge has exactly one end among the targets.")
        return targets


def par_mark(par: Iterable[int], size: int) -> tuple[float, str]:
    """Give the mean par and its label. With several targets at once, it is only known as a lower bound."""
    mean = fmean(ceil(each / size) for each in par)
    return mean, f"par {'' if size == 1 else '≥ '}{f'{mean:.1f}'.removesuffix('.0')}"


def mean_experiments(curves: Mapping[str, list[list[int]]]) -> dict[str, float]:
    return {name: fmean(len(run) - 1 for run in runs) for name, runs in curves.items()}
