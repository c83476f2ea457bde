"""A quadratic program in the form of the qpsolvers package."""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING, Any

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike

from . import _arrays
from ._acceptance import Acceptance, UseLastIterate
from ._arrays import Matrix, MatrixLike, Reals
from ._errors import ActipmWarning
from ._model import Model
from ._options import SolveOptions
from ._solve import solve_once
from ._start import Start

if TYPE_CHECKING:
    from typing_extensions import Unpack

NAME = "actipm"


def _rows(names: str, given: Any, sides: object, columns: int) -> Matrix:
    """`names` has the letters of the matrix and of its right-hand sides. A vector is one row."""
    if (given is None) != (sides is None):
        raise ValueError(f"{names[0]} and {names[1]} must be given together")
    if given is not None and not scipy.sparse.issparse(given):
        given = _arrays.reals(names[0], given)
    if given is not None and given.ndim == 1 and given.shape[0]:
        given = given.reshape(1, -1)
    return _arrays.matrix(names[0], given, columns)


def posed(
    P: MatrixLike,
    q: ArrayLike,
    G: MatrixLike | None,
    h: ArrayLike | None,
    A: MatrixLike | None,
    b: ArrayLike | None,
    lb: ArrayLike | None,
    ub: ArrayLike | None,
    initvals: ArrayLike | None,
) -> tuple[Model, Start | None]:
    """The model's rows are those of G, and then those of A."""
    costs = _arrays.finite("q", q)
    size = costs.size
    inequalities, equations = _rows("Gh", G, h, size), _rows("Ab", A, b, size)
    limits = _arrays.bounds("h", h, inequalities.shape[0], np.inf)
    targets = _arrays.finite("b", () if b is None else b, equations.shape[0])
    model = Model(
        costs,
        scipy.sparse.vstack([inequalities, equations]),
        np.append(np.full(limits.size, -np.inf), targets),
        np.append(limits, targets),
        _arrays.bounds("lb", lb, size, -np.inf),
        _arrays.bounds("ub", ub, size, np.inf),
        Q=_arrays.symmetric("P", P, size),
    )
    start = None
    if initvals is not None:
        start = Start(point=(_arrays.finite("initvals", initvals, size), np.zeros(model.shape[0])))
    return model, start


def solve_qp(
    P: MatrixLike,
    q: ArrayLike,
    G: MatrixLike | None = None,
    h: ArrayLike | None = None,
    A: MatrixLike | None = None,
    b: ArrayLike | None = None,
    lb: ArrayLike | None = None,
    ub: ArrayLike | None = None,
    solver: str | None = None,
    initvals: ArrayLike | None = None,
    verbose: bool = False,
    *,
    use_last_iterate: UseLastIterate = "never",
    **options: Unpack[SolveOptions],
) -> Reals | None:
    """Minimises ½ xᵀPx + q·x, with G x ≤ h, A x = b and lb ≤ x ≤ ub.

    It gives x, or None if no optimum was found. The matrices are dense or SciPy sparse, and x is
    free by default. `initvals` is an earlier x, whose active set is tried first. The options are
    those of `solve`, which also gives the multipliers and the reason for a None. A stopped solve
    gives None too, since x comes with no status, unless `use_last_iterate` says otherwise.
    `solver` is there for calls written for qpsolvers: another name than "actipm" gets a warning.
    """
    if solver not in (None, NAME):
        message = f"solver is {solver!r}, but actipm is used; qpsolvers.solve_qp has the others"
        warnings.warn(message, ActipmWarning, stacklevel=2)
    model, start = posed(P, q, G, h, A, b, lb, ub, initvals)
    options = {"log": _arrays.switch("verbose", verbose), **options}
    acceptance = Acceptance(use_last_iterate, options)
    point = acceptance.point(solve_once(model, start, options, call="solve_qp"))
    return None if point is None else point.x
