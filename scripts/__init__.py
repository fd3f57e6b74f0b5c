"""Tools for development: a browser, servers to point it at, and the pictures in the manual."""
