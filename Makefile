# ARGS goes to the experiments, as in: make figures ARGS="--seed 2 --out /tmp/seed2"
CARGO ?= cargo
PYTHON ?= python3
# A Python environment for building and testing the package.
TOOLS := target/python
# Another, with the oldest releases of the modelling tools that are supported.
OLDEST := target/python-oldest
ADAPTER_TESTS := $(patsubst %,crates/python/tests/test_%.py,cvxpy linopy pulp pyomo pypsa scipy)
PYTHON_ENV := PYTHONPYCACHEPREFIX=$(CURDIR)/$(TOOLS)/cache

.PHONY: figures plots study bench restart bench-python test test-rust test-python test-python-oldest test-python-upstream wheel notices setup

# Every figure and table of the paper, and results/REPORT.md.
figures: setup
	$(CARGO) build -p exp-theory -p exp-ratios -p exp-crossover
	$(CARGO) run -q -p exp-theory -- $(ARGS)
	$(CARGO) run -q -p exp-ratios -- $(ARGS)
	$(CARGO) run -q -p exp-crossover -- $(ARGS)

# The paper's figures again, from the CSV files alone.
plots:
	$(CARGO) run -p actipm-plots

# results/STUDY.md. A full run needs large/, modern/ and infeasible/ in ACTIPM_DATA_DIR.
study: setup
	$(CARGO) run -p exp-study -- $(ARGS)

bench: setup
	$(CARGO) run -p exp-bench -- $(BENCH_ARGS)

restart: setup
	$(CARGO) run -p exp-restart -- $(ARGS)

bench-python: $(TOOLS)/installed
	$(PYTHON_ENV) $(TOOLS)/bin/python crates/python/tools/bench.py $(BENCH_ARGS)
	$(PYTHON_ENV) $(TOOLS)/bin/python crates/python/tools/resolve.py $(BENCH_ARGS)

test: test-rust test-python

# Netlib is downloaded once, as for the figures, unless CI is set.
test-rust: setup
	$(CARGO) test --workspace

test-python: setup
	@if $(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then \
	    $(MAKE) $(TOOLS)/installed && $(PYTHON_ENV) $(TOOLS)/bin/python -m pytest -q; \
	else \
	    echo "SKIPPED the Python tests: the tools that they use need Python 3.11" >&2; test -z "$$CI"; \
	fi

test-python-oldest: $(OLDEST)/required wheel
	$(OLDEST)/bin/pip install -q --force-reinstall --no-deps dist/actipm-*.whl
	$(PYTHON_ENV) $(OLDEST)/bin/python -m pytest -q $(ADAPTER_TESTS)

# linopy's and PyPSA's own tests, from their source packages.
test-python-upstream: $(TOOLS)/installed
	$(PYTHON_ENV) $(TOOLS)/bin/python crates/python/tools/upstream.py linopy
	$(PYTHON_ENV) $(TOOLS)/bin/python crates/python/tools/upstream.py pypsa

# The wheel and the source package, in dist/.
wheel: $(TOOLS)/bin/maturin setup
	rm -f dist/actipm-*
	$(TOOLS)/bin/maturin build --locked --out dist
	$(TOOLS)/bin/maturin sdist --out dist

notices:
	$(PYTHON) crates/python/tools/notices.py THIRD-PARTY-NOTICES.txt

$(TOOLS)/bin/maturin:
	$(PYTHON) -m venv $(TOOLS)
	$(TOOLS)/bin/pip install -q -c crates/python/requirements.txt maturin

$(TOOLS)/required: crates/python/requirements.txt $(TOOLS)/bin/maturin
	$(TOOLS)/bin/pip install -q --no-compile -r $<
	touch $@

$(OLDEST)/required: crates/python/requirements-oldest.txt
	$(PYTHON) -m venv --clear $(OLDEST)
	$(OLDEST)/bin/pip install -q --no-compile -r $<
	touch $@

# The tests run on the wheel, as users get it.
$(TOOLS)/installed: $(TOOLS)/required wheel
	$(TOOLS)/bin/pip install -q --force-reinstall --no-deps dist/actipm-*.whl
	touch $@

# Installs cmake, a C++ compiler and libclang where they are missing, and for `test` Clp and GLPK.
setup:
	@CARGO="$(firstword $(CARGO))" sh .ci/prerequisites $(if $(filter test test-rust,$(MAKECMDGOALS)),--tests)
