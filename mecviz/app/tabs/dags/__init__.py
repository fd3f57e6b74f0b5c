"""DAGs: the ones that remain, drawn small."""
