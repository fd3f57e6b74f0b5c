"""Learning DAGs from rows. `problem.py` has the input; `search.py` and `posterior.py` are the ways in.

Nodes are the positions of columns, and sets of them are bitmasks. Scores are natural logarithms of weights,
so higher is better. Whatever can take long is a generator for `pausing.resumed`.
"""
