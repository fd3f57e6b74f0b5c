"""Explore a Markov equivalence class, and count its DAGs exactly under background knowledge.

>>> import mecviz
>>> mecviz.example("paper-2").given("1 -> 2; 3 -> 6").count()
32

The names in `__all__` are the public interface; the submodules are not.
"""

from mecviz.errors import MecvizError, TooHard
from mecviz.examples import example
from mecviz.formats import load
from mecviz.mec.value import MEC

__all__ = ["MEC", "MecvizError", "TooHard", "example", "load"]
