"""Times actipm beside SciPy and each tool's HiGHS adapter, and writes results/PYTHON.md."""

import argparse
import importlib.metadata
import logging
import os
import statistics
import time
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import adapters
import numpy as np
import rolling
import scipy.optimize
import scipy.sparse
from output import write, write_csv

import actipm

T = TypeVar("T")
# SciPy is stopped at so many times our own time, plus these seconds.
CAP = (4.0, 0.5)


@dataclass(frozen=True)
class Race:
    model: str
    actipm_seconds: float
    scipy_seconds: float
    outcome: str

    @property
    def ratio(self) -> float:
        return self.actipm_seconds / self.scipy_seconds


def timed(work: Callable[[], T]) -> tuple[float, T]:
    began = time.perf_counter()
    found = work()
    return time.perf_counter() - began, found


def scipy_form(model: actipm.Model) -> dict[str, Any]:
    A, is_equal = model.A.tocsr(), model.row_lower == model.row_upper
    upper, lower = (np.isfinite(side) & ~is_equal for side in (model.row_upper, model.row_lower))
    return {
        "c": -model.c if model.sense is actipm.Sense.MAXIMIZE else model.c,
        "A_ub": scipy.sparse.vstack([A[upper], -A[lower]]),
        "b_ub": np.append(model.row_upper[upper], -model.row_lower[lower]),
        "A_eq": A[is_equal],
        "b_eq": model.row_upper[is_equal],
        "bounds": np.column_stack([model.lower, model.upper]),
    }


def race(name: str, problem: dict[str, Any], repeats: int) -> Race:
    def median(work: Callable[[], Any]) -> tuple[float, Any]:
        runs = [timed(work) for _ in range(repeats)]
        return statistics.median(seconds for seconds, _ in runs), runs[0][1]

    ours, found = median(partial(actipm.linprog, **problem))
    limit = {"time_limit": CAP[0] * ours + CAP[1]}
    theirs, other = median(partial(scipy.optimize.linprog, **problem, options=limit))
    if not found.success:
        outcome = "actipm failed"
    elif not other.success:
        outcome = "SciPy stopped" if other.status == 1 else "SciPy failed"
    else:
        outcome = "same" if abs(found.fun - other.fun) <= 1e-6 * (1 + abs(other.fun)) else "differs"
    return Race(name, ours, theirs, outcome)


def small_races() -> Iterator[Race]:
    for seed in range(10):
        rng = np.random.default_rng(seed)
        A = rng.random((10, 20))
        yield race(f"10x20-{seed}", {"c": -rng.random(20), "A_ub": A, "b_ub": A.sum(axis=1)}, 51)


def page(
    models: list[Race],
    small: list[Race],
    passing: list[adapters.Passing],
    size: int,
    horizon: list[str],
) -> str:
    def mean(races: list[Race]) -> str:
        return f"{statistics.geometric_mean(it.ratio for it in races):.2f}" if races else "—"

    packages = ("scipy", "highspy", "cvxpy", "pulp", "pyomo", "linopy", "pypsa")
    versions = ", ".join(f"{name} {importlib.metadata.version(name)}" for name in packages)
    stopped = sum(it.outcome == "SciPy stopped" for it in models)
    return "\n".join(
        [
            "# actipm from Python",
            "",
            f"`make bench-python` writes this page, on one thread, with {versions}.",
            "",
            "## `actipm.linprog` beside SciPy's default",
            "",
            "Both get the same arrays, and the whole call is timed. Each figure is a geometric "
            "mean of our time over SciPy's.",
            "",
            "| models | number | ratio |",
            "|---|---:|---:|",
            f"| `modern/` | {len(models)} | {mean(models)} |",
            f"| its held-out quarter | {len(models[1::4])} | {mean(models[1::4])} |",
            f"| random, 10 × 20, the median of 51 calls | {len(small)} | {mean(small)} |",
            "",
            f"SciPy is stopped at {CAP[0]:g} times our time plus {CAP[1]} s, and counts with the "
            f"time that it used. That was so on {stopped} models, where the true ratio is lower.",
            "",
            "## Passing a model",
            "",
            "Seconds that each tool's solve call spends outside the solver, on a transport model "
            f"of {size * size:,} columns; the least of three. For linopy that is its direct "
            "interface.",
            "",
            "| tool | actipm | the tool's HiGHS adapter | ratio |",
            "|---|---:|---:|---:|",
            *(
                f"| {it.tool} | {it.ours:.3f} | {it.highs:.3f} | {it.ours / it.highs:.2f} |"
                for it in passing
            ),
            "",
            *horizon,
            "## Each model",
            "",
            "| model | actipm, s | SciPy, s | ratio | objective |",
            "|---|---:|---:|---:|---|",
            *(
                f"| {it.model} | {it.actipm_seconds:.2f} | {it.scipy_seconds:.2f} "
                f"| {it.ratio:.2f} | {it.outcome} |"
                for it in models
            ),
            "",
        ]
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=os.environ.get("ACTIPM_DATA_DIR"))
    parser.add_argument("--out", type=Path, default=Path(__file__).parents[3])
    parser.add_argument("--size", type=int, default=300, help="the transport model's sources")
    parser.add_argument("--hours", type=int, default=rolling.YEAR, help="of the rolling horizon")
    arguments = parser.parse_args()
    if arguments.data is None or not (arguments.data / "modern").is_dir():
        parser.error("--data or ACTIPM_DATA_DIR must name a folder that holds modern/")
    warnings.simplefilter("ignore")
    logging.disable(logging.WARNING)
    small, passing, models = list(small_races()), adapters.measure(arguments.size), []
    for path in sorted((arguments.data / "modern").iterdir()):
        models.append(race(path.name.split(".")[0], scipy_form(actipm.read(path)), 1))
        print(models[-1], flush=True)
    write_csv(arguments.out / "results/python_linprog.csv", models + small)
    text = page(models, small, passing, arguments.size, rolling.section(arguments.hours))
    write(arguments.out / "results/PYTHON.md", text)


if __name__ == "__main__":
    main()
