"""The scenes, one chapter a file. `guide/contents.py` puts them in order."""
