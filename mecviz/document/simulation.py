"""The made-up world behind a document, and the rows that are watched in it."""

from mecviz.core.data.columns import Data
from mecviz.core.lab.world import LinearModel
from mecviz.document.document import Document, Simulation
from mecviz.formats.tables import cells

SIMULATED = "# Simulated by mecviz. These rows are made up and are no measurements."
# For the guide and the menu: a world whose signs are those that people expect. Links and calls keep seed 0.
SIMULATION_OF_EXAMPLE = {"coffee": Simulation(seed=17)}


def simulation_of(document: Document) -> Simulation:
    """An experiment can be simulated before any rows were asked for."""
    return document.simulation or Simulation()


def watched_rows(document: Document) -> Data:
    """They are the same whichever DAG is the truth, so they give none away. Raises MecvizError."""
    rows, seed = simulation_of(document)
    world = LinearModel(document.known.with_steps(()), seed)
    return Data.of_numbers(world.sample(rows, seed))


def simulated_csv(data: Data) -> str:
    """The rows under a comment that says what they are."""
    titles = cells.name_cells(data.columns).values()
    rows = zip(*([round(value, 6) for value in data.column(title)] for title in data.columns), strict=True)
    return f"{SIMULATED}\n{cells.write_rows([titles, *rows])}"
