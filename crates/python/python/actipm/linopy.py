"""actipm for linopy. Once this module is imported, `model.solve("actipm")` works."""

from __future__ import annotations

from typing import Any

from ._releases import require

require("linopy")

import actipm
from actipm import Model, Prediction, Result

from . import _linopy_hook
from ._adapters import with_names
from ._linopy_model import Compiled, compile_model
from ._linopy_solve import last_solve, solve

__all__ = ["predict", "result", "solve", "to_model"]

_linopy_hook.install()


def to_model(model: Any, *, relax: bool = False) -> Model:
    """The program, with names such as `flow[north,3]`."""
    return compile_model(model, relax).named(model)


def predict(model: Any, *, relax: bool = False, **options: Any) -> Prediction:
    """`actipm.predict` for a model, with the names of `to_model`."""
    return actipm.predict(to_model(model, relax=relax), **options)


def result(model: Any, *, named: bool = False) -> Result:
    """The `Result` of the model's last solve.

    With `named=True` an optimum has the names of `to_model` too, which take long to spell.
    """
    solved = last_solve(model)
    if solved is None:
        raise ValueError("the model was not last solved by actipm")
    if not named:
        return solved.result
    compiled = Compiled(solved.result.model, solved.columns, solved.rows)
    return with_names(solved.result, compiled.named(model))
