PYTHON ?= python3
BIN := .venv/bin

.PHONY: run app test browser benchmarks pictures

run: .venv/run
	$(BIN)/mecviz $(ARGS)

app: .venv/run
	$(BIN)/mecviz app $(ARGS)

test: browser
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/pytest $(ARGS)

benchmarks: browser
	$(BIN)/python -m benchmarks $(ARGS)

pictures: browser
	$(BIN)/python -m scripts.pictures $(ARGS)

browser: .venv/dev
	$(BIN)/python -m scripts.chromium

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/run: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[discovery]"
	touch $@

.venv/dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@ .venv/run
