"""The paper's scores of a predicted active set."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _actipm


class Ratios(NamedTuple):
    """A predicted set P against the actual set A, as shares of P ∪ A. They sum to 1."""

    false_ratio: float
    """Predicted, but not active."""
    missed_ratio: float
    """Active, but not predicted."""
    correction_ratio: float
    """Predicted and active; 1 if both sets are empty."""


def _flags(name: str, given: ArrayLike) -> NDArray[np.bool_]:
    flags = np.asarray(given)
    # Indices, or the numbers of an `Activity`, would pass for flags and get a wrong score.
    if flags.ndim != 1 or (flags.size and flags.dtype != np.bool_):
        raise ValueError(f"{name} must be a vector of True and False, with one for each bound")
    return np.asarray(flags != 0)


def ratios(predicted: ArrayLike, actual: ArrayLike) -> Ratios:
    """Cartis and Yan's three ratios for two sets of bounds, each given by one flag a bound."""
    return Ratios(*_actipm.ratios(_flags("predicted", predicted), _flags("actual", actual)))
