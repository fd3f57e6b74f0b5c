"""Homework: a different problem for each student, on sheets to print, with a key."""
