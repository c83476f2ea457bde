"""The ways to solve one model that the benchmark compares, each on one thread."""

import multiprocessing
import resource
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from enum import Enum
from functools import partial
from pathlib import Path

import highspy
import numpy as np

import actipm

# A solve of under so many seconds counts with the fastest of so many.
SHORT, REPEATS = 0.5, 3
# The loop takes a row for violated beyond this.
LOOP_TOLERANCE = 1e-7


class Way(str, Enum):
    DEFAULT = "default"
    VIOLATIONS = "violations-alone"
    NO_PREDICTION = "no-prediction"
    LOOP = "python-loop"
    HIGHS_SIMPLEX = "highs-simplex"
    HIGHS_IPX = "highs-ipx"
    HIGHS_HIPO = "highs-hipo"

    def __str__(self) -> str:
        return self.value


HIGHS = (Way.HIGHS_SIMPLEX, Way.HIGHS_IPX, Way.HIGHS_HIPO)


@dataclass(frozen=True)
class Solve:
    """A row of working_set.csv. A solve that is stopped has no objective."""

    group: str
    model: str
    rows: int
    way: Way
    seconds: float
    objective: float | None
    rounds: int
    peak_over_read: float | None


# The objective, and the rounds.
Found = tuple[float | None, int]


def _actipm(model: actipm.Model, limit: float, options: actipm.SolveOptions) -> Found:
    result = actipm.solve(model, **{**options, "time_limit": limit})
    return result.objective, result.iterations.working_set


def _loop(model: actipm.Model) -> Found:
    """From the equations alone, adds the most violated rows until none is left."""
    A, lower, upper = model.A.tocsr(), model.row_lower, model.row_upper
    held, solver, rounds = lower == upper, actipm.Solver(), 1
    part = model.replace(A=A[held], row_lower=lower[held], row_upper=upper[held], row_names=None)
    while (result := solver.solve(part)).objective is not None and result.x is not None:
        activities = A @ result.x
        violations = np.maximum(lower - activities, activities - upper)
        violated = np.flatnonzero((violations > LOOP_TOLERANCE) & ~held)
        if violated.size == 0:
            break
        new = violated[np.argsort(-violations[violated])[: max(model.c.size // 4, 1)]]
        held[new] = True
        part, rounds = part.with_rows(A[new], lower[new], upper[new]), rounds + 1
    return result.objective, rounds


def _highs(model: actipm.Model, limit: float, solver: str) -> Callable[[], Found]:
    highs, lp, A = highspy.Highs(), highspy.HighsLp(), model.A
    options = {"output_flag": False, "threads": 1, "solver": solver, "time_limit": limit}
    for name, value in options.items():
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise RuntimeError(f"HiGHS refuses {name} = {value}")
    lp.num_row_, lp.num_col_ = model.shape
    lp.col_cost_, lp.col_lower_, lp.col_upper_ = model.c, model.lower, model.upper
    lp.row_lower_, lp.row_upper_, lp.offset_ = model.row_lower, model.row_upper, model.offset
    lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_ = A.indptr, A.indices, A.data
    if model.sense is actipm.Sense.MAXIMIZE:
        lp.sense_ = highspy.ObjSense.kMaximize
    highs.passModel(lp)

    def run() -> Found:
        highs.run()
        is_optimal = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return highs.getObjectiveValue() if is_optimal else None, 0

    return run


def _prepared(model: actipm.Model, way: Way, limit: float) -> Callable[[], Found]:
    match way:
        case Way.DEFAULT:
            return partial(_actipm, model, limit, {})
        case Way.VIOLATIONS:
            return partial(_actipm, model, limit, {"method": "working-set", "prediction": False})
        case Way.NO_PREDICTION:
            return partial(_actipm, model, limit, {"prediction": False})
        case Way.LOOP:
            return partial(_loop, model)
        case _:
            return _highs(model, limit, way.value.removeprefix("highs-"))


def _peak() -> int:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def _solves(group: str, path: Path, ways: Sequence[Way], limit: float) -> Iterator[Solve]:
    model, name = actipm.read(path), path.name.split(".mps")[0]
    read, had_rounds = _peak(), True
    for way in ways:
        if way is Way.VIOLATIONS and not had_rounds:
            continue
        times: list[float] = []
        peak = None
        while len(times) < REPEATS and min(times, default=0) < SHORT:
            run, began = _prepared(model, way, limit), time.process_time()
            objective, rounds = run()
            times.append(time.process_time() - began)
            if way is ways[0] and peak is None:
                peak = _peak() / read
        had_rounds = rounds > 0 if way is Way.DEFAULT else had_rounds
        yield Solve(group, name, model.shape[0], way, min(times), objective, rounds, peak)


def _listed(group: str, path: Path, ways: Sequence[Way], limit: float) -> list[Solve]:
    return list(_solves(group, path, ways, limit))


def measure(group: str, path: Path, ways: Sequence[Way], limit: float) -> list[Solve]:
    """In a process of its own, so that the first way's peak memory is known."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        found = process.submit(_listed, group, path, ways, limit).result()
    print(path.name, *(f"{it.way} {it.seconds:.2f}" for it in found), flush=True)
    return found
