"""Tables of measurements, with a column for each node."""
