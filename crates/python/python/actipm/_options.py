"""How to solve, and how to watch a run."""

from __future__ import annotations

import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias, TypedDict, cast

import numpy as np

from . import _arrays
from ._errors import check_keywords
from ._log import Log, closed_if_refused, writer

LEAST_TOLERANCE, DEFAULT_TOLERANCE, LOOSEST_TOLERANCE = 1e-14, 1e-8, 1e-2
_PLAIN = {bool, int, float, str, type(None)}


@dataclass(frozen=True)
class Iteration:
    """Where the interior point method stands. The residuals are relative ones."""

    number: int
    primal_objective: float
    dual_objective: float
    primal_residual: float
    dual_residual: float
    mu: float
    unsettled: int
    """The bounds whose prediction has not settled."""


Callback: TypeAlias = Callable[[Iteration], object]


class WatchOptions(TypedDict, total=False):
    time_limit: float | None
    """In seconds."""
    log: Log
    """True prints the log; a function gets each line."""
    callback: Callback | None
    """Gets each `Iteration`, and stops the run by returning True."""


class SolveOptions(WatchOptions, total=False):
    """The keyword arguments of `solve`."""

    method: Literal["large-scale", "simplex", "working-set"]
    strict: bool
    """True says infeasible or unbounded even if only rounding in the data makes it so."""
    threads: int
    """0 uses all cores."""
    crossover: bool
    """False ends at the interior solution, which has no basis and no exact active set."""
    presolve: bool
    prediction: bool
    """False runs the interior point method until it converges, with no use of the prediction."""
    feasibility_tolerance: float
    gap_tolerance: float
    iteration_limit: int | None


def _tolerance(name: str, given: object) -> float:
    tolerance = _arrays.number(name, given)
    if not LEAST_TOLERANCE <= tolerance <= LOOSEST_TOLERANCE:
        raise ValueError(f"{name} is {given!r}, but must be from 1e-14 to 1e-2")
    return tolerance


class Watch:
    """The checked `WatchOptions`."""

    def __init__(
        self, time_limit: float | None = None, log: Log = False, callback: Callback | None = None
    ) -> None:
        if callback is not None and not callable(callback):
            raise ValueError(f"callback is {callback!r}, but must be a function")
        self.time_limit = None if time_limit is None else _arrays.number("time_limit", time_limit)
        self.log = writer(log)

        def iteration(
            number: int,
            objectives: tuple[float, float],
            residuals: tuple[float, float],
            mu: float,
            unsettled: int,
        ) -> bool:
            at = Iteration(number, *objectives, *residuals, mu, unsettled)
            # Only True stops it, not whatever a callback's last expression happens to be.
            answer = callback and callback(at)
            return answer is True or answer is np.True_

        self.iteration = None if callback is None else iteration

    @classmethod
    def of(cls, given: WatchOptions) -> Watch:
        return cls(given.get("time_limit"), given.get("log", False), given.get("callback"))


class Options:
    """The checked `SolveOptions`."""

    def __init__(self, given: SolveOptions, call: str = "solve") -> None:
        check_keywords(call, given, SolveOptions.__optional_keys__)
        self.watch = Watch.of(given)
        method = given.get("method", "large-scale")
        if method not in ("large-scale", "simplex", "working-set"):
            raise ValueError(
                f'method is {method!r}, but must be "large-scale", "simplex" or "working-set"'
            )
        self.method = method
        self.strict = _arrays.switch("strict", given.get("strict", False))
        self.threads = _arrays.count("threads", given.get("threads", 1), 0)
        self.crossover = _arrays.switch("crossover", given.get("crossover", True))
        self.presolve = _arrays.switch("presolve", given.get("presolve", True))
        self.prediction = _arrays.switch("prediction", given.get("prediction", True))
        self.feasibility_tolerance, self.gap_tolerance = (
            _tolerance(name, given.get(name, DEFAULT_TOLERANCE))
            for name in ("feasibility_tolerance", "gap_tolerance")
        )
        limit = given.get("iteration_limit")
        self.iteration_limit = None if limit is None else _arrays.count("iteration_limit", limit, 0)


@functools.lru_cache(maxsize=32, typed=True)
def _remembered(call: str, /, **given: Any) -> Options:
    return Options(cast(SolveOptions, given), call)


def checked_options(given: SolveOptions, call: str = "solve") -> Options:
    """Plain options are checked only once, since that takes as long as a small re-solve."""
    if not given or (_PLAIN.issuperset(map(type, given.values())) and not given.get("log")):
        return _remembered(call, **given)
    with closed_if_refused(given.get("log", False)):
        return Options(given, call)
