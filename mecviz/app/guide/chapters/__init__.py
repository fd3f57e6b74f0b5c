"""The scenes, in one or two files for each chapter. `guide/contents.py` puts the chapters in order."""
