"""Each solver in a closed loop: set up once, and then told only what has changed.

A function here puts the steps into the solver's own form. It returns the call that is timed, which
takes a step's number and gives x, or None for a failure. Step 0 includes the set-up.
"""

from __future__ import annotations

import gc
import math
import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import daqp  # type: ignore[import-not-found]
import numpy as np
import osqp  # type: ignore[import-untyped]
import piqp  # type: ignore[import-untyped]

import actipm

from .loops import Loop
from .problem import Reals
from .solvers import OSQP_SETTINGS, daqp_data, osqp_data, piqp_data, version

Step = Callable[[int], Reals | None]
# Each step counts with its least time over so many runs, unless they have taken these seconds.
RUNS, LONG = 10, 1.0


@dataclass(frozen=True)
class LoopRecord:
    loop: str
    solver: str
    version: str
    median_seconds: float
    worst_seconds: float
    failures: int
    error: float
    """The largest distance of an entry of x from actipm's, which has passed its check."""


def _actipm(loop: Loop) -> Step:
    first, kept = loop.problem(0), list[Any]()

    def step(k: int) -> Reals | None:
        if k == 0:
            kept[:] = actipm.Solver(), first.model()
            return kept[0].solve(kept[1]).x  # type: ignore[no-any-return]
        return kept[0].solve(kept[1].replace(**loop.steps[k])).x  # type: ignore[no-any-return]

    return step


def _updates(loop: Loop, vectors: Callable[[Any], dict[str, Reals]]) -> list[dict[str, Reals]]:
    """For each step, those of the solver's `vectors` that change at any step."""
    steps = [vectors(loop.problem(k)) for k in range(len(loop.steps))]
    names = [it for it in steps[0] if any((one[it] != steps[0][it]).any() for one in steps)]
    return [{it: one[it] for it in names} for one in steps]


def _piqp(loop: Loop, back_end: Any) -> Step:
    is_dense = back_end == piqp.KKTSolver.dense_cholesky
    data, kept = piqp_data(loop.problem(0), is_dense), list[Any]()

    def vectors(it: Any) -> dict[str, Reals]:
        is_equation = it.row_lower == it.row_upper
        sides = {"h_l": it.row_lower[~is_equation], "h_u": it.row_upper[~is_equation]}
        return {"c": it.c, "b": it.row_upper[is_equation], **sides}

    updates = _updates(loop, vectors)

    def step(k: int) -> Reals | None:
        if k == 0:
            kept[:] = [piqp.DenseSolver() if is_dense else piqp.SparseSolver()]
            kept[0].settings.kkt_solver, kept[0].settings.num_threads = back_end, 1
            kept[0].settings.preconditioner_reuse_on_update = True
            kept[0].setup(*data)
        else:
            kept[0].update(**updates[k])
        return kept[0].result.x.copy() if kept[0].solve() == piqp.PIQP_SOLVED else None

    return step


def _both_sides(it: Any) -> tuple[Reals, Reals]:
    return np.append(it.lower, it.row_lower), np.append(it.upper, it.row_upper)


def _daqp(loop: Loop) -> Step:
    data, kept = daqp_data(loop.problem(0)), list[Any]()
    names = ("f", "blower", "bupper")
    updates = _updates(loop, lambda it: dict(zip(names, (it.c, *_both_sides(it)), strict=True)))

    def step(k: int) -> Reals | None:
        if k == 0:
            kept[:] = [daqp.Model()]
            # It writes to the array of senses.
            kept[0].setup(*data[:-1], data[-1].copy())
        else:
            kept[0].update(**updates[k])
        x, _, flag, _ = kept[0].solve()
        return x if flag == 1 else None

    return step


def _osqp(loop: Loop) -> Step:
    (data, places), kept = osqp_data(loop.problem(0)), list[Any]()

    def vectors(it: Any) -> dict[str, Reals]:
        lower, upper = _both_sides(it)
        return {"q": it.c, "l": lower[places], "u": upper[places]}

    updates = _updates(loop, vectors)

    def step(k: int) -> Reals | None:
        if k == 0:
            kept[:] = [osqp.OSQP(algebra="builtin")]
            kept[0].setup(*data, **OSQP_SETTINGS)
        else:
            kept[0].update(**updates[k])
        found = kept[0].solve(raise_error=False)
        return found.x if found.info.status == "solved" else None

    return step


def _entrants(loop: Loop) -> dict[str, Callable[[Loop], Step]]:
    back_ends = ["dense_cholesky"] if loop.is_dense else ["sparse_ldlt", "sparse_multistage"]
    piqps = {f"piqp-{it}": partial(_piqp, back_end=getattr(piqp.KKTSolver, it)) for it in back_ends}
    return {"actipm": _actipm, **piqps, "daqp": _daqp, "osqp": _osqp}


class _Timing:
    """One solver's runs through a loop."""

    def __init__(self, step: Step, count: int) -> None:
        self.step, self.least, self.spent = step, [math.inf] * count, 0.0
        self.points: list[Reals | None] = [None] * count

    def run(self) -> None:
        gc.collect()
        for k in range(len(self.least)):
            began = time.perf_counter()
            x = self.step(k)
            seconds = time.perf_counter() - began
            self.least[k], self.spent = min(self.least[k], seconds), self.spent + seconds
            self.points[k] = None if x is None else np.array(x)

    def error(self, exact: _Timing) -> float:
        pairs = zip(self.points, exact.points, strict=True)
        distances = (np.abs(x - y).max() for x, y in pairs if x is not None and y is not None)
        return float(max(distances, default=math.inf))


def race(name: str, loop: Loop) -> list[LoopRecord]:
    """The solvers take turns, so that a slow spell of the machine falls on them all."""
    timings = {it: _Timing(made(loop), len(loop.steps)) for it, made in _entrants(loop).items()}
    for _ in range(RUNS):
        for timing in timings.values():
            if timing.spent < LONG:
                timing.run()
    return [
        LoopRecord(
            name,
            solver,
            version(solver),
            statistics.median(it.least),
            max(it.least),
            sum(x is None for x in it.points),
            it.error(timings["actipm"]),
        )
        for solver, it in timings.items()
    ]
