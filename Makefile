PYTHON ?= python3
BIN := .venv/bin
# Between them, these use every dependency.
QUICK_TESTS := tests/base tests/cli/test_cli.py tests/cli/test_inspect.py tests/hosts/prompt \
	tests/hosts/wrap/test_parts.py tests/language/test_formats.py tests/language/test_language.py tests/logs \
	tests/replay tests/storage/test_model_file.py tests/storage/test_released_formats.py \
	tests/test_engine.py::test_the_mixer_runs_on_one_thread_and_gives_the_others_back

# Those that touch the system. WINDOWS_TESTS=tests adds the ones that only compute.
WINDOWS_TESTS ?= tests/base tests/cli tests/hosts tests/session tests/storage tests/team \
	tests/logs/test_databases.py tests/logs/test_discover.py tests/logs/test_files.py \
	tests/replay/test_command.py tests/workbench/test_cli.py

# The modules that use a pty, a Unix socket or a Unix shell's files. Windows runs none of them.
UNIX_ONLY := hosts/(startup/|serve/(connection|daemon|server)|wrap/(editor/|process/|relay))

.PHONY: run test test-oldest test-windows lint weights demo figures

run: .venv/.run
	$(BIN)/cryptic practice

test: .venv/.dev
	$(BIN)/pytest -q -n auto

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy --platform win32 --cache-dir .mypy_cache/win32 --follow-imports silent --exclude '$(UNIX_ONLY)'
	$(BIN)/lint-imports

# The quick tests, with each dependency pinned to the least version that pyproject.toml allows.
test-oldest: .venv-oldest/.ready
	.venv-oldest/bin/pytest -q -n auto $(QUICK_TESTS)

.venv-oldest/.ready: pyproject.toml
	$(PYTHON) -m venv --clear .venv-oldest
	sed -n '/^dependencies/,/^]/s/ *"\(.*\)>=\(.*\)",/\1==\2/p' pyproject.toml > .venv-oldest/pins.txt
	.venv-oldest/bin/python -m pip install -q -e . -c .venv-oldest/pins.txt hypothesis pexpect pytest pytest-xdist
	touch $@

# The tests that apply to Windows, on a Windows Python under Wine. Needs wine and micromamba.
# That Python cannot use Wine's console, hence the pipes.
test-windows: SHELL := bash
test-windows:
	set -o pipefail; : | PYTHON=$(PYTHON) tools/wine-python -m pytest -q -n auto \
		-o cache_dir=.wine/pytest_cache $(WINDOWS_TESTS) 2>&1 | cat

# Refits both mixers. LOGS is a folder with one real shell log a person.
weights: .venv/.dev
	@test -d "$(LOGS)" || { echo "name the logs: make weights LOGS=folder (see docs/contributing.md)"; exit 2; }
	$(BIN)/python -m tools.fit "$(LOGS)"

demo: .venv/.run
	$(BIN)/python -m tools.simulate logs/agent.jsonl.gz
	$(BIN)/python -m tools.simulate logs/sample.txt --seed 1 --size 400
	$(BIN)/python -m tools.demo logs/agent.jsonl.gz models/demo.model
	chmod a+r logs/* models/*

# Measures every published figure. DATA holds unix-logs/ and texts/.
figures: .venv/.bench
	$(BIN)/python -m benchmarks "$(DATA)"

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.run: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e .
	$(BIN)/python -m compileall -q cryptic_shell
	touch $@

.venv/.dev .venv/.bench: .venv/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -q -e ".[$*]"
	$(BIN)/python -m compileall -q cryptic_shell
	touch $@
