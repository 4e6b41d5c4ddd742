PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/installed
DEV_INSTALLED := .venv/dev-installed

# The tests start Python again and again, and each start would otherwise compile the whole source.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run shop test lint format docs bench drills

run: $(INSTALLED)
	@$(BIN)/tenderbox serve $(ARGS)

shop: $(INSTALLED)
	$(BIN)/flask --app docs/example_shop run --port 8296 $(ARGS)

test: $(DEV_INSTALLED)
	$(BIN)/pytest -n 3 --dist loadfile --no-loadscope-reorder $(ARGS)

lint: $(DEV_INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo

format: $(DEV_INSTALLED)
	$(BIN)/ruff check --quiet --fix-only .
	$(BIN)/ruff format .

docs: $(DEV_INSTALLED)
	$(BIN)/python -m tests.support.docs

bench: $(DEV_INSTALLED)
	$(BIN)/python -m tests.benchmarks $(ARGS)

drills: $(DEV_INSTALLED)
	$(BIN)/python -m tests.drills $(ARGS)

$(BIN)/python:
	$(PYTHON) -m venv .venv

$(INSTALLED): setup.cfg | $(BIN)/python
	$(BIN)/pip install --quiet --editable .
	@touch $@

$(DEV_INSTALLED): setup.cfg | $(BIN)/python
	$(BIN)/pip install --quiet --editable '.[dev]'
	@touch $@ $(INSTALLED)
