"""actipm for PyPSA. Once this module is imported, `solver_name="actipm"` works everywhere."""

from __future__ import annotations

import contextlib
import inspect
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

from ._releases import require

require("pypsa")

from actipm import Prediction, Result

from . import _pypsa_hook, linopy
from ._linopy_solve import NAME

_Extra: TypeAlias = Callable[[Any, Any], object] | None

_pypsa_hook.install()


class _Built(Exception):
    """Leaves `network.optimize` when it has checked the network and built the model."""


def _keywords(
    network: Any, model_kwargs: Mapping[str, Any] | None, given: dict[str, Any]
) -> tuple[dict[str, Any], dict[str, Any]]:
    """Those that `network.optimize` names, and the others.

    Our `model_kwargs` may also hold arguments of `create_model`, which PyPSA passes itself.
    """
    named = inspect.signature(network.optimize).parameters
    own = {name: value for name, value in given.items() if name in named}
    if model_kwargs is not None:
        own["model_kwargs"] = {}
        for name, value in model_kwargs.items():
            if name != "consistency_check":
                (own if name in named else own["model_kwargs"])[name] = value
    return own, {name: value for name, value in given.items() if name not in named}


def optimize(
    network: Any,
    snapshots: Any = None,
    *,
    extra_functionality: _Extra = None,
    assign_all_duals: bool = False,
    model_kwargs: Mapping[str, Any] | None = None,
    **options: Any,
) -> Result:
    """`network.optimize(solver_name="actipm", ...)`, but quiet by default, and gives the `Result`.

    It takes the keywords of `network.optimize`, and those of `actipm.linopy.solve`.
    """
    if (name := options.pop("solver_name", NAME)) != NAME:
        raise ValueError(f"solver_name is {name!r}; use network.optimize for another solver")
    given = {*options, *(options.get("solver_options") or ())}
    if given.isdisjoint(("log", "log_to_console", "output_flag")):
        options["log"] = False
    own, others = _keywords(network, model_kwargs, options)
    own |= {"extra_functionality": extra_functionality, "assign_all_duals": assign_all_duals}
    network.optimize(snapshots, solver_name=NAME, **own, **others)
    return result(network)


def result(network: Any, *, named: bool = False) -> Result:
    """The `Result` of the network's last solve; with `named=True`, by PyPSA's names."""
    return linopy.result(network.model, named=named)


def predict(
    network: Any,
    snapshots: Any = None,
    *,
    extra_functionality: _Extra = None,
    model_kwargs: Mapping[str, Any] | None = None,
    **options: Any,
) -> Prediction:
    """`actipm.predict` for the model of `network.optimize`, by PyPSA's names."""
    own, others = _keywords(network, model_kwargs, options)

    def leave(*arguments: Any) -> None:
        if extra_functionality is not None:
            extra_functionality(*arguments)
        raise _Built

    with contextlib.suppress(_Built):
        network.optimize(snapshots, extra_functionality=leave, **own)
    return linopy.predict(network.model, **others)
