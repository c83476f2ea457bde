"""The predicted active set."""

from __future__ import annotations

import warnings
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _actipm, _arrays
from ._arrays import Codes, Reals
from ._errors import ActipmWarning
from ._last_iterate import LastIterate, last_iterate_of
from ._log import Closing
from ._model import Model, checked
from ._options import Watch
from ._rule import DEFAULT_METHOD, Method, PredictOptions, Rule, check_rule_keywords

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes
    from typing_extensions import Unpack


class Activity(IntEnum):
    """Whether a bound holds with equality at the optimum."""

    ABSENT = -1
    """The bound is infinite."""
    INACTIVE = 0
    ACTIVE = 1
    UNDETERMINED = 2


@dataclass(frozen=True, eq=False)
class Sides:
    """For each column, or each row: the `Activity` of its two bounds, and the confidence in it.

    A confidence is from 0.5, for a toss-up, to 1, and NaN for an absent bound. Both sides of
    an equation are active.
    """

    lower: Codes
    upper: Codes
    lower_confidence: Reals
    upper_confidence: Reals

    @property
    def active(self) -> NDArray[np.bool_]:
        """Whether either bound is predicted active."""
        return np.asarray((self.lower == Activity.ACTIVE) | (self.upper == Activity.ACTIVE))


@dataclass(frozen=True, eq=False, repr=False)
class Prediction:
    """Which bounds of a model will be active at its optimum."""

    model: Model
    columns: Sides
    rows: Sides
    iterations: int
    seconds: float
    is_partial: bool
    """Whether the time limit or the callback stopped it before its rule did."""
    last_iterate: LastIterate | None = None
    """The point at which `predict` made it. `solve(start=prediction)` goes on from there."""

    def _activities(self) -> Codes:
        """Those of all bounds but equations."""
        model = self.model
        return np.concatenate(
            [
                side[lower != upper]
                for sides, lower, upper in (
                    (self.columns, model.lower, model.upper),
                    (self.rows, model.row_lower, model.row_upper),
                )
                for side in (sides.lower, sides.upper)
            ]
        )

    def __repr__(self) -> str:
        found = self._activities()
        counts = ", ".join(
            f"{np.count_nonzero(found == activity)} {activity.name.lower()}"
            for activity in (Activity.ACTIVE, Activity.INACTIVE, Activity.UNDETERMINED)
        )
        title = "Partial prediction" if self.is_partial else "Prediction"
        return f"<{title}: {counts}, after {self.iterations} iterations, {self.seconds:.3g} s>"

    def to_pandas(self) -> pd.DataFrame:
        """One line for each finite bound, by name. An equation has one, with the side "equal".

        `family` is the name without its indices.
        """
        import pandas as pd

        model, columns, rows = self.model, self.columns, self.rows

        def by_side(*parts: NDArray[np.generic]) -> NDArray[np.generic]:
            return np.column_stack([np.concatenate(parts[:2]), np.concatenate(parts[2:])])

        activity = by_side(columns.lower, rows.lower, columns.upper, rows.upper)
        confidence = by_side(
            columns.lower_confidence,
            rows.lower_confidence,
            columns.upper_confidence,
            rows.upper_confidence,
        )
        bound = by_side(model.lower, model.row_lower, model.upper, model.row_upper)
        is_equal, is_listed = bound[:, 0] == bound[:, 1], activity != Activity.ABSENT
        is_listed[is_equal, 1] = False
        k, side = np.nonzero(is_listed)
        names = np.array(model.column_labels() + model.row_labels(), dtype=object)[k].tolist()
        words = np.array(["inactive", "active", "undetermined"])
        table = {
            "kind": np.where(k < model.shape[1], "column", "row"),
            "family": _actipm.families(names),
            "side": np.where(is_equal[k], "equal", np.where(side == 0, "lower", "upper")),
            "bound": bound[k, side],
            "prediction": words[activity[k, side].astype(np.intp)],
            "confidence": confidence[k, side],
        }
        return pd.DataFrame(table, pd.Index(names, name="name"))

    def plot(self, axes: Axes | None = None, families: int = 20) -> Axes:
        """Draws the active, undetermined and inactive shares of the largest families of names.

        Equations are left out. It needs matplotlib and pandas.
        """
        import matplotlib.pyplot as plt
        import pandas as pd

        colours = {"active": "#D55E00", "undetermined": "#F0E442", "inactive": "#56B4E9"}
        table = self.to_pandas().reset_index().query("side != 'equal'")
        counts = pd.crosstab(table["family"] + " " + table["side"], table["prediction"])
        counts = counts.reindex(columns=list(colours), fill_value=0)
        totals = counts.sum(axis=1).nlargest(_arrays.count("families", families, 1)).iloc[::-1]
        if axes is None:
            _, axes = plt.subplots(figsize=(8, 1.4 + 0.3 * len(totals)), layout="constrained")
        # A dollar sign would start a formula.
        labels = [f"{name} ({total:,})".replace("$", r"\$") for name, total in totals.items()]
        left = np.zeros(len(totals))
        for word, colour in colours.items():
            share = (100 * counts.loc[totals.index, word] / totals).to_numpy(dtype=float)
            axes.barh(labels, share, left=left, color=colour, label=word)
            left = left + share
        axes.set(xlim=(0, 100), xlabel="Share of the bounds, %")
        axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, frameon=False)
        return axes


def prediction_of(
    model: Model, found: dict[str, Any], seconds: float, is_partial: bool
) -> Prediction:
    activities, confidences = (found[key].reshape(-1, 2) for key in ("activities", "confidences"))
    columns, rows = (
        Sides(*activities[part].T, *confidences[part].T)
        for part in (slice(model.shape[1]), slice(model.shape[1], None))
    )
    bare = Prediction(model, columns, rows, found["iterations"], seconds, is_partial)
    return replace(bare, last_iterate=last_iterate_of(found, bare)) if "arrays" in found else bare


def predict(
    model: Model,
    *,
    method: Method = DEFAULT_METHOD,
    iteration: int | None = None,
    strict: bool = False,
    **options: Unpack[PredictOptions],
) -> Prediction:
    """Predicts which bounds and rows are active at the optimum, sooner than `solve` finds it.

    `method="paper"` is Cartis and Yan's algorithm as published. `predictor`, `lambda_`, `phi`,
    `eta`, `zeta` and `cutoff` replace a method's own values, and `iteration` or `mu` says when to
    stop. If no method is named, those of `RuleOptions` choose it as the command's flags do.

    `time_limit`, `log` and `callback` are as for `solve`; if they stop it, the prediction so far is
    marked `is_partial`, and before the first step it is a TimeoutError. A model found to have no
    optimum raises `NoOptimumError`; `strict` is as for `solve`.
    """
    with Closing(options.get("log", False)) as log:
        check_rule_keywords("predict", options, PredictOptions.__optional_keys__)
        rule = Rule(method, iteration, strict, options)
        found = _actipm.predict(checked(model)._native, rule, Watch.of(options))
        log.close(found["status"])
    for warning in found["warnings"]:
        warnings.warn(warning, ActipmWarning, stacklevel=2)
    return prediction_of(model, found, log.seconds(), found["status"] != "predicted")
