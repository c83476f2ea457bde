"""Second-order cones that only state a square in the objective, as skfolio's variance does.

To minimise t² with ‖u‖ ≤ t, where t has no other use, is to minimise ‖u‖², which is quadratic.
CVXPY's form is b − A x in the cones, so a cone's first row has t, and its other rows give u.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from ._arrays import Reals
from ._model import Model


@dataclass(frozen=True)
class Norm:
    """The cone ‖u‖ ≤ factor · x[column], where u stands for the rows `tail` after `head`."""

    column: int
    factor: float
    head: int
    tail: range


def squared_norm(model: Model, rows: range, linear_rows: int) -> Norm | None:
    """The cone on `rows`, if it is such a norm. The model has every cone's rows as A x ≤ b."""
    A, head = model.A, rows.start
    first = A[[head], :].toarray()[0]
    if np.count_nonzero(first) != 1 or first.min() >= 0 or model.row_upper[head] != 0:
        return None
    t = int(first.argmin())
    entries = A[:, [t]].toarray()[:, 0]
    others = np.setdiff1d(np.flatnonzero(entries), [head])
    # Older releases write the sign of t as a row.
    are_signs = (
        (others < linear_rows).all()
        and (entries[others] < 0).all()
        and (model.row_lower[others] == -np.inf).all()
        and (model.row_upper[others] >= 0).all()
        and A[others, :].count_nonzero() == others.size
    )
    is_free = model.lower[t] <= 0 and model.upper[t] == np.inf
    is_in_product = model.Q is not None and (model.Q[:, [t]].nonzero()[0] != t).any()
    if not are_signs or not is_free or is_in_product or model.c[t] != 0:
        return None
    return Norm(t, -first[t], head, rows[1:])


def as_squares(model: Model, norms: Sequence[Norm]) -> Model:
    """Each u becomes new columns at the end, which take the curvature of t, and t is fixed at 0."""
    if not norms:
        return model
    height, width = model.shape
    Q = scipy.sparse.csc_array((width, width)) if model.Q is None else model.Q
    diagonal = Q.diagonal()
    tails = np.concatenate([np.array(it.tail, dtype=np.intp) for it in norms])
    weights = [diagonal[it.column] / it.factor**2 for it in norms for _ in it.tail]
    new, columns = np.arange(tails.size), [it.column for it in norms]
    row_lower, lower, upper = model.row_lower.copy(), model.lower.copy(), model.upper.copy()
    row_lower[tails] = model.row_upper[tails]
    lower[columns] = upper[columns] = 0
    links = scipy.sparse.csc_array((np.ones(new.size), (tails, new)), (height, new.size))
    squares = scipy.sparse.csc_array((np.array(weights), (new, new)), (new.size, new.size))
    return Model(
        np.append(model.c, np.zeros(new.size)),
        scipy.sparse.hstack([model.A, links]),
        row_lower,
        model.row_upper,
        np.append(lower, np.full(new.size, -np.inf)),
        np.append(upper, np.full(new.size, np.inf)),
        Q=scipy.sparse.block_diag([Q, squares]),
    )


def primal(x: Reals, norms: Sequence[Norm]) -> Reals:
    """CVXPY's x, from that of `as_squares`."""
    ends: NDArray[np.intp] = np.cumsum([0, *(len(it.tail) for it in norms)])
    own, *tails = np.split(x.copy(), x.size - ends[-1] + ends[:-1])
    for norm, u in zip(norms, tails, strict=True):
        own[norm.column] = np.linalg.norm(u) / norm.factor
    return own


def dual(multipliers: Reals, norms: Sequence[Norm]) -> Reals:
    """CVXPY's multipliers, which have the other sign. A cone's lie on its boundary."""
    theirs = 0.0 - multipliers
    for norm in norms:
        theirs[norm.head] = np.linalg.norm(theirs[norm.tail])
    return theirs
