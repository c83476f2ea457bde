"""A sparse matrix by columns, as plain arrays."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from . import _actipm, _arrays
from ._arrays import Matrix, MatrixLike, Reals

_BY_COLUMNS = (scipy.sparse.csc_array, scipy.sparse.csc_matrix)


class Columns(NamedTuple):
    """A matrix's arrays. Making a SciPy matrix of them takes as long as a small re-solve."""

    data: Reals
    indices: NDArray[np.integer]
    indptr: NDArray[np.integer]

    @classmethod
    def of(cls, matrix: Matrix) -> Columns:
        return cls(matrix.data, matrix.indices, matrix.indptr)

    @classmethod
    def _of_dense(cls, dense: Reals) -> Columns:
        where, indices = dense.T.nonzero()
        starts = where.searchsorted(np.arange(dense.shape[1] + 1))
        index = np.int32 if dense.size < 2**31 else np.int64
        return cls(dense[indices, where], indices.astype(index), starts.astype(index))

    @classmethod
    def _unchecked(cls, given: Any, count: int) -> Columns | None:
        """A copy of a matrix of doubles with `count` columns that needs no help from SciPy."""
        is_sparse = type(given) in _BY_COLUMNS
        is_known = is_sparse or type(given) is np.ndarray
        if not is_known or given.dtype != np.float64 or given.shape[1:] != (count,):
            return None
        if not is_sparse:
            return cls._of_dense(given)
        found = cls(given.data.copy(), given.indices.copy(), given.indptr.copy())
        is_regular = (
            found.indptr.shape == (count + 1,) and found.data.ndim == found.indices.ndim == 1
        )
        return found if is_regular else None

    @classmethod
    def of_constraints(cls, given: Any, count: int) -> tuple[Columns, int]:
        """A checked A with `count` columns, and the number of its rows."""
        if given is None:
            return cls._of_dense(np.zeros((0, count))), 0
        found = cls._unchecked(given, count)
        if found is not None and _actipm.is_plain_matrix(found.native(), given.shape[0]):
            return found, given.shape[0]
        matrix = _arrays.matrix("A", given, count)
        return cls.of(matrix), matrix.shape[0]

    @classmethod
    def of_hessian(cls, given: Any, count: int) -> Columns | None:
        """A checked Q, or None for zero."""
        found = cls._unchecked(given, count)
        if found and given.shape[0] == count and _actipm.is_plain_matrix(found.native(), None):
            return found if found.data.size else None
        matrix = _arrays.symmetric("Q", given, count)
        return None if matrix is None else cls.of(matrix)

    @classmethod
    def checked(cls, given: MatrixLike, rows: int, count: int) -> Columns:
        if not scipy.sparse.issparse(given) and given is not None:
            dense = _arrays.reals("A", given)
            if dense.shape == (rows, count) and np.isfinite(dense).all():
                return cls._of_dense(dense)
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
