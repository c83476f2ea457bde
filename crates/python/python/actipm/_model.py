"""A linear or quadratic program."""

from __future__ import annotations

import math
import os
import warnings
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike

from . import _actipm, _arrays
from ._arrays import Matrix, MatrixLike, Reals, Word
from ._columns import Columns
from ._errors import ActipmWarning, check_keywords

# Each side of the bounds, and the infinity that stands for none.
_SIDES = {"row_lower": -np.inf, "row_upper": np.inf, "lower": -np.inf, "upper": np.inf}
_VECTORS = {"c", *_SIDES}


class Sense(Word):
    """Whether the objective is minimised or maximised."""

    MINIMIZE = "minimize"
    MAXIMIZE = "maximize"


_SENSES = tuple(Sense)


def _names(name: str, given: Iterable[object] | None, length: int) -> tuple[str, ...] | None:
    if given is None:
        return None
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise ValueError(f"{name} must be a list of names")
    names = tuple(map(str, given))
    if len(names) != length:
        raise ValueError(f"{name} has {len(names)} entries, but must have {length}")
    return names


def _more_names(
    names: tuple[str, ...] | None, more: tuple[str, ...] | None, letter: str, old: int, new: int
) -> tuple[str, ...] | None:
    """The names of `old` rows or columns and of `new` ones, unless neither have any."""
    if not names and not more:
        return None
    return _labels(names, letter, old) + (more or tuple(f"{letter}{old + k}" for k in range(new)))


def _labels(names: tuple[str, ...] | None, letter: str, length: int) -> tuple[str, ...]:
    return names or tuple(f"{letter}{k}" for k in range(length))


def _read_only(matrix: Matrix) -> Matrix:
    for array in Columns.of(matrix):
        array.setflags(write=False)
    return matrix


class Model:
    """Optimise ½ xᵀQx + c·x + offset, with row_lower ≤ A x ≤ row_upper and lower ≤ x ≤ upper.

    `A` and `Q` are dense or SciPy sparse matrices, whose repeated entries are added. `Q` is
    symmetric, and is None in a linear program. A bound is an array, one number for all, or None for
    none. By default x ≥ 0.

    A model keeps read-only copies of its arrays, and never changes: `replace`, `with_rows` and
    `with_columns` each give a new one.
    """

    c: Reals
    row_lower: Reals
    row_upper: Reals
    lower: Reals
    upper: Reals
    sense: Sense
    offset: float
    column_names: tuple[str, ...] | None
    row_names: tuple[str, ...] | None
    name: str
    _columns: Columns
    _hessian: Columns | None
    _structure: object
    """Shared by the models that differ only in their costs and bounds."""

    def __init__(
        self,
        c: ArrayLike,
        A: MatrixLike | None = None,
        row_lower: ArrayLike | None = None,
        row_upper: ArrayLike | None = None,
        lower: ArrayLike | None = 0.0,
        upper: ArrayLike | None = None,
        *,
        Q: MatrixLike | None = None,
        sense: Sense | str = Sense.MINIMIZE,
        offset: float = 0.0,
        column_names: Iterable[object] | None = None,
        row_names: Iterable[object] | None = None,
        name: str = "",
    ) -> None:
        if sense not in _SENSES:
            raise ValueError(f"sense is {sense!r}, but must be 'minimize' or 'maximize'")
        costs = _arrays.finite("c", c)
        columns = costs.size
        matrix, rows = Columns.of_constraints(A, columns)
        vectors = {
            "c": costs,
            "row_lower": _arrays.bounds("row_lower", row_lower, rows, -np.inf),
            "row_upper": _arrays.bounds("row_upper", row_upper, rows, np.inf),
            "lower": _arrays.bounds("lower", lower, columns, -np.inf),
            "upper": _arrays.bounds("upper", upper, columns, np.inf),
        }
        hessian = Columns.of_hessian(Q, columns)
        if type(offset) is not float or not math.isfinite(offset):
            offset = float(_arrays.finite("offset", offset, 1)[0])
        self._hold(
            **vectors,
            _hessian=hessian,
            _columns=matrix,
            sense=Sense(sense),
            offset=offset,
            column_names=_names("column_names", column_names, columns),
            row_names=_names("row_names", row_names, rows),
            name=str(name),
        )

    def _hold(self, **fields: Any) -> None:
        """Takes checked fields that nothing else may change."""
        vars(self).update(fields, _structure=object())
        arrays = [it for it in fields.values() if isinstance(it, np.ndarray)]
        for array in (*arrays, *self._columns, *(self._hessian or ())):
            array.setflags(write=False)

    def _copy(self) -> Model:
        model = object.__new__(Model)
        fields = model.__dict__
        fields.update(self.__dict__)
        fields.pop("_native", None)
        return model

    def _with(self, **fields: Any) -> Model:
        """A model that shares all but its matrices and these other checked fields."""
        model = self._copy()
        for made in ("A", "Q"):
            vars(model).pop(made, None)
        model._hold(**fields)
        return model

    @cached_property
    def A(self) -> Matrix:
        return _read_only(scipy.sparse.csc_array(self._columns, shape=self.shape))

    @cached_property
    def Q(self) -> Matrix | None:
        if self._hessian is None:
            return None
        return _read_only(scipy.sparse.csc_array(self._hessian, shape=(self.c.size, self.c.size)))

    @cached_property
    def _native(self) -> _actipm.Model:
        return _actipm.Model(
            (self.c, self.offset, self.sense is Sense.MAXIMIZE),
            None if self._hessian is None else self._hessian.native(),
            self._columns.native(),
            (self.lower, self.upper),
            (self.row_lower, self.row_upper),
            (self.name, self.column_names or (), self.row_names or ()),
        )

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"a Model never changes; use model.replace({name}=...)")

    def __getstate__(self) -> dict[str, Any]:
        public = {name: it for name, it in vars(self).items() if name[0] != "_"}
        return {"A": self.A, "Q": self.Q} | public

    def __setstate__(self, state: dict[str, Any]) -> None:
        Model.__init__(self, **state)

    def __repr__(self) -> str:
        rows, columns = self.shape
        title = f"Model {self.name!r}" if self.name else "Model"
        nonzeros = f"{self.A.nnz} nonzeros" + ("" if self.Q is None else f", {self.Q.nnz} in Q")
        return f"<{title}: {self.sense}, {rows} rows, {columns} columns, {nonzeros}>"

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
        """A new model, with these arguments of `Model` in place of this one's."""
        if not changes.keys() <= _VECTORS:
            arguments = self.__getstate__()
            check_keywords("Model.replace", changes, arguments)
            return Model(**{**arguments, **changes})
        model = self._copy()
        fields = model.__dict__
        for name, given in changes.items():
            length = fields[name].size
            fields[name] = array = (
                _arrays.finite(name, given, length)
                if name == "c"
                else _arrays.bounds(name, given, length, _SIDES[name])
            )
            array.setflags(write=False)
        return model

    def _extended(self, count: int, **sides: ArrayLike | None) -> dict[str, Reals]:
        return {
            name: np.concatenate((vars(self)[name], _arrays.bounds(name, it, count, _SIDES[name])))
            for name, it in sides.items()
        }

    def with_rows(
        self,
        A: MatrixLike,
        row_lower: ArrayLike | None = None,
        row_upper: ArrayLike | None = None,
        names: Iterable[object] | None = None,
    ) -> Model:
        """The model with further rows."""
        more = _arrays.matrix("A", A, self.c.size)
        count = more.shape[0]
        sides = self._extended(count, row_lower=row_lower, row_upper=row_upper)
        matrix = scipy.sparse.csc_array(scipy.sparse.vstack([self.A, more], format="csc"))
        matrix.sort_indices()
        named = _names("row_names", names, count)
        named = _more_names(self.row_names, named, "r", self.shape[0], count)
        return self._with(_columns=Columns.of(matrix), row_names=named, **sides)

    def with_columns(
        self,
        c: ArrayLike,
        A: MatrixLike,
        lower: ArrayLike | None = 0.0,
        upper: ArrayLike | None = None,
        names: Iterable[object] | None = None,
    ) -> Model:
        """The model with further columns, whose entries in its rows are `A`, and in `Q` zero."""
        costs = _arrays.finite("c", c)
        count = costs.size
        columns = self._columns.followed_by(Columns.checked(A, self.shape[0], count))
        sides = self._extended(count, lower=lower, upper=upper)
        named = _names("column_names", names, count)
        named = _more_names(self.column_names, named, "c", self.shape[1], count)
        costs = np.concatenate((self.c, costs))
        Q = self._hessian and self._hessian._replace(
            indptr=np.pad(self._hessian.indptr, (0, count), "edge")
        )
        return self._with(c=costs, _hessian=Q, _columns=columns, column_names=named, **sides)

    def write(self, path: str | os.PathLike[str]) -> None:
        """Writes a .mps, .qps or .lp file, whole or not at all."""
        native = self._native
        writers = {".mps": native.write_mps, ".qps": native.write_mps, ".lp": native.write_lp}
        write = writers.get(Path(path).suffix.lower())
        if write is None:
            raise ValueError(f"path is {os.fspath(path)!r}, but must end in .mps or .lp (or .qps)")
        write(path)


