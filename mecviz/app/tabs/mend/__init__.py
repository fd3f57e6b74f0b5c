"""Mend: from a graph that stands for no class to one that does."""
