"""What the adapters of the modelling tools share."""

from __future__ import annotations

import contextlib
import functools
import os
import re
import warnings
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, TypeAlias, cast

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike

from ._analysis import Conflict, Kind, Runaway
from ._arrays import HUGE, Matrix, Reals
from ._errors import ActipmWarning
from ._last_iterate import LastIterate
from ._log import Log
from ._model import Model
from ._options import SolveOptions
from ._result import Result, Status
from ._solve import Solver, StartLike, solve_once

File: TypeAlias = str | os.PathLike[str]
# How far from a whole number an integer variable may be. It is HiGHS's default.
_INTEGRALITY = 1e-6


@contextlib.contextmanager
def log_to(console: Log, path: File | None) -> Iterator[Log]:
    if not path:
        yield console
        return
    # Appended to, so that it holds every window of a rolling horizon.
    with open(path, "a", encoding="utf-8") as file:

        def log(line: str) -> None:
            print(line, file=file, flush=True)
            if callable(console):
                console(line)
            elif console:
                print(line, flush=True)

        yield log


def crossed_if_impossible(lower: ArrayLike, upper: ArrayLike) -> tuple[Reals, Reals]:
    """A `Model` refuses a lower bound of +∞, and an upper one of −∞, which the tools pass on.

    They become 1 ≤ x ≤ 0, which nothing satisfies either.
    """
    lower, upper = np.asarray(lower, dtype=float), np.asarray(upper, dtype=float)
    is_impossible = (lower >= HUGE) | (upper <= -HUGE)
    return np.where(is_impossible, 1.0, lower), np.where(is_impossible, 0.0, upper)


def hessian(rows: ArrayLike, columns: ArrayLike, coefficients: ArrayLike, size: int) -> Matrix:
    """The Q for which ½ xᵀQx is the sum of the terms coefficient · x[row] · x[column]."""
    places = np.asarray(rows, dtype=np.intp), np.asarray(columns, dtype=np.intp)
    half = scipy.sparse.csc_array((np.asarray(coefficients, dtype=float), places), (size, size))
    return scipy.sparse.csc_array(half + half.T)


def solve_then_name(
    model: Model, named: Callable[[], Model], start: StartLike | Solver = None, **options: Any
) -> Result:
    """`solve`, or a `Solver`'s, for a model without names, which take long to spell.

    They are taken from `named` only for a message, or where there is no optimum.
    """
    named, given = functools.cache(named), cast(SolveOptions, options)

    def name(kind: str, index: int) -> str:
        return (named().row_labels() if kind == Kind.ROW else named().column_labels())[index]

    def reword(message: str) -> str:
        place = r"\b(row|column) [rc](\d+)"
        return re.sub(place, lambda it: f"{it[1]} {name(it[1], int(it[2]))}", message)

    if isinstance(start, Solver):
        result = start._solve(model, given, reword)
    else:
        result = solve_once(model, start, given, reword)
    if not result.adjustments and result.status not in (Status.INFEASIBLE, Status.UNBOUNDED):
        return result
    return with_names(result, named())


def with_names(result: Result, named: Model) -> Result:
    """The result, with all its parts by the names of `named`, which is otherwise its model."""
    names = {Kind.ROW: named.row_labels(), Kind.COLUMN: named.column_labels()}
    adjustments = tuple(replace(it, name=names[it.kind][it.index]) for it in result.adjustments)
    short, last = result.shortfall, result.last_iterate
    return replace(
        result,
        model=named,
        adjustments=adjustments,
        shortfall=short and replace(short, name=names[short.kind][short.index]),
        last_iterate=last and replace(last, prediction=replace(last.prediction, model=named)),
    )


def warn_if_fractional(
    point: Result | LastIterate | None, integers: ArrayLike, name: Callable[[int], str]
) -> None:
    """`integers` has the places of the columns that were relaxed, and `name` spells one."""
    if point is None or point.x is None:
        return
    places = np.asarray(integers, dtype=np.intp)
    values = point.x[places]
    distances = np.abs(values - values.round())
    if count := np.count_nonzero(distances > _INTEGRALITY):
        worst = distances.argmax()
        message = (
            f"the relaxation's answer is fractional in {count} of {places.size} integer variables, "
            f"such as {name(int(places[worst]))} = {values[worst]:.12g}; "
            "for whole numbers use a mixed-integer solver such as HiGHS"
        )
        warnings.warn(message, ActipmWarning, stacklevel=3)


def explained(model: Model, options: dict[str, Any]) -> Conflict | Runaway:
    """The time limit holds for the solve, and again for the search for a small reason."""
    given = cast(SolveOptions, {name: it for name, it in options.items() if name != "start"})
    result = solve_once(model, options.get("start"), given, call="explain")
    return result.explain(options.get("time_limit"))


def iteration_count(result: Result) -> int:
    work = result.iterations
    return work.ipm + work.simplex + work.active_set
