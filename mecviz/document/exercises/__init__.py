"""Exercises: setting one, and its right answer with the reasons. Homework uses the same answers."""
