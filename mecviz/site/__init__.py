"""The explorer as a folder for a static host: the same app, on Pyodide in a worker."""
