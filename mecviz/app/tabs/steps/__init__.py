"""Steps: the paper's algorithms, a step at a time."""
