PYTHON ?= python3
ifeq ($(OS),Windows_NT)
BIN := .venv/Scripts
else
BIN := .venv/bin
endif

.PHONY: demo test test-slow lint

demo: .venv/.run
	$(BIN)/fieldlog demo

test: .venv/.test
	$(BIN)/python -m pytest -n 4 -m "not slow"

test-slow: .venv/.test
	$(BIN)/python -m pytest -n 2 -m slow

lint: .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

.venv/.run: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/.test: .venv/.run
	$(BIN)/python -m pip install --quiet --editable ".[test]"
	touch $@

.venv/.lint: .venv/.test
	$(BIN)/python -m pip install --quiet --editable ".[lint]"
	touch $@
