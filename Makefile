# ARGS goes to the experiments, as in: make figures ARGS="--seed 2 --out /tmp/seed2"
CARGO ?= cargo

.PHONY: figures plots study bench test setup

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

# Netlib is downloaded once, as for the figures, unless CI is set.
test: setup
	$(CARGO) test --workspace

# Installs cmake, a C++ compiler and libclang where they are missing, and for `test` Clp and GLPK.
setup:
	@CARGO="$(firstword $(CARGO))" sh .ci/prerequisites $(if $(filter test,$(MAKECMDGOALS)),--tests)
