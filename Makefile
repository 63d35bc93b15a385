PYTHON ?= python3
VENV ?= .venv
PORT ?= 8000
BIN := $(VENV)/bin

.PHONY: demo test lint

demo: $(VENV)/installed
	GOFRO_DATA_DIR=gofro-demo $(BIN)/gofro demo --port $(PORT)

test: $(VENV)/installed-test
	$(BIN)/pytest -n auto --maxprocesses 4 -m 'not slow' $(TESTS)

lint: $(VENV)/installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python manage.py makemigrations --check --dry-run --settings tests.settings
	$(BIN)/python manage.py translations --check --settings tests.settings
	$(BIN)/python manage.py spectacular --validate --fail-on-warn --settings tests.settings >/dev/null

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/pip install --quiet -c constraints.txt -e .
	touch $@

$(VENV)/installed-%: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/pip install --quiet -c constraints.txt -e '.[$*]'
	touch $@
