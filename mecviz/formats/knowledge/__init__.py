"""Knowledge from text, files and other libraries. Each reader tells its statements to a `Batch`."""
