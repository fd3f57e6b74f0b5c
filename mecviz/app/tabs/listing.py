"""The tabs, in their order on screen. A new one needs a line here, and no other outside its folder."""

from mecviz.app.tabs.dags.tab import DAGS
from mecviz.app.tabs.data.tab import DATA
from mecviz.app.tabs.edges.tab import EDGES
from mecviz.app.tabs.exercise.tab import EXERCISE
from mecviz.app.tabs.experiments.tab import EXPERIMENTS
from mecviz.app.tabs.files.tab import FILES
from mecviz.app.tabs.mend.tab import MEND
from mecviz.app.tabs.question.tab import QUESTION
from mecviz.app.tabs.steps.tab import STEPS
from mecviz.app.tabs.why.tab import WHY

TABS = {
    tab.name: tab for tab in (MEND, EXERCISE, WHY, QUESTION, DATA, EXPERIMENTS, DAGS, EDGES, STEPS, FILES)
}
