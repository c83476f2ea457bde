"""PyPSA's own security-constrained dispatch of a MATPOWER case."""

import gzip
import re
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pypsa
import scipy.sparse
from numpy.typing import NDArray
from scipy.sparse.csgraph import connected_components

import actipm.pypsa

# The price of load that is not served.
SHEDDING = 3000
# The change of a load, in MW, by which a price is measured.
NUDGE = 1e-3


@dataclass(frozen=True)
class Dispatch:
    rows: int
    whole_seconds: float
    solver_seconds: float
    objective: float
    prices: NDArray[np.float64]


@dataclass(frozen=True)
class Comparison:
    ours: Dispatch
    theirs: Dispatch
    # Where their prices differ most: ours and theirs, and the cost's slope to the left and right.
    prices: tuple[float, float]
    slopes: tuple[float, float]


def _table(case: str, name: str) -> NDArray[np.float64]:
    body = re.sub("%.*", "", case).split(f"mpc.{name} = [")[1].split("]")[0]
    return np.loadtxt(body.replace(";", "").splitlines(), ndmin=2)


def _network(path: Path, hours: int) -> Any:
    case, random = gzip.decompress(path.read_bytes()).decode(), np.random.default_rng(1)
    buses, plants, lines = (_table(case, name) for name in ("bus", "gen", "branch"))
    prices = _table(case, "gencost")[:, 5] * random.uniform(0.95, 1.05, len(plants))
    n = pypsa.Network()
    n.set_snapshots(range(hours))

    def add(kind: str, letter: str, count: int, **columns: Any) -> None:
        n.add(kind, [f"{letter}{k}" for k in range(count)], **columns)

    def at(numbers: NDArray[np.float64]) -> list[str]:
        return [f"b{k}" for k in np.searchsorted(buses[:, 0], numbers)]

    every, count = at(buses[:, 0]), len(buses)
    day = 0.85 + 0.15 * np.sin(np.arange(hours) * np.pi / 12)
    loads = np.outer(day, buses[:, 2]) * random.uniform(0.95, 1.05, (hours, count))
    add("Bus", "b", count)
    add("Load", "d", count, bus=every, p_set=loads)
    add("Generator", "s", count, bus=every, p_nom=loads.max(axis=0), marginal_cost=SHEDDING)
    at_plants = at(plants[:, 0])
    add("Generator", "g", len(plants), bus=at_plants, p_nom=plants[:, 8], marginal_cost=prices)
    ends = {"bus0": at(lines[:, 0]), "bus1": at(lines[:, 1])}
    add("Line", "l", len(lines), x=lines[:, 3], s_nom=lines[:, 5], **ends)
    return n


def _outages(n: Any) -> list[str]:
    """The lines whose loss does not split the grid."""
    ends = np.array([n.buses.index.get_indexer(n.lines[end]) for end in ("bus0", "bus1")])

    def holds_without(line: int) -> bool:
        first, second = np.delete(ends, line, axis=1)
        shape = (len(n.buses), len(n.buses))
        graph = scipy.sparse.coo_array((np.ones(first.size), (first, second)), shape)
        return bool(connected_components(graph, directed=False)[0] == 1)

    return [name for line, name in enumerate(n.lines.index) if holds_without(line)]


def dispatch(
    path: Path, hours: int, solver: str, more: NDArray[np.float64] | float = 0
) -> Dispatch:
    """With so much `more` load at each hour and bus."""
    n = _network(path, hours)
    n.loads_t.p_set += more
    outages, began = _outages(n), time.process_time()
    n.optimize.optimize_security_constrained(
        branch_outages=outages, solver_name=solver, log_to_console=False, threads=1
    )
    whole = time.process_time() - began
    own = (
        actipm.pypsa.result(n).seconds if solver == "actipm" else n.model.solver_model.getRunTime()
    )
    return Dispatch(n.model.ncons, whole, own, n.objective, n.buses_t.marginal_price.to_numpy())


def compare(path: Path, hours: int) -> Comparison:
    ours, theirs = (dispatch(path, hours, solver) for solver in ("actipm", "highs"))
    worst, unit = np.abs(ours.prices - theirs.prices).argmax(), np.zeros(ours.prices.shape)
    unit.flat[worst] = 1
    left, right = (
        (dispatch(path, hours, "actipm", step * unit).objective - ours.objective) / step
        for step in (-NUDGE, NUDGE)
    )
    prices = float(ours.prices.flat[worst]), float(theirs.prices.flat[worst])
    return Comparison(ours, theirs, prices, (left, right))
