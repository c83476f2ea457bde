"""Turns arguments into plain arrays of our own, or into an error that names them."""

from __future__ import annotations

from enum import Enum
from typing import Any, TypeAlias

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike, NDArray

from . import _actipm
from ._errors import NotNumbersError

Reals: TypeAlias = NDArray[np.float64]
Codes: TypeAlias = NDArray[np.int8]
Matrix: TypeAlias = "scipy.sparse.csc_array[np.float64]"
MatrixLike: TypeAlias = "ArrayLike | scipy.sparse.sparray[Any, Any] | scipy.sparse.spmatrix[Any]"

# A bound of this size is infinite.
HUGE = 1e20
# Products in single precision leave a symmetric matrix's triangles closer than this.
_ASYMMETRY = 1e-5
# An entry this far below the largest may be all that is left of a sum that cancels.
_CANCELLED = 1e-10


class Word(str, Enum):
    """An enum whose members equal, and print as, their words."""

    def __str__(self) -> str:
        return str(self.value)


def reals(name: str, given: object) -> Reals:
    """A copy, in which None has become NaN."""
    if np.ma.is_masked(given):
        raise ValueError(f"{name} has masked entries")
    try:
        array = np.asarray(given)
        if array.dtype.kind in "biufO":
            return array.astype(np.float64)
        cause = f"its type is {array.dtype}"
    except (TypeError, ValueError, OverflowError) as error:
        cause = str(error)
    raise NotNumbersError(f"{name} must be a regular array of real numbers: {cause}")


def refuse(name: str, array: Reals, is_bad: NDArray[np.bool_], wanted: str) -> None:
    if is_bad.any():
        k = int(np.argmax(is_bad))
        raise ValueError(f"{name}[{k}] is {array[k]}, but must be {wanted}")


def vector(name: str, given: object, length: int | None = None) -> Reals:
    """One dimension, of this length. A single row or column of a matrix will do."""
    array = reals(name, given)
    if sum(size != 1 for size in array.shape) > 1 and array.size:
        raise ValueError(f"{name} has the shape {array.shape}, but must be a vector")
    if length is not None and array.size != length:
        raise ValueError(f"{name} has {array.size} entries, but must have {length}")
    return array.reshape(-1)


def _plain(given: object, length: int | None, absent: float) -> Reals | None:
    """A copy of a vector that needs no converting, and is in range."""
    if type(given) is np.ndarray and _actipm.is_plain_vector(given, absent):
        return given.copy() if length is None or len(given) == length else None
    return None


def finite(name: str, given: object, length: int | None = None) -> Reals:
    if (array := _plain(given, length, 0.0)) is not None:
        return array
    array = vector(name, given, length)
    refuse(name, array, ~np.isfinite(array), "finite")
    return array


def bounds(name: str, given: object, length: int, absent: float) -> Reals:
    """One side of some bounds, of which `absent` is the infinity. One number serves for all."""
    if (array := _plain(given, length, absent)) is not None:
        return array
    if given is None or (type(given) is float and abs(given) < HUGE):
        return np.full(length, absent if given is None else given)
    array = reals(name, given)
    array = np.full(length, array) if array.ndim == 0 else vector(name, array, length)
    is_bad = np.isnan(array) | (array * np.sign(absent) <= -HUGE)
    refuse(name, array, is_bad, f"a number below {HUGE:g} in size, or {absent}")
    return array


def _sparse_copy(name: str, given: Any) -> Any:
    """SciPy's conversions trust the indices, and crash on those that are out of range."""
    try:
        copy = given.copy()
        if hasattr(copy, "check_format"):
            copy.check_format(full_check=True)
    except ValueError as error:
        raise ValueError(f"{name} is not a valid sparse matrix: {error}") from None
    if copy.dtype.kind not in "biuf":
        raise NotNumbersError(f"{name} must hold real numbers, but its type is {copy.dtype}")
    return copy if copy.dtype == np.float64 else copy.astype(np.float64)


def matrix(name: str, given: object, columns: int) -> Matrix:
    """By columns, sorted, with repeated entries added and no stored zero."""
    if given is None:
        return scipy.sparse.csc_array((0, columns), dtype=np.float64)
    own = _sparse_copy(name, given) if scipy.sparse.issparse(given) else reals(name, given)
    if own.shape == (0,):
        own = np.zeros((0, columns))
    if len(own.shape) != 2 or own.shape[1] != columns:
        raise ValueError(
            f"{name} has the shape {own.shape}, but must have two dimensions "
            f"and one column for each of the {columns} costs"
        )
    found: Matrix = scipy.sparse.csc_array(own)
    found.has_sorted_indices = found.has_canonical_format = False
    found.sum_duplicates()
    found.eliminate_zeros()
    if not np.isfinite(found.data).all():
        k = int(np.argmin(np.isfinite(found.data)))
        place = f"{found.indices[k]}, {np.searchsorted(found.indptr, k, side='right') - 1}"
        raise ValueError(f"{name}[{place}] is {found.data[k]}, but must be finite")
    return found


def symmetric(name: str, given: object, size: int) -> Matrix | None:
    """A symmetric matrix, or None for zero. Triangles that differ by rounding are averaged."""
    if given is None:
        return None
    found = matrix(name, given, size)
    if found.shape[0] != size:
        raise ValueError(f"{name} has the shape {found.shape}, but must be square")
    mirror = found.T.tocsc()
    parts = ("indptr", "indices", "data")
    if all(np.array_equal(getattr(found, it), getattr(mirror, it)) for it in parts):
        return found if found.nnz else None
    # In a semidefinite matrix no entry exceeds the geometric mean of its two on the diagonal.
    difference, roots = (found - mirror).tocoo(), np.sqrt(np.abs(found.diagonal()))
    sizes = roots[difference.row] * roots[difference.col] + _CANCELLED * roots.max() ** 2
    is_bad = np.abs(difference.data) > _ASYMMETRY * sizes
    for i, j in zip(difference.row[is_bad], difference.col[is_bad], strict=True):
        raise ValueError(
            f"{name}[{i}, {j}] is {found[i, j]} and {name}[{j}, {i}] is {found[j, i]}, "
            f"but {name} must be symmetric, with both of its triangles"
        )
    return matrix(name, found / 2 + mirror / 2, size)


def count(name: str, given: object, least: int) -> int:
    if isinstance(given, bool) or not isinstance(given, int | np.integer) or given < least:
        raise ValueError(f"{name} is {given!r}, but must be a whole number from {least}")
    return min(int(given), 2**31 - 1)


def number(name: str, given: object) -> float:
    if not isinstance(given, int | float | np.integer | np.floating) or not given >= 0:
        raise ValueError(f"{name} is {given!r}, but must be a number from 0")
    return float(given)


def switch(name: str, given: object) -> bool:
    if not isinstance(given, int | np.bool_ | np.integer) or given not in (0, 1):
        raise ValueError(f"{name} is {given!r}, but must be True or False")
    return bool(given)
