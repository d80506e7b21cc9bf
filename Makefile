# `make run ARGS="--port 8080"` passes flags to the server, and `make test ARGS="-k store"` to pytest.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
LOCK := $(BIN)/uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate pyproject.toml

.PHONY: run test test-slow check lock bench

run: $(VENV)/.runtime
	exec $(BIN)/provenance-curator serve --demo $(ARGS)

test: check
	$(BIN)/pytest -n 2 --dist worksteal $(ARGS)

# Kills the server, the worker and an importer a hundred times.
test-slow: $(VENV)/.development
	PROVENANCE_TEST_KILLS=100 $(BIN)/pytest tests/keeping/test_kills.py $(ARGS)

check: $(VENV)/.development
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python -m django makemigrations --check --dry-run --settings tests.settings

# `make bench ARGS="--only peers --scale 0.02"` is a quick trial; see docs/performance.md.
bench: $(VENV)/.bench
	$(BIN)/python -m benchmarks $(ARGS)

# Keeps the pins that still fit; `make lock ARGS=--upgrade` moves them.
lock: $(VENV)/.development
	$(LOCK) $(ARGS) -o requirements.txt
	$(LOCK) $(ARGS) --extra dev --constraints requirements.txt -o .ci/requirements.txt

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: set PYTHON.")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.runtime: requirements.txt pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet -r requirements.txt
	$(BIN)/pip install --quiet --no-deps --editable .
	touch $@

$(VENV)/.development: .ci/requirements.txt $(VENV)/.runtime
	$(BIN)/pip install --quiet -r .ci/requirements.txt
	touch $@

$(VENV)/.bench: $(VENV)/.runtime
	$(BIN)/pip install --quiet --editable '.[bench]' && touch $@ || echo "Peers that are missing will be reported as not run."
