"""A document and its rows: using them, learning from them, and saying what an answer rests on."""
