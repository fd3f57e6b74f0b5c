"""The explorer in WebKit and Firefox, which `make browsers` runs. `make test` uses Chromium alone."""
