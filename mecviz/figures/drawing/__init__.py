"""Drawing a graph, its cliques, its tree or its DAGs on a sheet."""
