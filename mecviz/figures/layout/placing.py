"""The layout in use: the careful one, or a plain one where there is no NumPy."""

try:
    from mecviz.figures.layout.careful_layout import pack, place
except ModuleNotFoundError:
    from mecviz.figures.layout.plain_layout import pack, place

__all__ = ["pack", "place"]