def checked(model: object) -> Model:
    if not isinstance(model, Model):
        raise ValueError(f"model is a {type(model).__name__}; use actipm.Model or actipm.read")
    return model


def differs_only_in_vectors(model: Model, other: Model) -> bool:
    """Whether the two share all but their costs and bounds."""
    return model._structure is other._structure


def read(path: str | os.PathLike[str]) -> Model:
    """Reads an MPS or LP file, plain or compressed. Integer columns are relaxed, with a warning."""
    found = _actipm.read(path)
    for warning in found["warnings"]:
        warnings.warn(f"{os.fspath(path)}, {warning}", ActipmWarning, stacklevel=2)
    return of_arrays(found)


def generate(test_set: Literal["ts1", "ts2"], *, seed: int = 1, index: int = 0) -> Model:
    """Problem number `index` of one of the paper's random sets, as `actipm generate` writes it."""
    for name, given, bits in (("seed", seed, 64), ("index", index, 32)):
        _arrays.count(name, given, 0)
        if int(given) >> bits:
            raise ValueError(f"{name} is {given}, but must be below 2**{bits}")
    return of_arrays(_actipm.generate(str(test_set).lower(), seed, index))


def of_arrays(found: dict[str, Any]) -> Model:
    """The model whose arrays the compiled part gives."""
    name, column_names, row_names = found["names"]
    shape = (found["row_bounds"][0].size, found["costs"].size)
    Q = found["hessian"] and scipy.sparse.csc_array(found["hessian"], shape=(shape[1], shape[1]))
    return Model(
        found["costs"],
        scipy.sparse.csc_array(found["matrix"], shape=shape),
        *found["row_bounds"],
        *found["column_bounds"],
        Q=Q,
        sense=Sense.MAXIMIZE if found["is_maximized"] else Sense.MINIMIZE,
        offset=found["offset"],
        column_names=column_names or None,
        row_names=row_names or None,
        name=name,
    )
