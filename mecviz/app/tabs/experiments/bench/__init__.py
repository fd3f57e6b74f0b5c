"""One experiment in hand: what a simulation showed, rows being collected, or a real result to record."""
