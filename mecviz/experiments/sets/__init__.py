"""One experiment on a set of targets: what it can show, and which set is best."""
