"""Reads options that were written for HiGHS as `SolveOptions`."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from typing import Any

from ._errors import ActipmWarning
from ._options import SolveOptions

TOLERANCES = {
    "primal_feasibility_tolerance": "feasibility_tolerance",
    "dual_feasibility_tolerance": "feasibility_tolerance",
    "ipm_optimality_tolerance": "gap_tolerance",
}
_RENAMED = {"run_crossover": "crossover", "ipm_iteration_limit": "iteration_limit"}
_SWITCHES = {"on": True, "choose": True, "true": True, "off": False, "false": False}
# The loosest tolerance that `solve` takes. HiGHS has no such limit.
_LOOSEST = 1e-2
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


def _value(name: str, own: str, given: object) -> object:
    if own in ("crossover", "presolve"):
        return switch(given)
    if own == "time_limit":
        return _number(name, given)
    if own in ("threads", "iteration_limit") and (number := _number(name, given)).is_integer():
        # With 0 threads HiGHS chooses.
        return 1 if own == "threads" and number == 0 else int(number)
    return given


def translated(given: Mapping[str, Any]) -> dict[str, Any]:
    """Our own names come first. Of two tolerances for one of ours, the smaller counts."""
    options: dict[str, Any] = {}
    unknown = set()
    for name, value in given.items():
        own = TOLERANCES.get(name) or _RENAMED.get(name, name)
        if value is None or (own != name and given.get(own) is not None):
            continue
        if name in TOLERANCES:
            options[own] = min(_number(name, value), options.get(own, _LOOSEST))
        elif own in SolveOptions.__optional_keys__:
            options[own] = _value(name, own, value)
        else:
            unknown.add(name)
    if news := sorted(unknown - _warned):
        _warned.update(news)
        message = f"actipm ignores these options, here and in later solves: {', '.join(news)}"
        warnings.warn(message, ActipmWarning, stacklevel=3)
    return options
