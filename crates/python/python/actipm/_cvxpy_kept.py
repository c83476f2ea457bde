"""CVXPY's matrices from one solve of a problem to the next."""

from __future__ import annotations

from typing import Any

import numpy as np

from ._arrays import Reals
from ._model import Model


def _is_same(old: Any, new: Any) -> bool:
    if old is None or new is None:
        return old is new
    parts = ("indptr", "indices", "data")
    return (old.format, old.shape) == (new.format, new.shape) and all(
        np.array_equal(getattr(old, it), getattr(new, it)) for it in parts
    )


class Matrices:
    """CVXPY makes A and P anew for each solve. While they come out the same, each model is made
    from the last by `replace`, so that a `Solver` keeps its factors."""

    def __init__(self) -> None:
        self._last: tuple[Model, Any, Any] | None = None

    def model(self, A: Any, P: Any, **vectors: Reals) -> Model:
        if self._last is not None:
            model, old_A, old_P = self._last
            if model.c.size == vectors["c"].size and _is_same(old_A, A) and _is_same(old_P, P):
                return model.replace(**vectors)
        given: dict[str, Any] = vectors
        model = Model(A=A, Q=None if P is None else (P + P.T) / 2, **given)
        is_compressed = (
            getattr(it, "format", "") in ("csc", "csr") for it in (A, P) if it is not None
        )
        if all(is_compressed):
            old_A, old_P = (None if it is None else it.copy() for it in (A, P))
            self._last = model, old_A, old_P
        return model
