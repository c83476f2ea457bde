"""actipm for a PyPSA network: `actipm.pypsa.optimize(network)` in place of `network.optimize()`."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

from actipm import Prediction, Result, Status

from . import linopy

_Extra: TypeAlias = Callable[[Any, Any], object] | None


def _create(
    network: Any, snapshots: Any, extra: _Extra, arguments: Mapping[str, Any] | None
) -> Any:
    model = network.optimize.create_model(snapshots, **(arguments or {}))
    if extra is not None:
        extra(network, network.snapshots if snapshots is None else snapshots)
    return model


def optimize(
    network: Any,
    snapshots: Any = None,
    *,
    extra_functionality: _Extra = None,
    assign_all_duals: bool = False,
    model_kwargs: Mapping[str, Any] | None = None,
    **options: Any,
) -> Result:
    """Builds and solves the network's model, and writes the optimum and the prices into it.

    `model_kwargs` go to `network.optimize.create_model`, and the options to `actipm.linopy.solve`.
    """
    result = linopy.solve(_create(network, snapshots, extra_functionality, model_kwargs), **options)
    if result.status is Status.OPTIMAL:
        network.optimize.assign_solution()
        network.optimize.assign_duals(assign_all_duals)
        network.optimize.post_processing()
    return result


def predict(
    network: Any,
    snapshots: Any = None,
    *,
    extra_functionality: _Extra = None,
    model_kwargs: Mapping[str, Any] | None = None,
    **options: Any,
) -> Prediction:
    """`actipm.predict` for the network's model, by PyPSA's names of variables and constraints."""
    return linopy.predict(_create(network, snapshots, extra_functionality, model_kwargs), **options)
