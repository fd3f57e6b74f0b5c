"""How sure a learned class is: working that out, and showing it on the graph, in the tabs and in the plot."""
