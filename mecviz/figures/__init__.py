"""Layout, colours and matplotlib figures. Nothing here needs a widget."""
