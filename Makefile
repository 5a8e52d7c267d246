# The first of these that dbt runs on.
PYTHON ?= $(shell for python in python3 python3.13 python3.12 python3.11; do \
	$$python -c 'import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 14))' 2> /dev/null && echo $$python && break; done)
VENV ?= .venv
BIN := $(VENV)/bin
INSTALLED := $(VENV)/.installed
COMPILED := $(VENV)/.compiled
TESTED := target/tests
MARKS := not slow

# Without cached bytecode, every process would spend ten seconds compiling dbt and its libraries.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: install run models test test-all test-demo test-python lint bench charts settings constraints

install: $(INSTALLED)

$(INSTALLED): pyproject.toml constraints.txt
	@test -x $(BIN)/python || test -n "$(PYTHON)" || \
		{ echo "Tailhouse needs Python 3.11, 3.12 or 3.13. Install one, or name it: make PYTHON=/path/to/python"; exit 1; }
	test -x $(BIN)/python || $(PYTHON) -m venv $(VENV)
	test -x $(BIN)/uv || $(BIN)/python -m pip install --quiet --constraint constraints.txt uv
	$(BIN)/uv pip install --quiet --python $(BIN)/python --constraint constraints.txt --editable '.[dev]'
	touch $@

run: install
	@$(MAKE) --no-print-directory --jobs 2 $(COMPILED) models

models:
	$(BIN)/dbt run --threads $$(getconf _NPROCESSORS_ONLN)

$(COMPILED): $(INSTALLED)
	@$(BIN)/python -m tailhouse.estimates.precompile && touch $@

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/sqlfluff lint models tests/data
	$(BIN)/mypy

test: install
	$(MAKE) --jobs 2 lint test-demo
	TAILHOUSE_TEST_CACHE=$(TESTED) $(BIN)/pytest --numprocesses 3 --dist loadfile --no-loadscope-reorder -m '$(MARKS)'

test-all: MARKS :=
test-all: test

# The demo from nothing, with its data tests. pytest goes on to read it.
test-demo: install
	rm -rf $(TESTED)
	mkdir -p $(TESTED)/demo
	cd $(TESTED)/demo && TAILHOUSE_DATA= TAILHOUSE_DB= "$(CURDIR)/$(BIN)/dbt" build --quiet \
		--project-dir "$(CURDIR)" --profiles-dir "$(CURDIR)"

# Another version of Python, in short: make test-python PYTHON=python3.13 VENV=target/python3.13
test-python: install
	$(BIN)/tailhouse --help > /dev/null
	$(BIN)/pytest --quiet tests/unit/test_cli.py tests/acceptance/test_faults.py -k 'test_cli or is_recorded'

bench: install
	$(BIN)/python -m benchmarks $(ARGS)

charts: install
	$(BIN)/python -m docs.charts $(ARGS)

settings: install
	$(BIN)/python -m docs.settings

constraints:
	$(BIN)/uv pip compile --quiet --universal --no-header --no-annotate --all-extras pyproject.toml -o constraints.txt
