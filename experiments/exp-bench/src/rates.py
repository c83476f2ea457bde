"""Prints the Gflop/s of LAPACK's Cholesky factorisation, and the GB/s at which memory is read."""

import os
import timeit

os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", MKL_NUM_THREADS="1")

import numpy as np
from scipy.linalg import cholesky

ORDER = 3000
matrix = np.asfortranarray(np.ones((ORDER, ORDER)) + ORDER * np.eye(ORDER))
factor = min(timeit.repeat(lambda: cholesky(matrix, lower=True, check_finite=False), number=1))
vector = np.ones(50_000_000)
read = min(timeit.repeat(lambda: vector @ vector, number=1))
print(ORDER**3 / 3 / factor / 1e9, vector.nbytes / read / 1e9)
