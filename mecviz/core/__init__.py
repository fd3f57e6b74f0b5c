"""A class and its knowledge: names outside, integers inside."""
