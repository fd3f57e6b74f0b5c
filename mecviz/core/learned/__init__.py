"""Learning a class from rows, and how sure its answers are: names outside, and `mecviz.learning` inside."""
