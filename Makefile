PYTHON ?= python3
BIN := .venv/bin
PIP_INSTALL := pip install --quiet --disable-pip-version-check --prefer-binary
INSTALLER := $(BIN)/$(PIP_INSTALL)
INSTALL = $(INSTALLER) --constraint constraints.txt --editable
# The newest cryptography has no build for one, so there pip chooses.
NOT_AN_INTEL_MAC := sys_platform != "darwin" or platform_machine != "x86_64"

.PHONY: bench constraints demo docs test lint messages release-check

demo: .venv/has-service
	$(BIN)/twistmark demo $(ARGS)

test: .venv/has-test
	$(BIN)/python -m pytest --numprocesses=3 --dist=loadgroup --no-loadscope-reorder $(ARGS)

bench: .venv/has-test
	$(BIN)/python -m benchmarks.speed $(ARGS)

release-check: .venv/has-test
	$(BIN)/python -m tools.release_check

docs: .venv/has-service
	$(BIN)/python -m tools.manual

lint: .venv/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

messages: .venv/has-service
	$(BIN)/python -m tools.messages

# Pins the newest versions that pyproject.toml allows. Run it with the oldest Python that is supported.
constraints:
	$(PYTHON) -m venv --clear build/newest
	build/newest/bin/$(PIP_INSTALL) --editable ".[postgres,test,lint]"
	head -n 1 constraints.txt > build/constraints.txt
	build/newest/bin/pip freeze --exclude-editable | sed '/^cryptography==/s/$$/; $(NOT_AN_INTEL_MAC)/' >> build/constraints.txt
	mv build/constraints.txt constraints.txt

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/has-service: pyproject.toml constraints.txt | $(BIN)/pip
	$(INSTALL) .
	@touch $@

.venv/has-test: pyproject.toml constraints.txt | $(BIN)/pip
	$(INSTALL) ".[test]"
	@touch $@

.venv/has-lint: pyproject.toml constraints.txt | $(BIN)/pip
	$(INSTALL) ".[test,lint]"
	@touch $@ .venv/has-test
