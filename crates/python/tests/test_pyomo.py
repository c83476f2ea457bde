"""Pyomo's own tests of the signs of duals, from the installed package, and ours."""

import pyomo.environ as pyo
import pytest
from pyomo.contrib.solver.common.util import IncompatibleModelError
from pyomo.contrib.solver.tests.solvers import test_solvers as theirs

import actipm
from actipm.pyomo import ACTIPM

# Each test was expanded for Pyomo's solvers at import, and keeps its plain form underneath.
SIGN_TESTS = {
    test.place_as
    for name, test in vars(theirs.TestDualSignConvention).items()
    if name.startswith("test_") and test is not None
}


@pytest.mark.parametrize("test", sorted(SIGN_TESTS, key=lambda it: it.__name__))
def test_dual_sign_convention(test):
    test(theirs.TestDualSignConvention(), "actipm", ACTIPM, None)


def example(domain=pyo.NonNegativeReals):
    model = pyo.ConcreteModel()
    model.x = pyo.Var(["a", "b"], domain=domain)
    model.range = pyo.Constraint(expr=(1, 2 * model.x["a"] + 2 * model.x["b"] + 1, 8))
    model.cap = pyo.Constraint(expr=model.x["a"] <= 9)
    model.gain = pyo.Objective(expr=3 * model.x["a"] + model.x["b"] + 1, sense=pyo.maximize)
    model.dual, model.rc = (pyo.Suffix(direction=pyo.Suffix.IMPORT) for _ in range(2))
    return model


def test_the_factory_gives_a_solver_that_fills_the_suffixes(capsys):
    model = example()
    pyo.assert_optimal_termination(pyo.SolverFactory("actipm").solve(model, tee=True))
    assert (model.gain(), model.dual[model.range], model.rc[model.x["b"]]) == (11.5, 1.5, -2)
    assert "Presolved" in capsys.readouterr().out


def test_statuses():
    model, solver = example(), pyo.SolverFactory("actipm")

    def condition():
        return solver.solve(model, load_solutions=False).solver.termination_condition

    model.x["a"].setlb(5)
    assert condition() == "infeasible"
    model.range.deactivate()
    assert condition() == "unbounded"
    model.x.fix(10)
    assert condition() == "infeasible"
    model.x.fix(6)
    assert condition() == "optimal"


def test_one_ranged_constraint_alone():
    model = example()
    model.cap.deactivate()
    assert ACTIPM().solve(model).incumbent_objective == 11.5


def test_integers_are_refused_unless_relaxed():
    model, solver = example(pyo.NonNegativeIntegers), pyo.SolverFactory("actipm")
    with pytest.raises(IncompatibleModelError, match=r"x\[a\] is an integer"):
        solver.solve(model)
    solver.solve(model, options={"relax": True})
    assert model.x["a"].value == 3.5


def test_the_prediction_has_the_model_s_names():
    table = actipm.pyomo.predict(example()).to_pandas()
    assert table[table["prediction"] == "active"]["side"].to_dict() == {
        "x[b]": "lower",
        "range": "upper",
    }
