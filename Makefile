PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/installed
# Where Python may not write bytecode as it imports, Prefect's server takes twice as long without it.
BYTECODE ?= --compile-bytecode

# uv is much quicker than pip but reads none of its settings, so it is told pip's index.
UV = index="$${PIP_INDEX_URL:-$$($(BIN)/python -m pip config get global.index-url 2>/dev/null)}"; \
	env $${index:+UV_DEFAULT_INDEX="$$index"} $(BIN)/uv --quiet --system-certs
PIP = $(BIN)/python -m pip --quiet --disable-pip-version-check

.PHONY: plan lint check test suite kernels bench install lock phrases

plan: $(INSTALLED)
	@$(BIN)/minga plan

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

check: lint kernels
	OMP_NUM_THREADS=1 $(BIN)/pytest --quiet --numprocesses 2 -m "not slow" $(PYTEST)

test: lint suite

# Plans a toy hospital, so that the tests' processes do not all compile the same code at once.
kernels: $(INSTALLED)
	@$(BIN)/python -m compileall -q minga tasks flows
	@$(BIN)/python -c "from minga.pipeline import warm_up; warm_up(lambda: False)"

# By default xdist starts files with few tests last, and those are the slowest here.
# Some tests wait for a server, so three workers keep two cores busy.
suite: kernels
	OMP_NUM_THREADS=1 $(BIN)/pytest --numprocesses 3 --dist loadfile --no-loadscope-reorder $(PYTEST)

bench: $(INSTALLED)
	$(BIN)/python -m benchmarks

install: $(INSTALLED)

# Adds the source's new phrases to es.po, drops the unused ones, and sorts it.
phrases: $(INSTALLED)
	@$(BIN)/python -m tests.phrases

# Keeps the pins that still fit. `make lock UPGRADE=--upgrade` moves them all.
lock: | $(BIN)/uv
	@$(UV) pip compile pyproject.toml --extra dev --universal --python-version 3.11 \
		--no-header --no-annotate $(UPGRADE) --output-file requirements.txt

$(BIN)/uv:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Minga needs Python 3.11 or later. Try: make PYTHON=python3.11")'
	@$(PYTHON) -m venv .venv
	@$(PIP) install --constraint requirements.txt uv

# A release, from git and with its own pins, for the benchmarks to compare with.
.venv/releases/%/installed: | $(BIN)/uv
	@echo "Installing release $* into $(@D)"
	@$(UV) venv --clear --python $(BIN)/python $(@D)
	@mkdir $(@D)/source && git archive --output $(@D)/source.tar $*
	@tar -xf $(@D)/source.tar -C $(@D)/source
	@$(UV) pip install --python $(@D)/bin/python --compile-bytecode \
		--requirement $(@D)/source/requirements.txt $(@D)/source
	@touch $@

# CP-SAT, for the benchmarks alone. It brings a HiGHS and a protobuf that would clash with Minga's.
.venv/peer/installed: benchmarks/peer/requirements.txt | $(BIN)/uv
	@echo "Installing OR-Tools into $(@D)"
	@$(UV) venv --clear --python $(BIN)/python $(@D)
	@$(UV) pip install --python $(@D)/bin/python --requirement $<
	@touch $@

$(INSTALLED): requirements.txt pyproject.toml | $(BIN)/uv
	@echo "Installing the pinned dependencies into .venv"
	@$(UV) pip install --python $(BIN)/python $(BYTECODE) --requirement requirements.txt \
		|| { echo "uv could not install them, so pip will"; $(PIP) install --requirement requirements.txt; }
	@$(PIP) install --no-deps --no-build-isolation --editable .
	@touch $@
