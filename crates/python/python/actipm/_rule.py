"""How to predict: the method, the predictor and the paper's parameters."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal, TypeAlias, TypedDict, cast

import numpy as np

from . import _arrays
from ._errors import check_keywords
from ._options import WatchOptions

Method: TypeAlias = Literal["best", "large-scale", "paper"]


class _Unstated(str):
    """A default that can be told from the same word given by the caller."""


# As in the command, the paper's parameters bring in its IPM unless the caller names a method.
DEFAULT_METHOD = cast(Method, _Unstated("large-scale"))


class RuleOptions(TypedDict, total=False):
    """Keywords of `predict` and `iterates`. Each means what the command's flag does."""

    predictor: (
        Literal["trend", "paper", "cutoff", "x-below-s", "tapia", "identification", "all-active"]
        | None
    )
    lambda_: float | None
    """The first perturbation of x ≥ 0, and of s ≥ 0 unless `phi` is given."""
    perturbation: float | None
    """Another name for `lambda_`."""
    phi: float | None
    """The first perturbation of s ≥ 0."""
    eta: float | None
    """The factor on a perturbation while its variables are nonnegative, in (0, 1]."""
    zeta: float | None
    """The weight of the worst violation in the next perturbation, in (0, 1)."""
    cutoff: float | None
    """The cut-off C of the predictors "paper" and "cutoff"."""
    mu: float | None
    """Stops once μ is below this."""


class PredictOptions(RuleOptions, WatchOptions, total=False):
    """The further keyword arguments of `predict`."""


def _real(name: str, given: object) -> float | None:
    """The range is left to the library, whose messages are the command's too."""
    if given is None:
        return None
    if isinstance(given, bool) or not isinstance(given, int | float | np.integer | np.floating):
        raise ValueError(f"{name} is {given!r}, but must be a number")
    return float(given)


def check_rule_keywords(call: str, given: Iterable[str], further: frozenset[str]) -> None:
    check_keywords(call, given, further | {"method", "iteration", "strict"})


class Rule:
    """The checked arguments that say how to predict."""

    def __init__(
        self, method: Method, iteration: int | None, strict: bool, given: RuleOptions
    ) -> None:
        stated = {name for name in RuleOptions.__optional_keys__ if given.get(name) is not None}
        if {"lambda_", "perturbation"} <= stated:
            raise ValueError("lambda_ and perturbation cannot be given together")
        if "mu" in stated and iteration is not None:
            raise ValueError("iteration and mu cannot be given together")
        self.method = None if method is DEFAULT_METHOD and stated else str(method)
        self.predictor = str(given["predictor"]) if "predictor" in stated else None
        size = "perturbation" if "perturbation" in stated else "lambda_"
        self.lambda_, self.phi, self.eta, self.zeta, self.cutoff, self.mu = (
            _real(name, given.get(name)) for name in (size, "phi", "eta", "zeta", "cutoff", "mu")
        )
        self.iteration = None if iteration is None else _arrays.count("iteration", iteration, 0)
        self.strict = _arrays.switch("strict", strict)
