"""Closed loops: one problem whose costs and sides change at each of its steps."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import scipy.linalg
import scipy.sparse

import actipm

from .problem import Problem, Reals

STEPS = 200
# The set point jumps after so many steps, so that the limits that are active keep changing.
JUMP_AFTER, MAX_GOAL = 10, 0.6
PERIOD, DAMPING, INPUT_WEIGHT = 0.25, 0.1, 0.05
MAX_FORCE, MAX_SPEED, DISTURBANCE = 1.0, 0.5, 0.01

# The fields of a `Problem` that a step sets.
Changes = dict[str, Reals]


@dataclass(frozen=True)
class Loop:
    """Every solver gets the same steps, which were recorded from one run."""

    is_dense: bool
    base: Problem
    steps: list[Changes]

    def problem(self, step: int) -> Problem:
        changes: dict[str, Any] = self.steps[step]
        return replace(self.base, **changes)


def _problem(Q: Any, A: Any, sides: tuple[Reals, Reals], limits: tuple[Reals, Reals]) -> Problem:
    Q, A = scipy.sparse.csc_array((Q + Q.T) / 2), scipy.sparse.csc_array(A)
    A.eliminate_zeros()
    return Problem(Q, np.zeros(Q.shape[0]), A, *sides, *limits, 1.0, 0.0)


@dataclass(frozen=True)
class _Chain:
    """Masses between springs: x ← F x + G u. The state is their places and then their speeds."""

    F: Reals
    G: Reals
    weights: Reals
    limited: list[int]
    """The speeds of the masses that are pushed."""
    resting: Reals
    """The state at which each constant force holds the chain."""

    @classmethod
    def of(cls, masses: int, inputs: int) -> _Chain:
        one, pushed = np.eye(masses), [k * masses // inputs for k in range(inputs)]
        springs = 2 * one - np.eye(masses, k=1) - np.eye(masses, k=-1)
        flow = np.zeros((2 * masses + inputs,) * 2)
        flow[:masses, masses : 2 * masses] = one
        flow[masses : 2 * masses] = np.hstack([-springs, -DAMPING * one, one[:, pushed]])
        step = scipy.linalg.expm(PERIOD * flow)[: 2 * masses]
        resting = np.vstack([np.linalg.solve(springs, one[:, pushed]), np.zeros((masses, inputs))])
        F, G = np.hsplit(step, [2 * masses])
        return cls(F, G, np.repeat([1.0, 0.1], masses), [masses + k for k in pushed], resting)

    def run(self, base: Problem, changes: Callable[[Reals, Reals], Changes]) -> list[Changes]:
        """`changes` takes the state and the set point. The first columns are the next input."""
        rng, solver, model = np.random.default_rng(0), actipm.Solver(), base.model()
        (size, inputs), steps = self.G.shape, []
        state = goal = np.zeros(size)
        for step in range(STEPS):
            if step % JUMP_AFTER == 0:
                goal = self.resting @ rng.uniform(-MAX_GOAL, MAX_GOAL, inputs)
            steps.append(changes(state, goal))
            x = solver.solve(model.replace(**steps[-1])).x
            if x is None:
                raise RuntimeError(f"step {step} of a loop has no optimum")
            state = self.F @ state + self.G @ x[:inputs] + DISTURBANCE * rng.normal(size=size)
        return steps


def _condensed(masses: int, inputs: int, horizon: int) -> Loop:
    """The states are eliminated, so the limits on speed are dense rows."""
    chain, size = _Chain.of(masses, inputs), 2 * masses
    powers = [np.linalg.matrix_power(chain.F, k) for k in range(horizon + 1)]
    free = np.vstack(powers[1:])
    forced = sum(np.kron(np.eye(horizon, k=-k), powers[k] @ chain.G) for k in range(horizon))
    forced = np.asarray(forced)
    weighted = forced.T * np.tile(chain.weights, horizon)
    rows = [t * size + k for t in range(horizon) for k in chain.limited]
    speed, force = np.full(len(rows), MAX_SPEED), np.full(inputs * horizon, MAX_FORCE)
    Q = weighted @ forced + INPUT_WEIGHT * np.eye(force.size)
    base = _problem(Q, forced[rows], (-speed, speed), (-force, force))

    def changes(state: Reals, goal: Reals) -> Changes:
        drift = free @ state
        c = weighted @ (drift - np.tile(goal, horizon))
        return {"c": c, "row_lower": -speed - drift[rows], "row_upper": speed - drift[rows]}

    return Loop(True, base, chain.run(base, changes))


def _sparse(masses: int, inputs: int, horizon: int) -> Loop:
    """The columns are each stage's input and then its state."""
    chain, size = _Chain.of(masses, inputs), 2 * masses
    own, last = np.hstack([-chain.G, np.eye(size)]), np.hstack([0 * chain.G, -chain.F])
    A = np.kron(np.eye(horizon), own) + np.kron(np.eye(horizon, k=-1), last)
    Q = np.diag(np.tile(np.append(np.full(inputs, INPUT_WEIGHT), chain.weights), horizon))
    stage = np.append(np.full(inputs, MAX_FORCE), np.full(size, np.inf))
    stage[inputs + np.array(chain.limited)] = MAX_SPEED
    limits, zeros = np.tile(stage, horizon), np.zeros(size * horizon)
    base = _problem(Q, A, (zeros, zeros), (-limits, limits))

    def changes(state: Reals, goal: Reals) -> Changes:
        sides = np.append(chain.F @ state, zeros[size:])
        c = np.tile(np.append(np.zeros(inputs), -chain.weights * goal), horizon)
        return {"c": c, "row_lower": sides, "row_upper": sides}

    return Loop(False, base, chain.run(base, changes))


def _backtest(assets: int) -> Loop:
    """A long-only portfolio, whose forecasts drift."""
    rng, one = np.random.default_rng(0), np.ones(1)
    factors = 0.1 * rng.normal(size=(assets, 10))
    Q = 5 * (factors @ factors.T + np.diag(rng.uniform(0.02, 0.1, assets)))
    limits = np.zeros(assets), np.full(assets, 0.1)
    returns, steps = 0.03 * rng.normal(size=assets), []
    for _ in range(STEPS):
        returns = 0.98 * returns + 0.006 * rng.normal(size=assets)
        steps.append({"c": -returns})
    return Loop(True, _problem(Q, np.ones((1, assets)), (one, one), limits), steps)


# Each is named by its form and its number of columns.
LOOPS: dict[str, Callable[[], Loop]] = {
    "condensed-20": partial(_condensed, 3, 2, 10),
    "condensed-40": partial(_condensed, 6, 4, 10),
    "condensed-120": partial(_condensed, 6, 4, 30),
    "condensed-200": partial(_condensed, 10, 5, 40),
    "condensed-400": partial(_condensed, 12, 8, 50),
    "sparse-20": partial(_sparse, 2, 1, 4),
    "sparse-160": partial(_sparse, 6, 4, 10),
    "sparse-240": partial(_sparse, 3, 2, 30),
    "sparse-400": partial(_sparse, 6, 4, 25),
    "backtest-50": partial(_backtest, 50),
    "backtest-300": partial(_backtest, 300),
    "backtest-150": partial(_backtest, 150),
}
