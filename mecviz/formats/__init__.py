"""Reading and writing graphs and knowledge. docs/formats.md is the manual."""
