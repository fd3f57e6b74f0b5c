"""Graph theory on integer vertices: chordality, clique trees, Meek's rules, DAG to CPDAG."""
