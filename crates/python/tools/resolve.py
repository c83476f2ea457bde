"""Times re-solves by a kept solver beside highspy's, and writes results/RESOLVE.md."""

import argparse
import importlib.metadata
import os
import statistics
import time
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import highspy
import numpy as np
from numpy.typing import NDArray
from output import write, write_csv

import actipm

Reals = NDArray[np.float64]

MODELS = ("netlib/25fv47", "modern/stoch-20term-100", "modern/energy-pypsa-stochastic")
BOUND_CHANGES = 100
# The cutting stock problem: its widths, and that of a roll.
WIDTHS, ROLL = 80, 1000


@dataclass(frozen=True)
class Row:
    change: str
    model: str
    solves: int
    differing: int
    actipm_mean_ms: float
    highspy_mean_ms: float
    actipm_median_ms: float
    highspy_median_ms: float
    actipm_iterations: float
    highspy_iterations: float


class Race:
    """Both solvers, with a model that they have solved. They take turns to go first."""

    def __init__(self, model: actipm.Model) -> None:
        self.model, self.solver = model, actipm.Solver()
        self.result = self.solver.solve(model)
        self.highs = highs = highspy.Highs()
        highs.silent()
        highs.setOptionValue("threads", 1)
        A, sign = model.A, 1 if model.sense == "minimize" else -1
        rows, columns = model.shape
        highs.addRows(
            rows, model.row_lower, model.row_upper, 0, A.indptr[:0], A.indices[:0], A.data[:0]
        )
        bounds = model.lower, model.upper
        highs.addCols(columns, sign * model.c, *bounds, A.nnz, A.indptr[:-1], A.indices, A.data)
        highs.run()
        self.sign, self.differing = sign, 0
        self.milliseconds: tuple[list[float], list[float]] = ([], [])
        self.iterations: tuple[list[int], list[int]] = ([], [])

    def step(self, ours: Callable[[], actipm.Model], theirs: Callable[[], object]) -> None:
        """Times each one's change of the model, its solve, and the reading of x and the duals."""

        def by_actipm() -> None:
            self.model = ours()
            self.result = self.solver.solve(self.model)

        def by_highspy() -> None:
            theirs()
            self.highs.run()
            solution = self.highs.getSolution()
            _ = solution.col_value, solution.row_dual

        turns = list(zip((by_actipm, by_highspy), self.milliseconds, strict=True))
        for solve, times in turns[:: 1 if len(self.iterations[0]) % 2 else -1]:
            began = time.process_time()
            solve()
            times.append(1e3 * (time.process_time() - began))
        self.iterations[0].append(self.result.iterations.simplex)
        self.iterations[1].append(self.highs.getInfo().simplex_iteration_count)
        self.differing += not self.agree()

    def agree(self) -> bool:
        is_optimal = self.highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        if self.result.objective is None:
            return not is_optimal
        objective = self.sign * self.highs.getObjectiveValue() + self.model.offset
        return is_optimal and bool(np.isclose(self.result.objective, objective, rtol=1e-6))

    def row(self, change: str, model: str) -> Row:
        times = self.milliseconds
        means = [statistics.mean(it) for it in (*times, *self.iterations)]
        figures = (*means[:2], *map(statistics.median, times), *means[2:])
        return Row(change, model, len(times[0]), self.differing, *(round(it, 3) for it in figures))


def best_pattern(widths: NDArray[np.int64], prices: Reals) -> Reals:
    """How often to cut each width from one roll, for the largest total price."""
    worth, last = np.zeros(ROLL + 1), np.full(ROLL + 1, -1)
    for used in range(1, ROLL + 1):
        offers = np.where(widths <= used, prices + worth[np.maximum(used - widths, 0)], 0.0)
        worth[used], last[used] = offers.max(), offers.argmax() if offers.max() > 0 else -1
    pattern, left = np.zeros(widths.size), ROLL
    while last[left] >= 0:
        pattern[last[left]] += 1
        left -= widths[last[left]]
    return pattern


