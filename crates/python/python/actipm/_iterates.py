"""The iterates of an interior point method (IPM), one at a time."""

from __future__ import annotations

import time
import warnings
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import NDArray

from . import _actipm
from ._analysis import Bound, bounds_of
from ._arrays import Codes, Reals
from ._errors import ActipmWarning
from ._model import Model, checked, of_arrays
from ._prediction import Activity, Prediction, prediction_of
from ._rule import DEFAULT_METHOD, Method, Rule, RuleOptions, check_rule_keywords

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True, eq=False, repr=False)
class Iterate:
    """A point of an IPM, on the model that it works on, which is `Iterates.working_model`.

    `y` has one entry for each row of that model, and the other arrays one for each of
    `Iterates.bounds`. They are copies, which later steps leave alone.
    """

    number: int
    """The steps taken; 0 at the starting point."""
    x: Reals
    """The distance from each bound."""
    y: Reals
    """The multiplier of each row."""
    s: Reals
    """The multiplier of each bound."""
    lambda_: Reals
    """How far x may fall below zero."""
    phi: Reals
    """How far s may fall below zero."""
    mu: float
    """The mean of (x + λ)(s + φ)."""
    residual: float
    """The IPM's own relative measure of the distance to an optimum."""
    activity: Codes
    """The predictor's `Activity` for each bound."""

    @property
    def active(self) -> NDArray[np.bool_]:
        """Whether each bound is predicted active."""
        return np.asarray(self.activity == Activity.ACTIVE)

    def __repr__(self) -> str:
        active = f"{np.count_nonzero(self.active)} of {self.x.size} bounds predicted active"
        return f"<Iterate {self.number}: mu {self.mu:.1e}, {active}>"


class Iterates:
    """The iterator that `iterates` gives. It steps only when asked for the next `Iterate`."""

    def __init__(self, model: Model, rule: Rule) -> None:
        self._began, self._model = time.perf_counter(), checked(model)
        self._native = _actipm.Iterates(model._native, rule)
        self._next: int | None = 0

    def __iter__(self) -> Iterates:
        return self

    def __next__(self) -> Iterate:
        try:
            found = None if self._next is None else self._native.reach(self._next)
        except RuntimeError:
            self._next = None
            raise
        self._next = None if found is None else found["number"] + 1
        if found is None:
            raise StopIteration
        return Iterate(**found)

    @cached_property
    def _space(self) -> tuple[Model, list[tuple[str, int, str]]]:
        arrays, members = self._native.space()
        return of_arrays(arrays), members

    @property
    def working_model(self) -> Model:
        """The paper's standard form, or for the large-scale IPM the presolved and scaled model."""
        return self._space[0]

    @cached_property
    def bounds(self) -> tuple[Bound, ...]:
        """The bound of `working_model` behind each entry of x and s."""
        return bounds_of(*self._space)

    @cached_property
    def origins(self) -> tuple[Bound | None, ...]:
        """The bound of your model that each entry of x stands for; None if there is none."""
        members = self._native.origins()
        found = iter(bounds_of(self._model, [it for it in members if it is not None]))
        return tuple(None if it is None else next(found) for it in members)

    def actual(self, reference: Literal["simplex", "ipm"] = "simplex") -> NDArray[np.bool_]:
        """For each entry of x, whether its bound is active at an optimum. Each call solves anew.

        The optimum is HiGHS's: the vertex of its simplex method, or the point of its IPM inside the
        optimal face. A quadratic program has actipm's own, whatever the `reference`.
        """
        return self._native.actual(str(reference))

    def prediction(self) -> Prediction:
        """The prediction at the latest iterate, for the bounds and rows of your model."""
        found = self._native.prediction(self._model._native)
        seconds = time.perf_counter() - self._began
        return prediction_of(self._model, found, seconds, not found["has_ended"])


def iterates(
    model: Model,
    *,
    method: Method = DEFAULT_METHOD,
    iteration: int | None = None,
    strict: bool = False,
    **options: Unpack[RuleOptions],
) -> Iterates:
    """Each `Iterate` of the IPM that `predict` runs under these options, from its starting point.

    It goes on until the IPM has converged, unless `iteration` or `mu` stops it sooner. An IPM that
    fails, as on a model with no optimum, raises RuntimeError. Other Python threads run during a
    step, and after Ctrl-C the iterator can go on.
    """
    check_rule_keywords("iterates", options, RuleOptions.__optional_keys__)
    run = Iterates(model, Rule(method, iteration, strict, options))
    for warning in run._native.warnings:
        warnings.warn(warning, ActipmWarning, stacklevel=2)
    return run
