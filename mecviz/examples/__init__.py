"""The built-in examples: the paper's two classes, tiny ones for teaching, and published networks."""

from mecviz.examples.entry import BuiltInExample
from mecviz.examples.networks import NETWORKS
from mecviz.examples.teaching import TEACHING

ENTRIES: dict[str, BuiltInExample] = TEACHING | NETWORKS
TITLES = {name: entry.title for name, entry in ENTRIES.items()}
NAME_BY_TITLE = {title: name for name, title in TITLES.items()}
