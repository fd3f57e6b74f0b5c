"""Experiments on a class, in names."""
