"""Reads options that were written for HiGHS as `SolveOptions`."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from typing import Any

from ._errors import ActipmWarning
from ._options import DEFAULT_TOLERANCE, LEAST_TOLERANCE, LOOSEST_TOLERANCE, SolveOptions

TOLERANCES = {
    "primal_feasibility_tolerance": "feasibility_tolerance",
    "dual_feasibility_tolerance": "feasibility_tolerance",
    "primal_residual_tolerance": "feasibility_tolerance",
    "dual_residual_tolerance": "feasibility_tolerance",
    "kkt_tolerance": "feasibility_tolerance",
    "ipm_optimality_tolerance": "gap_tolerance",
}
_RENAMED = {"run_crossover": "crossover", "ipm_iteration_limit": "iteration_limit"}
_SWITCHES = {"on": True, "choose": True, "true": True, "off": False, "false": False}
# What HiGHS allows a bound or a row to be violated by, unless it is told otherwise.
_HIGHS_FEASIBILITY = 1e-7
# An optimum violates no bound or row, in the user's units, by more than this multiple of
# `feasibility_tolerance`.
VIOLATION_PER_TOLERANCE = 100
# A study solves hundreds of models, and pandas keeps resetting Python's own record of warnings.
_warned: set[str] = set()


def switch(given: object) -> object:
    return _SWITCHES.get(given.lower(), given) if isinstance(given, str) else given


def _number(name: str, given: Any) -> float:
    """HiGHS takes a number as text too, which is what PyYAML makes of `1e-5`."""
    try:
        return float(given)
    except (TypeError, ValueError):
        raise ValueError(f"{name} is {given!r}, but must be a number") from None


def tolerance(name: str, given: object) -> float:
    """Our tolerance for the one that HiGHS calls `name`.

    Both solvers' gaps are relative. But HiGHS's feasibility tolerances are absolute, where ours is
    relative, so they may only tighten it: 1e-5 of 100 GW would let a whole MW go missing.
    """
    number = _number(name, given)
    if not number > 0:
        raise ValueError(f"{name} is {given!r}, but must be positive")
    if TOLERANCES[name] == "feasibility_tolerance":
        number = min(number / VIOLATION_PER_TOLERANCE, DEFAULT_TOLERANCE)
    return max(number, LEAST_TOLERANCE)


def _with_default_tolerance(given: Mapping[str, Any]) -> Mapping[str, Any]:
    """Without the crossover the tolerance decides what is feasible, so HiGHS's default counts."""
    is_stated = given.get("primal_feasibility_tolerance") is not None
    if is_stated or switch(given.get("run_crossover")) is not False:
        return given
    return {**given, "primal_feasibility_tolerance": _HIGHS_FEASIBILITY}


def _value(name: str, own: str, given: object) -> object:
    if own in ("crossover", "presolve"):
        return switch(given)
    if own == "time_limit":
        return _number(name, given)
    if own in ("threads", "iteration_limit") and (number := _number(name, given)).is_integer():
        return int(number)
    return given


def translated(given: Mapping[str, Any]) -> dict[str, Any]:
    """Our own names come first. Of two tolerances for one of ours, the smaller counts."""
    options: dict[str, Any] = {}
    unknown = set()
    for name, value in _with_default_tolerance(given).items():
        own = TOLERANCES.get(name) or _RENAMED.get(name, name)
        if value is None or (own != name and given.get(own) is not None):
            continue
        if name in TOLERANCES:
            options[own] = min(tolerance(name, value), options.get(own, LOOSEST_TOLERANCE))
        elif own in SolveOptions.__optional_keys__:
            options[own] = _value(name, own, value)
        else:
            unknown.add(name)
    if news := sorted(unknown - _warned):
        _warned.update(news)
        message = f"actipm ignores these options, here and in later solves: {', '.join(news)}"
        warnings.warn(message, ActipmWarning, stacklevel=3)
    return options
