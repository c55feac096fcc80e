PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test test-all soak lint bench

demo: .venv/.base
	$(BIN)/meshforest run --example alphabet --algorithm stout --rounds 2 --base-side 1 --report demo.html

test: .venv/.test
	$(BIN)/pytest -n 2 --dist worksteal -m "not slow and not sweep"

test-all: .venv/.test .venv/.board .venv/.soc
	$(BIN)/pytest -n 2 --dist worksteal -m "not sweep"

soak: .venv/.test
	$(BIN)/python tests/soak.py
	$(BIN)/pytest -n 2 --dist worksteal -m sweep

bench: .venv/.base
	$(BIN)/python benchmarks/banks.py
	$(BIN)/python benchmarks/stream.py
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
