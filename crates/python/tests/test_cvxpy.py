"""CVXPY's own tests, from the installed package, and ours."""

import cvxpy as cp
import numpy as np
import pytest
from cvxpy.tests import solver_test_helpers as theirs

import actipm
from actipm.cvxpy import ACTIPM


@pytest.mark.parametrize("name", [*range(7), "bound_attr"])
def test_standard_lps(name):
    getattr(theirs.StandardTestLPs, f"test_lp_{name}")(solver=ACTIPM())


@pytest.mark.parametrize("name", ["ineq", "eq"])
def test_standard_infeasible_lps(name):
    getattr(theirs.StandardTestInfeasibleProblems, f"test_lp_{name}_constraints")(solver=ACTIPM())


def test_a_maximum_has_the_duals_of_highs_and_is_solved_again():
    x, price = cp.Variable(2, nonneg=True), cp.Parameter(2, value=[3.0, 2.0])
    constraints = [cp.sum(x) <= 4, x[0] - x[1] == 1]
    problem = cp.Problem(cp.Maximize(price @ x + 1), constraints)

    def answer(solver):
        return [problem.solve(solver=solver), *x.value, *(it.dual_value for it in constraints)]

    assert answer(ACTIPM()) == pytest.approx(answer("HIGHS"))
    answer(ACTIPM())
    price.value = [3.1, 2.0]
    assert answer(ACTIPM())[0] == pytest.approx(11.75)
    assert problem.solver_stats.extra_stats.start_use == "basis"


def test_integers_are_refused_unless_relaxed():
    x = cp.Variable(2, boolean=True, name="on")
    problem = cp.Problem(cp.Maximize(x @ [2, 1]), [cp.sum(x) <= 1.5])
    with pytest.raises(cp.SolverError, match="on is an integer"):
        problem.solve(solver=ACTIPM())
    assert problem.solve(solver=ACTIPM(relax=True)) == pytest.approx(2.5)


def test_a_limit_is_an_error():
    x = cp.Variable(3)
    with pytest.raises(cp.SolverError, match="time_limit"):
        cp.Problem(cp.Minimize(cp.norm1(x - 1)), [cp.sum(x) <= 1]).solve(
            solver=ACTIPM(), time_limit=0
        )


def test_the_prediction_has_the_problem_s_names():
    flow = cp.Variable((2, 2), name="flow", bounds=[0, 9])
    gain = cp.sum(cp.multiply(np.array([[1, -1], [1, 1]]), flow))
    caps = (flow <= np.array([[1, 2], [10, 4]])).set_label("cap")
    table = actipm.cvxpy.predict(
        cp.Problem(cp.Maximize(gain), [caps, cp.sum(flow) <= 99])
    ).to_pandas()
    active = table[table["prediction"] == "active"]["side"].to_dict()
    assert active == {
        "flow[0,1]": "lower",
        "flow[1,0]": "upper",
        "cap[0,0]": "upper",
        "cap[1,1]": "upper",
    }
    assert table.loc["constraint1", "prediction"] == "inactive"
