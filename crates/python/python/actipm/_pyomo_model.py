"""Reads a Pyomo model as a `Model`.

Pyomo's own compiler to a standard form drops a variable whose coefficients are zero, which then
gets no value, and takes any rounding in a constraint of fixed variables for infeasibility.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pyomo.core as pyomo
import scipy.sparse
from pyomo.contrib.solver.common.util import IncompatibleModelError
from pyomo.core.expr.visitor import identify_variables
from pyomo.repn import generate_standard_repn
from pyomo.repn.util import categorize_valid_components

from ._adapters import crossed_if_impossible, hessian
from ._errors import SCOPE, integers_refused, nonlinear_refused
from ._model import Model, Sense


class RefusedError(IncompatibleModelError, ValueError):
    """Pyomo's solvers raise the first of these, and its writers the second."""

    def __init__(self, message: str) -> None:
        # In Pyomo 6.9.2 the first takes no message.
        Exception.__init__(self, message)


@dataclass(frozen=True)
class Compiled:
    """A model without names, and what its columns and rows stand for."""

    model: Model
    variables: list[Any]
    constraints: list[Any]
    has_objective: bool
    integers: list[int]
    """The places of the variables that were relaxed."""

    def named(self) -> Model:
        return self.model.replace(
            column_names=[it.name for it in self.variables],
            row_names=[it.name for it in self.constraints],
        )


def _active(block: Any, kind: type) -> list[Any]:
    return list(block.component_data_objects(kind, active=True, descend_into=True))


def _refuse_other_parts(block: Any) -> None:
    """Such as SOS constraints, disjunctions and logical constraints."""
    passive = {pyomo.Var, pyomo.Param, pyomo.Expression, pyomo.Set, pyomo.RangeSet, pyomo.Suffix}
    known = {pyomo.Block, pyomo.Constraint, pyomo.Objective, *passive}
    _, others = categorize_valid_components(block, active=True, valid=known)
    for kind, parts in others.items():
        raise RefusedError(f"{SCOPE}, and {parts[0].name} is a {kind.__name__}")


def _terms(expression: Any, quadratic: bool = False) -> Any:
    # Left as expressions, a parameter that is zero keeps its variable.
    return generate_standard_repn(expression, compute_values=False, quadratic=quadratic)


def _polynomial(owner: Any, expression: Any, quadratic: bool = False) -> Any:
    terms = _terms(expression, quadratic)
    if terms.nonlinear_expr is not None:
        # A parameter may be an exponent of one, or a factor of zero.
        terms = generate_standard_repn(expression, quadratic=quadratic)
    if terms.nonlinear_expr is not None:
        fault = "neither linear nor quadratic" if quadratic else "nonlinear"
        raise RefusedError(nonlinear_refused(f"{owner.name} is {fault}", "Ipopt"))
    return terms


def _with_fixed_variables(expression: Any) -> Any:
    """As columns they show the solver how large rounding is here, and appear in a conflict."""
    fixed = [it for it in identify_variables(expression) if it.fixed]
    try:
        for variable in fixed:
            variable.unfix()
        return _terms(expression)
    finally:
        for variable in fixed:
            variable.fix()


def _row(constraint: Any) -> tuple[Any, float, float]:
    lower, body, upper = constraint.to_bounded_expression(evaluate_bounds=True)
    lower, upper = -np.inf if lower is None else lower, np.inf if upper is None else upper
    terms = _polynomial(constraint, body)
    if not terms.linear_vars and not lower <= pyomo.value(terms.constant) <= upper:
        unfixed = _with_fixed_variables(body)
        terms = unfixed if unfixed.is_linear() else terms
    constant = pyomo.value(terms.constant)
    return terms, lower - constant, upper - constant


def _numbers(coefficients: list[Any]) -> Any:
    plain = (float, int)
    return np.array([it if type(it) in plain else pyomo.value(it) for it in coefficients], float)


def _in_order(used: list[Any]) -> list[Any]:
    """Each once, with the members of an indexed variable together and in its order."""
    distinct = {id(it): it for it in used}
    parents = {id(it.parent_component()): it.parent_component() for it in distinct.values()}
    return [it for parent in parents.values() for it in parent.values() if id(it) in distinct]


def compile_model(block: Any, relax: bool) -> Compiled:
    _refuse_other_parts(block)
    objectives, constraints = _active(block, pyomo.Objective), _active(block, pyomo.Constraint)
    if len(objectives) > 1:
        raise RefusedError(f"actipm takes one objective, not {len(objectives)}")
    objective = _terms(0.0)
    if objectives:
        objective = _polynomial(objectives[0], objectives[0].expr, quadratic=True)
    rows = [_row(it) for it in constraints]
    # The objective is the matrix's first row, until the columns are known.
    lines = [objective, *(terms for terms, _, _ in rows)]
    used = [variable for line in lines for variable in line.linear_vars]
    factors = [variable for pair in objective.quadratic_vars for variable in pair]
    variables = _in_order(used + factors)
    integers = [j for j, it in enumerate(variables) if not (it.fixed or it.is_continuous())]
    if integers and not relax:
        raise RefusedError(integers_refused(variables[integers[0]].name, "relax=True"))
    place = {id(variable): j for j, variable in enumerate(variables)}
    entries = (
        _numbers([it for line in lines for it in line.linear_coefs]),
        np.array([place[id(it)] for it in used], dtype=np.intp),
        np.cumsum([0, *(len(line.linear_vars) for line in lines)]),
    )
    matrix = scipy.sparse.csr_array(entries, shape=(len(lines), len(variables)))
    pairs, products = [place[id(it)] for it in factors], _numbers(objective.quadratic_coefs)
    bounds = [(it.value, it.value) if it.fixed else it.bounds for it in variables]
    is_maximized = any(it.sense == pyomo.maximize for it in objectives)
    model = Model(
        matrix[:1].toarray(),
        matrix[1:],
        *crossed_if_impossible([lower for _, lower, _ in rows], [upper for _, _, upper in rows]),
        *crossed_if_impossible(
            [-np.inf if lower is None else lower for lower, _ in bounds],
            [np.inf if upper is None else upper for _, upper in bounds],
        ),
        Q=hessian(pairs[::2], pairs[1::2], products, len(variables)) if pairs else None,
        sense=Sense.MAXIMIZE if is_maximized else Sense.MINIMIZE,
        offset=pyomo.value(objective.constant),
    )
    return Compiled(model, variables, constraints, bool(objectives), integers)
