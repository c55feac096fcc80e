PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test test-all lint bench

demo: .venv/.base
	$(BIN)/meshforest run --example les-miserables

# The test workers fill both cores, and the emulator's threads would only wait for each other.
test test-all: export NUMBA_NUM_THREADS = 1

test: .venv/.test
	$(BIN)/pytest -n 2 --dist worksteal -m "not slow"

test-all: .venv/.test
	$(BIN)/pytest -n 2 --dist worksteal

bench: .venv/.base
	$(BIN)/python benchmarks/compare.py

lint: .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/pyright

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.base: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

# One stamp for each extra of pyproject.toml.
.venv/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@