def cutting_stock() -> Row:
    """Gilmore and Gomory's column generation, to its end."""
    rng = np.random.default_rng(0)
    widths = rng.choice(np.arange(ROLL // 20, ROLL // 2), WIDTHS, replace=False)
    demands = rng.integers(10, 200, WIDTHS)
    race = Race(actipm.Model(np.ones(WIDTHS), np.diag(ROLL // widths), row_lower=demands))
    while (prices := race.result.duals) is not None:
        pattern = best_pattern(widths, prices)
        if pattern @ prices <= 1 + 1e-7:
            break
        rows = np.flatnonzero(pattern).astype(np.int32)
        race.step(
            partial(race.model.with_columns, [1.0], pattern[:, None]),
            partial(race.highs.addCol, 1.0, 0.0, np.inf, rows.size, rows, pattern[rows]),
        )
    return race.row("one new column", f"cutting stock, {WIDTHS} rows")


def changed_bounds(path: Path) -> Row:
    """Cuts the optimum off by one upper bound after another, and undoes any that leaves none."""
    race, rng = Race(actipm.read(path)), np.random.default_rng(0)
    lower = race.model.lower

    def set_upper(j: int, bound: float) -> None:
        upper = race.model.upper.copy()
        upper[j] = bound
        race.step(
            partial(race.model.replace, upper=upper),
            partial(race.highs.changeColBounds, j, lower[j], bound),
        )

    while len(race.iterations[0]) < BOUND_CHANGES and (x := race.result.x) is not None:
        j = int(rng.choice(np.flatnonzero((x > 1e-6) & (0.9 * x >= lower))))
        before = race.model.upper[j]
        set_upper(j, 0.9 * x[j])
        if race.result.objective is None:
            set_upper(j, before)
    return race.row("one changed bound", path.name.split(".")[0])


def page(rows: list[Row]) -> str:
    lines = [
        "# Solving again from Python",
        "",
        "`make bench-python` writes this page, on one thread, with highspy "
        f"{importlib.metadata.version('highspy')}.",
        "",
        "A kept `actipm.Solver` and one `highspy.Highs` get the same changes. The processor time "
        "covers the change, the solve, and reading x and the duals. A changed bound takes a tenth "
        "off the value of a random column; if that leaves no optimum it is undone, and both solves "
        "count.",
        "",
        "| change | model | solves | answers that differ | actipm, ms | highspy, ms | ratio "
        "| ratio of medians | simplex iterations, actipm | highspy |",
        "|---|---|---:|---:|---:|---:|---:|---:|---:|---:|",
        *(
            f"| {it.change} | {it.model} | {it.solves} | {it.differing} | {it.actipm_mean_ms:.2f} "
            f"| {it.highspy_mean_ms:.2f} | {it.actipm_mean_ms / it.highspy_mean_ms:.2f} "
            f"| {it.actipm_median_ms / it.highspy_median_ms:.2f} "
            f"| {it.actipm_iterations:.1f} | {it.highspy_iterations:.1f} |"
            for it in rows
        ),
        "",
        "Times and iterations are means.",
    ]
    return "\n".join(lines) + "\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=os.environ.get("ACTIPM_DATA_DIR"))
    parser.add_argument("--out", type=Path, default=Path(__file__).parents[3])
    arguments, _ = parser.parse_known_args()
    paths = [arguments.data / f"{name}.mps.gz" for name in MODELS] if arguments.data else []
    if not paths or not all(path.is_file() for path in paths):
        parser.error(f"--data or ACTIPM_DATA_DIR must name a folder with {', '.join(MODELS)}")
    warnings.simplefilter("ignore")
    rows = [cutting_stock(), *map(changed_bounds, paths)]
    write_csv(arguments.out / "results/python_resolve.csv", rows)
    write(arguments.out / "results/RESOLVE.md", page(rows))
    print(page(rows))


if __name__ == "__main__":
    main()
