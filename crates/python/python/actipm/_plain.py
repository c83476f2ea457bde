"""The usual answer of a quadratic program, made quickly: a small re-solve takes microseconds."""

from __future__ import annotations

import functools
from typing import Any, TypeAlias

from ._active_set import ActiveSet
from ._arrays import Codes, Reals
from ._model import Model
from ._result import Iterations, Result, StartUse, Status

# What the compiled part gives: the fields for `of_native`, or the last arguments of `of_plain`.
Answer: TypeAlias = dict[str, Any] | tuple[Any, ...]

_OPTIMAL = Status.OPTIMAL
_USES: dict[str | None, StartUse] = {it.value: it for it in StartUse}
_iterations = functools.lru_cache(maxsize=256)(Iterations)


def of_plain(
    model: Model,
    seconds: float,
    objective: float,
    x: Reals,
    activities: Reals,
    duals: Reals,
    reduced_costs: Reals,
    active_set: tuple[Codes, Codes],
    counts: tuple[int, int, int, int, int],
    start_use: str | None,
) -> Result:
    """An exact optimum with no warning. The other fields keep the defaults of their class."""
    result = object.__new__(Result)
    result.__dict__.update(
        model=model,
        status=_OPTIMAL,
        iterations=_iterations(*counts),
        seconds=seconds,
        objective=objective,
        x=x,
        activities=activities,
        duals=duals,
        reduced_costs=reduced_costs,
        start_use=_USES.get(start_use),
        # With no iterate of its own, the IPM restarts from the optimum.
        _iterate=(x, duals),
        _active_set=tuple.__new__(ActiveSet, active_set),
    )
    return result
