"""The explorer for any host: a message comes in, and the regions of the page go out."""
