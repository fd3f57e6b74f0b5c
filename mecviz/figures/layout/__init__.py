"""Where the nodes go. `placing.py` picks the layout that the host can run."""
