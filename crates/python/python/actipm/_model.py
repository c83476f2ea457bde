"""A linear program."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike

from . import _actipm, _arrays
from ._arrays import Matrix, MatrixLike, Reals, Word
from ._errors import ActipmWarning


class Sense(Word):
    """Whether the objective is minimised or maximised."""

    MINIMIZE = "minimize"
    MAXIMIZE = "maximize"


def _names(name: str, given: Iterable[object] | None, length: int) -> tuple[str, ...] | None:
    if given is None:
        return None
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise ValueError(f"{name} must be a list of names")
    names = tuple(map(str, given))
    if len(names) != length:
        raise ValueError(f"{name} has {len(names)} entries, but must have {length}")
    return names


def _labels(names: tuple[str, ...] | None, letter: str, length: int) -> tuple[str, ...]:
    return names or tuple(f"{letter}{k}" for k in range(length))


class Model:
    """Optimise c·x + offset, with row_lower ≤ A x ≤ row_upper and lower ≤ x ≤ upper.

    `A` is a dense or a SciPy sparse matrix, whose repeated entries are added. A bound is an array,
    one number for all, or None for none. By default x ≥ 0.

    A model keeps read-only copies of its arrays, and never changes: `replace`, `with_rows` and
    `with_columns` each give a new one.
    """

    c: Reals
    A: Matrix
    row_lower: Reals
    row_upper: Reals
    lower: Reals
    upper: Reals
    sense: Sense
    offset: float
    column_names: tuple[str, ...] | None
    row_names: tuple[str, ...] | None
    name: str
    _native: _actipm.Model

    def __init__(
        self,
        c: ArrayLike,
        A: MatrixLike | None = None,
        row_lower: ArrayLike | None = None,
        row_upper: ArrayLike | None = None,
        lower: ArrayLike | None = 0.0,
        upper: ArrayLike | None = None,
        *,
        sense: Sense | str = Sense.MINIMIZE,
        offset: float = 0.0,
        column_names: Iterable[object] | None = None,
        row_names: Iterable[object] | None = None,
        name: str = "",
    ) -> None:
        if sense not in tuple(Sense):
            raise ValueError(f"sense is {sense!r}, but must be 'minimize' or 'maximize'")
        costs = _arrays.finite("c", c)
        matrix = _arrays.matrix("A", A, costs.size)
        rows, columns = matrix.shape
        vectors = {
            "c": costs,
            "row_lower": _arrays.bounds("row_lower", row_lower, rows, -np.inf),
            "row_upper": _arrays.bounds("row_upper", row_upper, rows, np.inf),
            "lower": _arrays.bounds("lower", lower, columns, -np.inf),
            "upper": _arrays.bounds("upper", upper, columns, np.inf),
        }
        for array in (*vectors.values(), matrix.data, matrix.indices, matrix.indptr):
            np.asarray(array).setflags(write=False)
        vars(self).update(
            vectors,
            A=matrix,
            sense=Sense(sense),
            offset=float(_arrays.finite("offset", offset, 1)[0]),
            column_names=_names("column_names", column_names, columns),
            row_names=_names("row_names", row_names, rows),
            name=str(name),
        )
        vars(self)["_native"] = _actipm.Model(
            (self.c, self.offset, self.sense is Sense.MAXIMIZE),
            (matrix.indptr.astype(np.uintp), matrix.indices.astype(np.uintp), matrix.data),
            (self.lower, self.upper),
            (self.row_lower, self.row_upper),
            (self.name, self.column_names or (), self.row_names or ()),
        )

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"a Model never changes; use model.replace({name}=...)")

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_native"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        Model.__init__(self, **state)

    def __repr__(self) -> str:
        rows, columns = self.shape
        title = f"Model {self.name!r}" if self.name else "Model"
        return f"<{title}: {self.sense}, {rows} rows, {columns} columns, {self.A.nnz} nonzeros>"

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return self.row_lower.size, self.c.size

    def column_labels(self) -> tuple[str, ...]:
        """The columns' names, or c0, c1, … if they have none."""
        return _labels(self.column_names, "c", self.shape[1])

    def row_labels(self) -> tuple[str, ...]:
        """The rows' names, or r0, r1, … if they have none."""
        return _labels(self.row_names, "r", self.shape[0])

    def replace(self, **changes: Any) -> Model:
        """The same model, but for these arguments of `Model`."""
        return Model(**{**self.__getstate__(), **changes})

    def with_rows(
        self,
        A: MatrixLike,
        row_lower: ArrayLike | None = None,
        row_upper: ArrayLike | None = None,
        names: Iterable[object] | None = None,
    ) -> Model:
        """The model with further rows."""
        more = Model(self.c, A, row_lower, row_upper, row_names=names)
        labels = _labels(None, "r", self.shape[0] + more.shape[0])[self.shape[0] :]
        is_named = self.row_names or more.row_names
        return self.replace(
            A=scipy.sparse.vstack([self.A, more.A]),
            row_lower=np.append(self.row_lower, more.row_lower),
            row_upper=np.append(self.row_upper, more.row_upper),
            row_names=self.row_labels() + (more.row_names or labels) if is_named else None,
        )

    def with_columns(
        self,
        c: ArrayLike,
        A: MatrixLike,
        lower: ArrayLike | None = 0.0,
        upper: ArrayLike | None = None,
        names: Iterable[object] | None = None,
    ) -> Model:
        """The model with further columns, whose entries in its rows are `A`."""
        more = Model(c, A, lower=lower, upper=upper, column_names=names)
        if more.shape[0] != self.shape[0]:
            raise ValueError(f"A has {more.shape[0]} rows, but the model has {self.shape[0]}")
        labels = _labels(None, "c", self.shape[1] + more.shape[1])[self.shape[1] :]
        is_named = self.column_names or more.column_names
        return self.replace(
            c=np.append(self.c, more.c),
            A=scipy.sparse.hstack([self.A, more.A]),
            lower=np.append(self.lower, more.lower),
            upper=np.append(self.upper, more.upper),
            column_names=self.column_labels() + (more.column_names or labels) if is_named else None,
        )

    def write(self, path: str | os.PathLike[str]) -> None:
        """Writes a .mps or a .lp file, whole or not at all."""
        writers = {".mps": self._native.write_mps, ".lp": self._native.write_lp}
        write = writers.get(Path(path).suffix.lower())
        if write is None:
            raise ValueError(f"path is {os.fspath(path)!r}, but must end in .mps or .lp")
        write(path)


def checked(model: object) -> Model:
    if not isinstance(model, Model):
        raise ValueError(f"model is a {type(model).__name__}; use actipm.Model or actipm.read")
    return model


def read(path: str | os.PathLike[str]) -> Model:
    """Reads an MPS or LP file, plain or packed. Integer columns are relaxed, with a warning."""
    found = _actipm.read(path)
    for warning in found["warnings"]:
        warnings.warn(f"{os.fspath(path)}, {warning}", ActipmWarning, stacklevel=2)
    name, column_names, row_names = found["names"]
    shape = (found["row_bounds"][0].size, found["costs"].size)
    return Model(
        found["costs"],
        scipy.sparse.csc_array(found["matrix"], shape=shape),
        *found["row_bounds"],
        *found["column_bounds"],
        sense=Sense.MAXIMIZE if found["is_maximized"] else Sense.MINIMIZE,
        offset=found["offset"],
        column_names=column_names or None,
        row_names=row_names or None,
        name=name,
    )
