"""Reads a linopy model as a `Model`, and writes an answer back.

linopy numbers its variables and constraints with *labels*, and marks what is masked by −1. Its own
`matrices` are scaled, differ between releases, and need the model to be cleaned in place first.
"""

from __future__ import annotations

import itertools
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import linopy
import numpy as np
import scipy.sparse
import xarray
from numpy.typing import NDArray

from ._adapters import crossed_if_impossible, hessian
from ._arrays import Matrix, Reals
from ._errors import SCOPE, ActipmWarning, integers_refused
from ._model import Model, Sense
from ._releases import is_at_least

Labels: TypeAlias = NDArray[np.int64]
# `sanitize_zeros` makes linopy drop the coefficients up to this size, and those that are NaN.
_NEGLIGIBLE = 1e-10
_SHOWN = 5
# How PyPSA's variables for committable components end.
_COMMITMENT = ("-status", "-start_up", "-shut_down")
# Releases from 0.8 can hold a constraint as a sparse matrix.
_FROZEN: Any = getattr(linopy.constraints, "CSRConstraint", ())


class Spelling(NamedTuple):
    """A name for each column, and one for each row."""

    columns: Sequence[str]
    rows: Sequence[str]


@dataclass(frozen=True)
class Compiled:
    """A model without names, and the labels of its columns and rows."""

    model: Model
    columns: Labels
    rows: Labels

    def named(self, source: Any) -> Model:
        return self.model.replace(
            column_names=names(source.variables, self.columns),
            row_names=names(source.constraints, self.rows),
        )

    def label_names(self) -> Spelling:
        """`x7` and `c3`, the names that linopy gives other solvers."""
        columns, rows = self.columns.tolist(), self.rows.tolist()
        return Spelling([f"x{it}" for it in columns], [f"c{it}" for it in rows])

    def coordinate_names(self, source: Any) -> Spelling:
        """Such as `flow(north,3)#7`, which it gives them with `explicit_coordinate_names=True`."""
        # Older releases have only the second.
        printers = getattr(linopy.io, "get_printers_scalar", linopy.io.get_printers)
        column, row = printers(source, explicit_coordinate_names=True)
        return Spelling(list(map(column, self.columns)), list(map(row, self.rows)))


class _Rows(NamedTuple):
    """Constraints, and their terms in the order of the rows."""

    labels: Labels
    signs: NDArray[np.str_]
    sides: Reals
    term_rows: Labels
    term_variables: Labels
    term_coefficients: Reals


def names(container: Any, labels: Labels) -> list[str]:
    """Such as `flow[north,3]`, for each of the labels."""
    found = np.empty(labels.size, dtype=object)
    order = np.argsort(labels)
    for name, item in container.items():
        own = item.labels
        flat = own.values.reshape(-1)
        is_wanted = np.isin(flat, labels)
        axes = [list(map(str, own.get_index(dimension))) for dimension in own.dims]
        places = itertools.compress(itertools.product(*axes), is_wanted.tolist())
        spelled = [f"{name}[{','.join(place)}]" if axes else name for place in places]
        found[order[np.searchsorted(labels, flat[is_wanted], sorter=order)]] = spelled
    if np.equal(found, np.array(None)).any():
        raise ValueError("a variable or a constraint has been removed since the solve")
    listed: list[str] = found.tolist()
    return listed


def _listed(container: Any, labels: Labels) -> str:
    rest = f" and {labels.size - _SHOWN} more" if labels.size > _SHOWN else ""
    return ", ".join(names(container, labels[:_SHOWN])) + rest


def _refuse(container: Any, labels: Labels, fault: str) -> None:
    if labels.size:
        raise ValueError(f"{fault} in {_listed(container, np.unique(labels))}")


def _flat(item: Any, field: str, like: str = "labels") -> Any:
    """The field's values, in the shape and order of another field's."""
    fields = item.data.variables
    return fields[field].set_dims(dict(fields[like].sizes)).values.reshape(-1)


def _joined(parts: list[Any], dtype: type) -> Any:
    return np.concatenate([np.empty(0, dtype), *parts])


def _out_of_scope(part: str) -> ValueError:
    return ValueError(
        f"{SCOPE}: no indicator or SOS constraints, or semi-continuous variables; see {part}"
    )


def _is_integer(variable: Any) -> bool:
    return bool(variable.attrs.get("binary") or variable.attrs.get("integer"))


def integer_places(source: Any, columns: Labels) -> NDArray[np.intp]:
    """The places among `columns` of the binary and integer variables."""
    labels = [_flat(it, "labels") for _, it in source.variables.items() if _is_integer(it)]
    return np.flatnonzero(np.isin(columns, _joined(labels, np.int64)))


def _columns(source: Any, relax: bool) -> tuple[Labels, Reals, Reals]:
    labels, lower, upper = [], [], []
    for name, variable in source.variables.items():
        own, kind = _flat(variable, "labels"), variable.attrs
        is_used = own >= 0
        if not is_used.any():
            continue
        if kind.get("semi_continuous") or kind.get("sos_type"):
            raise _out_of_scope(name)
        if not relax and _is_integer(variable):
            remedy = "relax=True"
            if str(name).endswith(_COMMITMENT):
                remedy = f"PyPSA's linearized_unit_commitment=True, or {remedy},"
            raise ValueError(integers_refused(name, remedy))
        labels.append(own[is_used])
        lower.append(_flat(variable, "lower")[is_used])
        upper.append(_flat(variable, "upper")[is_used])
    return _joined(labels, np.int64), _joined(lower, float), _joined(upper, float)


