"""Times PyPSA's rolling horizon with actipm and with HiGHS."""

import logging
import time
import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
import pypsa

import actipm.pypsa

BUSES = 20
WINDOW = 168
YEAR = 8760


@dataclass(frozen=True)
class Run:
    """Seconds in the whole call and in the solver, and the cost of all windows."""

    whole: float
    solver: float
    cost: float


@dataclass(frozen=True)
class Rolling:
    hours: int
    ours: Run
    highs: Run
    cold: float
    """Our seconds on the windows' models alone, each from nothing."""
    warm: float
    """Our seconds on the windows' models alone, each from the last answer."""


def network(hours: int) -> Any:
    """A meshed grid with wind, sun, gas and a battery at each bus."""
    rng, grid, hour = np.random.default_rng(0), pypsa.Network(), np.arange(hours)
    grid.set_snapshots(hour)
    day = np.sin((hour[:, None] - 6) * 2 * np.pi / 24)
    season = np.cos(hour[:, None] * 2 * np.pi / YEAR)
    buses, each_hour = np.array([f"b{k}" for k in range(BUSES)]), (hours, BUSES)

    def add(kind: str, name: str, **fields: Any) -> None:
        grid.add(kind, [f"{bus} {name}" for bus in buses], **fields)

    grid.add("Bus", buses)
    for step in (1, 4):
        ends = {"bus0": buses, "bus1": np.roll(buses, step)}
        add("Line", f"line {step}", **ends, x=rng.uniform(0.1, 0.3, BUSES), s_nom=30)
    add("Load", "load", bus=buses, p_set=100 + 25 * day + 15 * season + 10 * rng.random(each_hour))
    # Gusts that last a day and a half.
    gusts = np.cumsum(rng.normal(size=(hours + 36, BUSES)), axis=0)
    wind = 0.3 + 0.1 * season + 0.04 * (gusts[36:] - gusts[:-36])
    sun = np.broadcast_to(day * (0.7 - 0.3 * season), each_hour)
    for name, profile in (("wind", wind), ("sun", sun)):
        size = {"p_nom": rng.uniform(0, 250, BUSES), "p_max_pu": profile.clip(0, 1)}
        add("Generator", name, bus=buses, **size, marginal_cost=rng.random(BUSES))
    fuel = rng.uniform(40, 90, BUSES) + rng.random(each_hour)
    add("Generator", "gas", bus=buses, p_nom=160, marginal_cost=fuel)
    losses = {"efficiency_store": rng.uniform(0.85, 0.95, BUSES), "standing_loss": 1e-3}
    add("StorageUnit", "battery", bus=buses, p_nom=40, max_hours=6, **losses)
    return grid


def roll(hours: int, solver: str) -> tuple[float, list[Any]]:
    """The seconds, and each window's linopy model."""
    grid, models = network(hours), []
    began = time.perf_counter()
    grid.optimize.optimize_with_rolling_horizon(
        horizon=WINDOW,
        extra_functionality=lambda *_: models.append(grid.model),
        solver_name=solver,
        solver_options={"threads": 1, "output_flag": False},
        io_api="direct",
    )
    seconds = time.perf_counter() - began
    if any(it.termination_condition != "optimal" for it in models):
        raise RuntimeError(f"{solver} failed on a window")
    return seconds, models


def measure(hours: int) -> Rolling:
    def cost(models: list[Any]) -> float:
        return float(sum(it.objective.value for it in models))

    whole, models = roll(hours, "highs")
    highs = Run(whole, sum(it.solver_model.getRunTime() for it in models), cost(models))
    models.clear()
    whole, models = roll(hours, "actipm")
    results = [actipm.linopy.result(it) for it in models]
    ours = Run(whole, sum(it.seconds for it in results), cost(models))
    cold, warm = (
        sum(solve(it.model).seconds for it in results)
        for solve in (actipm.solve, actipm.Solver().solve)
    )
    return Rolling(hours, ours, highs, cold, warm)


def alternatives(hours: int) -> tuple[float, float]:
    """Our seconds on four searches of MGA, each from nothing and each from the last answer."""
    grid, kept = network(hours), actipm.Solver()
    grid.generators["p_nom_extendable"] = True
    grid.generators["capital_cost"] = hours * np.linspace(6, 9, len(grid.generators))
    kept.start = actipm.pypsa.optimize(grid).start
    cold = warm = 0.0
    for kind in ("wind", "sun"):
        weights = {"Generator": {"p_nom": {f"b{k} {kind}": 1 for k in range(BUSES)}}}
        for sense in ("min", "max"):
            grid.optimize.optimize_mga(
                weights=weights, sense=sense, solver_name="actipm", output_flag=False
            )
            result = actipm.pypsa.result(grid)
            cold, warm = cold + result.seconds, warm + kept.solve(result.model).seconds
    return cold, warm


def section(hours: int) -> list[str]:
    """The lines of the page."""
    found, searches = measure(hours), alternatives(min(hours, WINDOW))
    runs = {"actipm": found.ours, "HiGHS": found.highs}
    starts = {
        "the windows": (found.cold, found.warm),
        "four searches of MGA, on a window": searches,
    }
    return [
        "## A rolling horizon in PyPSA",
        "",
        f"{hours:,} hours of a generated grid of {BUSES} buses with batteries, in windows of "
        f"{WINDOW} hours. HiGHS has its default method, and linopy's direct interface. The whole "
        "call includes PyPSA's building of each model.",
        "",
        "| solver | whole call, s | in the solver, s | total cost |",
        "|---|---:|---:|---:|",
        *(f"| {k} | {it.whole:.1f} | {it.solver:.1f} | {it.cost:.9g} |" for k, it in runs.items()),
        "",
        "Seconds in actipm, with and without a warm start from the solve before:",
        "",
        "| solves | without | with |",
        "|---|---:|---:|",
        *(f"| {name} | {cold:.2f} | {warm:.2f} |" for name, (cold, warm) in starts.items()),
        "",
    ]


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    logging.disable(logging.WARNING)
    print(*section(YEAR), sep="\n")
