"""A folder for each tab, with its actions, its view state and its HTML. `listing.py` lists them."""
