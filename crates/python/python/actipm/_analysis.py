"""What follows from an answer: ranges, conflicts, and columns that run away."""

from __future__ import annotations

from dataclasses import asdict, dataclass, fields
from typing import TYPE_CHECKING, Literal

import numpy as np

from ._arrays import Reals, Word
from ._model import Model

if TYPE_CHECKING:
    import pandas as pd

_SHOWN = 20


class Kind(Word):
    """A column or a row."""

    COLUMN = "column"
    ROW = "row"


class Side(Word):
    """One of two bounds."""

    LOWER = "lower"
    UPPER = "upper"


@dataclass(frozen=True)
class Bound:
    """One bound of a column, or one side of a row."""

    kind: Kind
    index: int
    name: str
    side: Side
    value: float

    def __str__(self) -> str:
        relation = ">=" if self.side is Side.LOWER else "<="
        return f"{self.kind} {self.name} {relation} {self.value:g}"


def bounds_of(model: Model, members: list[tuple[str, int, str]]) -> tuple[Bound, ...]:
    names = {"column": model.column_labels(), "row": model.row_labels()}
    values = {
        "column": {"lower": model.lower, "upper": model.upper},
        "row": {"lower": model.row_lower, "upper": model.row_upper},
    }
    return tuple(
        Bound(Kind(kind), k, names[kind][k], Side(side), float(values[kind][side][k]))
        for kind, k, side in members
    )


@dataclass(frozen=True)
class Adjustment:
    """How far a bound or a cost was relaxed, because of rounding in the model's data."""

    kind: Kind
    index: int
    name: str
    number: Literal["bound", "cost"]
    amount: float


def adjustments_of(
    model: Model, found: list[tuple[tuple[str, int], Literal["bound", "cost"], float]]
) -> tuple[Adjustment, ...]:
    names = {"column": model.column_labels(), "row": model.row_labels()} if found else {}
    return tuple(
        Adjustment(Kind(kind), k, names[kind][k], number, amount)
        for (kind, k), number, amount in found
    )


@dataclass(frozen=True)
class Shortfall:
    """The row or column with the largest part in a proof of infeasibility."""

    kind: Kind
    index: int
    name: str
    amount: float
    """How far its bound would have to move to undo that proof. There may be other conflicts."""


def shortfall_of(model: Model, place: tuple[str, int], amount: float) -> Shortfall:
    kind, index = Kind(place[0]), place[1]
    names = model.row_labels() if kind is Kind.ROW else model.column_labels()
    return Shortfall(kind, index, names[index], amount)


@dataclass(frozen=True, repr=False)
class _Bounds:
    bounds: tuple[Bound, ...]

    def _listed(self, title: str) -> str:
        rest = [f"... and {len(self.bounds) - _SHOWN} more"] if len(self.bounds) > _SHOWN else []
        return "\n  ".join([title, *map(str, self.bounds[:_SHOWN]), *rest])

    def to_pandas(self) -> pd.DataFrame:
        """One line for each bound, by name."""
        import pandas as pd

        columns = [field.name for field in fields(Bound)]
        return pd.DataFrame(map(asdict, self.bounds), columns=columns).set_index("name")


@dataclass(frozen=True, repr=False)
class Conflict(_Bounds):
    """Bounds that cannot all hold."""

    is_irreducible: bool
    """Whether it was shown that, without any one of them, the others can."""

    def __repr__(self) -> str:
        rest = "each is needed" if self.is_irreducible else "not all may be needed"
        return self._listed(f"Conflict of {len(self.bounds)} bounds; {rest}:")


@dataclass(frozen=True, repr=False)
class Runaway(_Bounds):
    """The infinite bounds towards which columns can move for ever, and improve the objective."""

    def __repr__(self) -> str:
        return self._listed(f"Runaway of {len(self.bounds)} columns, towards these bounds:")


@dataclass(frozen=True, eq=False, repr=False)
class Ranging:
    """The range of each number within which the basis stays optimal, while the others are held.

    Each array has a line (from, to) for each column or row. An equation's sides move together.
    """

    model: Model
    c: Reals
    row_lower: Reals
    row_upper: Reals

    def __repr__(self) -> str:
        return f"<Ranging: {len(self.c)} costs, the sides of {len(self.row_lower)} rows>"

    def to_pandas(self, kind: Kind | str = Kind.COLUMN) -> pd.DataFrame:
        """The ranges of the costs, or with "row" those of the sides, by name."""
        import pandas as pd

        if Kind(kind) is Kind.COLUMN:
            return pd.DataFrame(self.c, list(self.model.column_labels()), ["cost_from", "cost_to"])
        return pd.DataFrame(
            np.hstack([self.row_lower, self.row_upper]),
            list(self.model.row_labels()),
            ["lower_from", "lower_to", "upper_from", "upper_to"],
        )
