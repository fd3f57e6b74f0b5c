"""The made-up world behind a document, and the rows that are watched in it."""

from mecviz.core.data.columns import Data
from mecviz.core.lab.world import World
from mecviz.document.document import Document, Simulation


def simulation_of(document: Document) -> Simulation:
    """An experiment can be simulated before any rows were asked for."""
    return document.simulation or Simulation()


def watched_rows(document: Document) -> Data:
    """They are the same whichever DAG is the truth, so they give none away. Raises MecvizError."""
    rows, seed = simulation_of(document)
    world = World(document.known.with_steps(()), seed)
    return Data.of_numbers(world.sample(rows, seed))
