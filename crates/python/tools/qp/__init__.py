"""The parts of the benchmark of quadratic programs, which `qp_bench.py` runs."""
