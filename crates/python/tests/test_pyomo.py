"""Pyomo's own tests of the signs of duals, from the installed package, and ours."""

import pyomo.environ as pyo
import pytest
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.util import IncompatibleModelError
from pyomo.contrib.solver.tests.solvers import test_solvers as theirs

import actipm
from actipm.pyomo import ACTIPM

LEFT_OUT = (
    "domain_with_integers exp fixed_vars_4 log mutable_quadratic_coefficient "
    "mutable_quadratic_objective mutable_quadratic_objective_qcp node_limit "
    "presolve_with_zero_coef sos with_gdp"
)


def plain_tests(suite):
    """Each test was expanded for Pyomo's solvers at import, and keeps its plain form underneath."""
    members = vars(getattr(theirs, suite, object)).values()
    tests = {it.place_as for it in members if hasattr(it, "place_as")}
    return sorted(tests, key=lambda it: it.__name__)


@pytest.mark.parametrize("test", plain_tests("TestDualSignConvention"))
def test_dual_sign_convention(test):
    test(theirs.TestDualSignConvention(), "actipm", ACTIPM, None)


@pytest.mark.parametrize("test", plain_tests("TestSolvers"))
def test_their_tests_of_every_solver(test):
    if test.__name__.removeprefix("test_") in LEFT_OUT.split():
        pytest.skip("it is neither an LP nor a QP, or tests the presolve of Pyomo's NL writer")
    presolve = [False] * (test.__code__.co_argcount - 3)
    test(theirs.TestSolvers(), "actipm", ACTIPM, *presolve)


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
    with pytest.warns(actipm.ActipmWarning, match=r"fractional .* x\[a\] = 3.5;"):
        solver.solve(model, options={"relax": True})
    assert model.x["a"].value == 3.5


def test_the_prediction_has_the_model_s_names():
    table = actipm.pyomo.predict(example()).to_pandas()
    assert table[table["prediction"] == "active"]["side"].to_dict() == {
        "x[b]": "lower",
        "range": "upper",
    }


def with_a_zero_parameter(model):
    model.weight, model.y = pyo.Param(initialize=0, mutable=True), pyo.Var(bounds=(2, 2))
    model.gain.expr += model.weight * model.y


def with_a_fixed_factor(model):
    model.y = pyo.Var()
    model.y.fix(1)
    model.cap.set_value(model.y * model.x["a"] <= 2)
    model.idle = pyo.Constraint(expr=model.y <= 5)


def with_a_block(model):
    model.part, model.off = pyo.Block(), pyo.Block()
    model.part.total = pyo.Expression(expr=model.x["a"] + 1)
    model.part.cap = pyo.Constraint(expr=model.part.total <= 2)
    model.off.cap = pyo.Constraint(expr=model.x["a"] <= -1)
    model.off.deactivate()


@pytest.mark.parametrize("change", [with_a_zero_parameter, with_a_fixed_factor, with_a_block])
def test_an_odd_model_ends_as_with_highs(change):
    def ending(solver):
        model = example()
        change(model)
        found = SolverFactory(solver).solve(model, rel_gap=0.01)
        duals = found.solution_loader.get_duals([model.range, model.cap])
        values = [it.value for it in model.component_data_objects(pyo.Var)]
        return [found.incumbent_objective, model.gain(), *values, *duals.values()]

    assert ending("actipm") == pytest.approx(ending("highs"))


@pytest.mark.parametrize("solver", ["highs", "actipm"])
def test_rounding_among_fixed_variables_is_not_infeasibility(solver):
    model = example()
    model.built = pyo.Var([0, 1, 2], initialize={0: 0.1, 1: 0.2, 2: 0.3})
    model.built.fix()
    model.total = pyo.Constraint(expr=model.built[0] + model.built[1] - model.built[2] == 0)
    assert SolverFactory(solver).solve(model).incumbent_objective == pytest.approx(11.5)
    assert model.built[2].fixed and model.built[2].value == 0.3


def test_rounding_is_warned_of_by_name():
    model = example()
    model.cap.set_value(model.x["a"] <= -1e-15)
    with pytest.warns(actipm.ActipmWarning, match=r"were relaxed: (row cap|column x\[a\]) by"):
        assert ACTIPM().solve(model).incumbent_objective == pytest.approx(4.5)


def test_what_is_not_linear_is_refused():
    model = example()
    model.one = pyo.SOSConstraint(var=model.x, sos=1)
    with pytest.raises(ValueError, match="one is a SOSConstraint"):
        ACTIPM().solve(model)
    model.one.deactivate()
    model.cap.set_value(model.x["a"] ** 2 <= 9)
    with pytest.raises(ValueError, match="cap is nonlinear; move .* Ipopt"):
        ACTIPM().solve(model)


def test_a_quadratic_objective_has_its_duals():
    """At (3, 1/2) the gradient is (2, 2), which is the range's row."""
    model = example()
    model.only, model.fixed = pyo.Var(), pyo.Var(initialize=2)
    model.fixed.fix()
    a, b = model.x.values()
    model.gain.expr = 8.5 * a + 6 * b - a**2 - a * b - model.fixed * b * b / 2 - model.only**2 + 1
    pyo.assert_optimal_termination(pyo.SolverFactory("actipm").solve(model))
    assert [a.value, b.value, model.only.value] == pytest.approx([3, 0.5, 0])
    assert [model.dual[model.range], model.dual[model.cap]] == [pytest.approx(1), 0]
    assert ACTIPM().solve(model).incumbent_objective == pytest.approx(model.gain())
    model.gain.expr = a**2
    with pytest.raises(actipm.NotConvexError, match=r"column x\[a\]"):
        ACTIPM().solve(model)
    model.gain.expr = a**3
    with pytest.raises(ValueError, match="gain is neither linear nor quadratic"):
        ACTIPM().solve(model)


def test_the_log_and_the_timing_are_kept(capsys):
    assert "Presolved" in ACTIPM().solve(example()).solver_log
    pyo.SolverFactory("actipm").solve(example(), report_timing=True)
    assert "optimize" in capsys.readouterr().out


def test_a_conflict_has_the_model_s_names():
    def conflict():
        return {it.name for it in actipm.pyomo.explain(model).bounds}

    model = example()
    model.x["a"].setlb(5)
    assert conflict() == {"x[a]", "x[b]", "range"}
    model.range.deactivate()
    model.x["a"].fix(10)
    model.x["b"].setub(1)
    assert conflict() == {"x[a]", "cap"}
