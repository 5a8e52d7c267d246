PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed
TESTED := target/tests

.PHONY: install run test test-demo lint bench charts settings constraints

install: $(INSTALLED)

$(INSTALLED): pyproject.toml constraints.txt
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	test -x $(BIN)/uv || $(BIN)/python -m pip install --quiet --constraint constraints.txt uv
	$(BIN)/uv pip install --quiet --compile-bytecode --python $(BIN)/python --constraint constraints.txt --editable '.[dev]'
	touch $@

run: install
	$(BIN)/dbt run

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/sqlfluff lint models tests/data
	$(BIN)/mypy

test: install
	$(MAKE) --jobs 2 lint test-demo
	TAILHOUSE_TEST_CACHE=$(TESTED) $(BIN)/pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder

# The demo from nothing, with its data tests. pytest goes on to read it.
test-demo: install
	rm -rf $(TESTED)
	mkdir -p $(TESTED)/demo
	cd $(TESTED)/demo && TAILHOUSE_DATA= TAILHOUSE_DB= "$(CURDIR)/$(BIN)/dbt" build --quiet \
		--project-dir "$(CURDIR)" --profiles-dir "$(CURDIR)"

bench: install
	$(BIN)/python -m benchmarks $(ARGS)

charts: install
	$(BIN)/python -m docs.charts $(ARGS)

settings: install
	$(BIN)/python -m docs.settings

constraints:
	$(BIN)/uv pip compile --quiet --universal --no-header --no-annotate --all-extras pyproject.toml -o constraints.txt
