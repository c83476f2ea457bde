"""A sparse matrix by columns, as plain arrays."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from . import _arrays
from ._arrays import Matrix, MatrixLike, Reals


class Columns(NamedTuple):
    """A matrix's arrays. Making a SciPy matrix of them takes as long as a small re-solve."""

    data: Reals
    indices: NDArray[np.integer]
    indptr: NDArray[np.integer]

    @classmethod
    def of(cls, matrix: Matrix) -> Columns:
        return cls(matrix.data, matrix.indices, matrix.indptr)

    @classmethod
    def checked(cls, given: MatrixLike, rows: int, count: int) -> Columns:
        if not scipy.sparse.issparse(given) and given is not None:
            dense = _arrays.reals("A", given)
            if dense.shape == (rows, count) and np.isfinite(dense).all():
                where, indices = dense.T.nonzero()
                return cls(dense[indices, where], indices, where.searchsorted(np.arange(count + 1)))
        matrix = _arrays.matrix("A", given, count)
        if matrix.shape[0] != rows:
            raise ValueError(f"A has {matrix.shape[0]} rows, but the model has {rows}")
        return cls.of(matrix)

    def native(self) -> tuple[NDArray[np.uintp], NDArray[np.uintp], Reals]:
        return self.indptr.astype(np.uintp), self.indices.astype(np.uintp), self.data

    def followed_by(self, more: Columns) -> Columns:
        size = self.data.size
        index = self.indices.dtype if size + more.data.size < 2**31 else np.dtype(np.int64)
        return Columns(
            np.concatenate((self.data, more.data)),
            np.concatenate((self.indices, more.indices), dtype=index),
            np.concatenate((self.indptr, more.indptr[1:].astype(index) + size), dtype=index),
        )
