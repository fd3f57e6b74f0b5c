"""An exercise: a lecturer sets it, and a student commits to an answer before seeing the right one."""
