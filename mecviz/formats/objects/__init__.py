"""Graphs as Python objects."""
