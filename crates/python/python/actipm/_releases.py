"""Which releases of the modelling tools the adapters work with. The extras say the same."""

from __future__ import annotations

import importlib
import re

OLDEST = {
    "cvxpy": "1.6.5",
    "linopy": "0.5.5",
    "pulp": "2.8.0",
    "pyomo": "6.9.2",
    "pypsa": "0.35.2",
    "qpsolvers": "4.4.0",
}
# We read linopy's model ourselves, and would miss a kind of constraint that a later release adds.
FIRST_UNKNOWN = {"linopy": "0.11"}


def _numbers(release: str) -> tuple[int, ...]:
    return tuple(map(int, re.findall(r"\d+", release)[:3]))


def _installed(tool: str) -> str:
    module = importlib.import_module("pyomo.version" if tool == "pyomo" else tool)
    return str(module.__version__)


def is_at_least(tool: str, release: str) -> bool:
    return _numbers(_installed(tool)) >= _numbers(release)


def require(tool: str) -> None:
    """To be called before anything is imported from the tool, which might fail less clearly."""
    limit = FIRST_UNKNOWN.get(tool)
    needs = f"actipm needs {tool} {OLDEST[tool]} or later" + (f", before {limit}" if limit else "")
    remedy = f"pip install 'actipm[{tool}]' installs such a release"
    try:
        found = _installed(tool)
    except ModuleNotFoundError as error:
        if error.name != tool:
            raise
        raise ModuleNotFoundError(f"{needs}, and finds none; {remedy}", name=tool) from None
    if not is_at_least(tool, OLDEST[tool]) or (limit and is_at_least(tool, limit)):
        raise ImportError(f"{needs}, and finds {found}; {remedy}", name=tool)