def _block(source: Any, constraint: Any) -> _Rows:
    if isinstance(constraint, _FROZEN):
        index = source.variables.label_index
        matrix, labels, sides, signs = constraint.to_matrix_with_rhs(index)
        terms = matrix.tocoo()
        return _Rows(labels, signs, sides, terms.row, index.vlabels[terms.col], terms.data)
    fields = constraint.data.variables
    sizes = {**fields["labels"].sizes, **fields["vars"].sizes}
    variables, coefficients = (fields[it].set_dims(sizes).values for it in ("vars", "coeffs"))
    is_term = variables >= 0
    labels, signs, sides = (_flat(constraint, it) for it in ("labels", "sign", "rhs"))
    rows = np.flatnonzero(is_term) // max(is_term.shape[-1], 1)
    return _Rows(labels, signs.astype("U1"), sides, rows, variables[is_term], coefficients[is_term])


def _rows(source: Any) -> _Rows:
    blocks, count = [], 0
    for name, constraint in source.constraints.items():
        block = _block(source, constraint)
        if getattr(constraint, "is_indicator", False) and (block.labels >= 0).any():
            raise _out_of_scope(name)
        blocks.append(block._replace(term_rows=block.term_rows.astype(np.int64) + count))
        count += block.labels.size
    kinds = (np.int64, np.str_, float, np.int64, np.int64, float)
    return _Rows(*(_joined([it[k] for it in blocks], kind) for k, kind in enumerate(kinds)))


def _places(columns: Labels, variables: Labels) -> Labels:
    places = np.full(max(columns.max(initial=0), variables.max(initial=0)) + 1, -1)
    places[columns] = np.arange(columns.size)
    if (places[variables] < 0).any():
        raise ValueError("a constraint or the objective has a variable that is not in the model")
    return places[variables]


def _objective(source: Any, columns: Labels) -> tuple[Reals, Matrix | None]:
    """c and Q. In a quadratic expression each term has two factors, and a linear term lacks one."""
    fields = source.objective.expression.data.variables
    sizes = dict(fields["vars"].sizes)
    count = sizes.pop(linopy.constants.FACTOR_DIM, 1)
    factors = fields["vars"].set_dims({linopy.constants.FACTOR_DIM: count, **sizes}).values
    factors = factors.reshape(count, factors.size // count)
    coefficients = fields["coeffs"].set_dims(sizes).values.reshape(-1)
    degrees = (factors >= 0).sum(axis=0)
    # These releases take a NaN for zero, and PyPSA's MGA relies on that.
    if not is_at_least("linopy", "0.8"):
        degrees[np.isnan(coefficients)] = 0
    is_broken = (degrees > 0) & ~np.isfinite(coefficients)
    variables = factors.max(axis=0)
    places = _places(columns, variables[degrees == 1])
    _refuse(source.variables, variables[is_broken], "the cost is NaN or infinite")
    costs = np.bincount(places, coefficients[degrees == 1], columns.size).astype(float)
    if not (is_product := degrees == 2).any():
        return costs, None
    first, second = _places(columns, factors[:, is_product])
    return costs, hessian(first, second, coefficients[is_product], columns.size)


def compile_model(
    source: Any, relax: bool, sanitize_zeros: bool = True, sanitize_infinities: bool = True
) -> Compiled:
    """Leaves out the terms and rows that linopy's `solve` does, but does not change `source`."""
    columns, lower, upper = _columns(source, relax)
    _refuse(source.variables, columns[np.isnan(lower) | np.isnan(upper)], "a bound is NaN")
    labels, signs, sides, rows, variables, coefficients = _rows(source)
    row_lower = np.where(signs == "<", -np.inf, sides)
    row_upper = np.where(signs == ">", np.inf, sides)
    is_row = labels >= 0
    if sanitize_infinities:
        is_row &= (row_lower != -np.inf) | (row_upper != np.inf)
    is_term = is_row[rows]
    if sanitize_zeros:
        is_term &= np.abs(coefficients) > _NEGLIGIBLE
    rows, variables, coefficients = rows[is_term], variables[is_term], coefficients[is_term]
    counts = np.bincount(rows, minlength=labels.size)
    broken = labels[is_row & (counts == 0) & ((row_lower > 0) | (row_upper < 0))]
    if broken.size:
        message = "as in linopy, constraints with no variable are dropped, though these cannot hold"
        where = _listed(source.constraints, broken)
        warnings.warn(f"{message}: {where}", ActipmWarning, stacklevel=3)
    is_row &= counts > 0
    _refuse(source.constraints, labels[is_row & np.isnan(sides)], "the right-hand side is NaN")
    not_finite = labels[rows[~np.isfinite(coefficients)]]
    _refuse(source.constraints, not_finite, "a coefficient is NaN or infinite")
    starts = np.append(0, np.cumsum(counts[is_row]))
    entries = (coefficients, _places(columns, variables), starts)
    costs, Q = _objective(source, columns)
    model = Model(
        costs,
        scipy.sparse.csr_array(entries, shape=(starts.size - 1, columns.size)),
        *crossed_if_impossible(row_lower[is_row], row_upper[is_row]),
        *crossed_if_impossible(lower, upper),
        Q=Q,
        sense=Sense.MAXIMIZE if source.objective.sense == "max" else Sense.MINIMIZE,
    )
    return Compiled(model, columns, labels[is_row])


def assign(container: Any, field: str, labels: Labels, values: Reals) -> None:
    """Sets a field of each variable or constraint. It is NaN where `labels` has none."""
    items = [(item, item.labels) for _, item in container.items()]
    last = max((own.values.max(initial=0) for _, own in items), default=0)
    # One entry more than there are labels, for the label −1.
    by_label = np.full(last + 2, np.nan)
    by_label[labels] = values
    for item, own in items:
        setattr(item, field, xarray.DataArray(by_label[own.values], own.coords, own.dims))
