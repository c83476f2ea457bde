# ARGS goes to the experiments, as in: make figures ARGS="--seed 2 --out /tmp/seed2"
CARGO ?= cargo
PYTHON ?= python3
# A Python environment for building and testing the package.
TOOLS := target/python
# Another, with the oldest releases of the modelling tools that are supported.
OLDEST := target/python-oldest
ADAPTER_TESTS := $(patsubst %,crates/python/tests/test_%.py,cvxpy linopy linopy_files pulp pyomo pypsa qpsolvers scipy stopped_adapters)
PYTHON_ENV := PYTHONPYCACHEPREFIX=$(CURDIR)/$(TOOLS)/cache
LOCAL_WHEELS := target/wheels

# On Linux zig compiles and links the wheel, against glibc 2.28 and with its own C++ library, so that
# it loads on RHEL 8. That build has a folder to itself, so as not to displace the workspace's.
ifeq ($(shell uname -s),Linux)
ZIG := $(TOOLS)/bin/python-zig
PORTABLE := --zig --compatibility manylinux_2_28 --target-dir "$(CURDIR)/target/portable"
endif

.PHONY: figures plots study bench bench-qp bench-working-set restart bench-python test test-rust test-python test-python-oldest test-python-upstream wheel wheel-local notices setup

# Every figure and table of the paper, and results/REPORT.md.
figures: setup
	$(CARGO) build -p exp-theory -p exp-ratios -p exp-crossover
	$(CARGO) run -q -p exp-theory -- $(ARGS)
	$(CARGO) run -q -p exp-ratios -- $(ARGS)
	$(CARGO) run -q -p exp-crossover -- $(ARGS)

# The paper's figures again, from the CSV files alone.
plots:
	$(CARGO) run -p actipm-plots

# results/STUDY.md, and with no arguments QP_STUDY.md. A full run needs large/, modern/, infeasible/ and the QPs in ACTIPM_DATA_DIR.
study: setup
	$(CARGO) run -p exp-study -- $(ARGS)
	$(if $(ARGS),,$(CARGO) run -p exp-qp)

# results/BENCH.md. A run with no arguments goes on to the QPs, if ACTIPM_DATA_DIR has them.
bench: setup
	$(CARGO) run -p exp-bench -- $(BENCH_ARGS)
	$(if $(BENCH_ARGS),,$(if $(wildcard $(ACTIPM_DATA_DIR)/maros-meszaros),$(MAKE) bench-qp))
	$(if $(BENCH_ARGS),,$(if $(wildcard $(ACTIPM_DATA_DIR)/secure),$(MAKE) bench-working-set))

# results/QP.md.
bench-qp: $(TOOLS)/installed
	$(PYTHON_ENV) OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(TOOLS)/bin/python crates/python/tools/qp_bench.py $(QP_ARGS)

# results/WORKING_SET.md.
bench-working-set: $(TOOLS)/installed
	$(PYTHON_ENV) $(TOOLS)/bin/python crates/python/tools/working_set.py $(ARGS)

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

test-python-oldest: $(OLDEST)/required wheel-local
	$(OLDEST)/bin/pip install -q --force-reinstall --no-deps $(LOCAL_WHEELS)/actipm-*.whl
	$(PYTHON_ENV) $(OLDEST)/bin/python -m pytest -q $(ADAPTER_TESTS)

# linopy's and PyPSA's own tests, from their source packages.
test-python-upstream: $(TOOLS)/installed
	$(PYTHON_ENV) $(TOOLS)/bin/python crates/python/tools/upstream.py linopy
	$(PYTHON_ENV) $(TOOLS)/bin/python crates/python/tools/upstream.py pypsa

# The wheel to hand to others, and the source package, in dist/. maturin must not run in a folder above
# zig, which would then give relative paths to its headers, and bindgen would not find them.
wheel: $(TOOLS)/bin/maturin $(ZIG) setup
	rm -f dist/actipm-*
	cd crates/python && CARGO_ZIGBUILD_PYTHON_PATH="$(CURDIR)/$(TOOLS)/bin/python" \
	    "$(CURDIR)/$(TOOLS)/bin/maturin" build --locked --manifest-path Cargo.toml $(PORTABLE) --out "$(CURDIR)/dist"
	$(TOOLS)/bin/maturin sdist --out dist

# A wheel for this machine. It shares the workspace's build of HiGHS and faer, so the tests use it.
wheel-local: $(TOOLS)/bin/maturin setup
	rm -f $(LOCAL_WHEELS)/actipm-*
	$(TOOLS)/bin/maturin build --locked --out $(LOCAL_WHEELS)

notices:
	$(PYTHON) crates/python/tools/notices.py THIRD-PARTY-NOTICES.txt

$(TOOLS)/bin/maturin:
	$(PYTHON) -m venv $(TOOLS)
	$(TOOLS)/bin/pip install -q -c crates/python/requirements.txt maturin

$(TOOLS)/bin/python-zig: | $(TOOLS)/bin/maturin
	$(TOOLS)/bin/pip install -q ziglang==0.15.2

$(TOOLS)/required: crates/python/requirements.txt $(TOOLS)/bin/maturin
	$(TOOLS)/bin/pip install -q --no-compile -r $<
	touch $@

$(OLDEST)/required: crates/python/requirements-oldest.txt
	$(PYTHON) -m venv --clear $(OLDEST)
	$(OLDEST)/bin/pip install -q --no-compile -r $<
	touch $@

# The tests run on an installed wheel, not on the sources.
$(TOOLS)/installed: $(TOOLS)/required wheel-local
	$(TOOLS)/bin/pip install -q --force-reinstall --no-deps $(LOCAL_WHEELS)/actipm-*.whl
	touch $@

# Installs cmake, a C++ compiler and libclang where they are missing, and for `test` the programs that the tests run.
setup:
	@CARGO="$(firstword $(CARGO))" sh .ci/prerequisites $(if $(filter test test-rust test-c,$(MAKECMDGOALS)),--tests)

.PHONY: c-library c-header test-c

# The header, the shared and the static library, and the pkg-config file, under PREFIX.
c-library:
	CARGO="$(CARGO)" sh crates/c/install.sh "$(PREFIX)"

# crates/c/include/actipm.h, after a change to the C interface.
c-header: setup
	ACTIPM_WRITE_HEADER=1 $(CARGO) test --workspace --test c

test: test-c

test-c: setup
	CARGO="$(CARGO)" sh .ci/c-check
