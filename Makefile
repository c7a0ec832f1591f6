PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/pip install --quiet --disable-pip-version-check --prefer-binary --editable

.PHONY: bench demo docs test lint messages

demo: .venv/has-service
	$(BIN)/twistmark demo $(ARGS)

test: .venv/has-test
	$(BIN)/python -m pytest --numprocesses=3 --dist=loadfile --no-loadscope-reorder $(ARGS)

bench: .venv/has-test
	$(BIN)/python -m benchmarks.speed $(ARGS)

docs: .venv/has-service
	$(BIN)/python -m tools.manual

lint: .venv/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

messages: .venv/has-service
	$(BIN)/python -m tools.messages

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/has-service: pyproject.toml | $(BIN)/pip
	$(INSTALL) .
	@touch $@

.venv/has-test: pyproject.toml | $(BIN)/pip
	$(INSTALL) ".[test]"
	@touch $@

.venv/has-lint: pyproject.toml | $(BIN)/pip
	$(INSTALL) ".[test,lint]"
	@touch $@ .venv/has-test
