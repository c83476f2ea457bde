"""CVXPY's own tests, from the installed package, and ours."""

import copy
import warnings

import cvxpy as cp
import numpy as np
import pytest
from cvxpy.tests import solver_test_helpers as theirs
from cvxpy.tests import test_qp_solvers as their_qps

import actipm
from actipm._releases import is_at_least
from actipm.cvxpy import ACTIPM, NAME


def standard(suite, test):
    test = getattr(getattr(theirs, suite, None), test, None)
    if test is None:
        assert not is_at_least("cvxpy", "1.9")
        pytest.skip("this release of CVXPY has no such test")
    test(solver=ACTIPM())


@pytest.mark.parametrize("name", [*range(7), "bound_attr"])
def test_standard_lps(name):
    standard("StandardTestLPs", f"test_lp_{name}")


@pytest.mark.parametrize("name", ["ineq", "eq"])
def test_standard_infeasible_lps(name):
    standard("StandardTestInfeasibleProblems", f"test_lp_{name}_constraints")


@pytest.mark.parametrize("name", ["0", "parameter_update"])
def test_standard_qps(name):
    standard("StandardTestQPs", f"test_qp_{name}")


@pytest.mark.parametrize("name", ["all_solvers", "parametric"])
def test_their_tests_of_every_qp_solver(name):
    suite = their_qps.TestQp()
    suite.setUp()
    suite.solvers = [ACTIPM()]
    if not is_at_least("cvxpy", "1.9"):
        # These releases may make a cone of `sum_squares(abs(x))`.
        suite.quad_over_lin = lambda solver: None
    getattr(suite, f"test_{name}")()


def test_a_portfolio_has_the_duals_of_clarabel_and_is_solved_again():
    rng = np.random.default_rng(0)
    x, caution = cp.Variable(8, bounds=[0, 0.3]), cp.Parameter(nonneg=True)
    risk = cp.quad_form(x, np.cov(rng.normal(size=(8, 20))))
    constraints = [cp.sum(x) == 1, x[:4] <= 0.2, x[0] + x[7] >= 0.3]
    problem = cp.Problem(cp.Maximize(rng.random(8) @ x - caution * risk + 1), constraints)

    def answer(**solver):
        value = problem.solve(**solver)
        return np.hstack([value, x.value, *(it.dual_value for it in constraints)])

    for caution.value in (1.0, 0.0, 2.0):
        expected = answer(solver="CLARABEL", tol_gap_abs=1e-11, tol_gap_rel=1e-11)
        assert answer(solver=ACTIPM()) == pytest.approx(expected, abs=1e-6)
    caution.value = 2.001
    answer(solver=ACTIPM())
    result = problem.solver_stats.extra_stats
    assert (result.is_exact, result.iterations.ipm) == (True, 0)


def test_a_false_promise_of_convexity_is_refused_by_name():
    x = cp.Variable(2, name="x", bounds=[-1, 1])
    problem = cp.Problem(cp.Minimize(cp.quad_form(x, np.diag([1.0, -1.0]), assume_PSD=True)))
    with pytest.raises(cp.SolverError, match=r"column x\[1\]"):
        problem.solve(solver=ACTIPM())


def test_a_cone_is_refused():
    x = cp.Variable(2)
    for problem in (
        cp.Problem(cp.Minimize(cp.sum(x)), [cp.sum_squares(x) <= 1]),
        cp.Problem(cp.Minimize(cp.norm(x - 1) + cp.sum_squares(x))),
    ):
        with pytest.raises(cp.SolverError, match="second-order cone; move .* or use Clarabel"):
            problem.solve(solver=ACTIPM())


def test_other_cones_are_refused_by_their_kind():
    x, X = cp.Variable(2), cp.Variable((2, 2), symmetric=True)
    with pytest.raises(cp.SolverError, match="an exponential cone; .* Clarabel"):
        cp.Problem(cp.Maximize(cp.sum(cp.log(x))), [x <= 1]).solve(solver="ACTIPM")
    with pytest.raises(cp.SolverError, match="a semidefinite cone; .* Clarabel"):
        cp.Problem(cp.Minimize(cp.trace(X)), [X >> 1]).solve(solver="ACTIPM")


@pytest.mark.parametrize("kind", [{}, {"nonneg": True}])
def test_norms_that_are_only_squared_have_the_answer_of_clarabel(kind):
    rng = np.random.default_rng(0)
    x, s, t = cp.Variable(5), cp.Variable(**kind), cp.Variable(**kind)
    caution = cp.Parameter(nonneg=True)
    cones = [cp.SOC(3 * s, rng.normal(size=(7, 5)) @ x - 1), cp.SOC(t / 2, x[:3] + 2)]
    constraints = [cp.sum(x) == 1, x >= 0]
    cost = caution * cp.square(s) + cp.square(t) / 9 + cp.sum_squares(x) - rng.random(5) @ x
    problem = cp.Problem(cp.Minimize(cost), cones + constraints)

    def answer(**solver):
        problem.solve(**solver)
        duals = [np.ravel(part) for it in cones for part in it.dual_value]
        duals += [it.dual_value for it in constraints]
        return np.hstack([problem.solution.opt_val, x.value, s.value, t.value, *duals])

    expected = {}
    for caution.value in (1.0, 20.0):
        expected[caution.value] = answer(solver="CLARABEL", tol_gap_abs=1e-11, tol_gap_rel=1e-11)
    for caution.value, numbers in expected.items():
        assert answer(solver="ACTIPM") == pytest.approx(numbers, abs=1e-4)
    impossible = cp.Problem(cp.Minimize(cost), [*cones, *constraints, x[0] >= 2])
    assert impossible.solve(solver="ACTIPM") == np.inf
    assert "constraint4" in {it.name for it in actipm.cvxpy.explain(impossible).bounds}


OTHER_USES = {
    "a cost": lambda x, t: (t, [cp.SOC(t, x)]),
    "a product": lambda x, t: (cp.square(t - x[0]), [cp.SOC(t, x)]),
    "a limit": lambda x, t: (0, [cp.SOC(t, x), t <= 9]),
    "a floor": lambda x, t: (0, [cp.SOC(t, x), t >= 9]),
    "an equation": lambda x, t: (0, [cp.SOC(t, x), -t == 0]),
    "a row with others": lambda x, t: (0, [cp.SOC(t, x), t >= 9 * x[0]]),
    "a constant": lambda x, t: (0, [cp.SOC(t + 1, x)]),
    "a sum": lambda x, t: (0, [cp.SOC(t + x[0], x)]),
    "the other sign": lambda x, t: (0, [cp.SOC(-t, x)]),
    "two cones": lambda x, t: (0, [cp.SOC(t, x), cp.SOC(t, 2 * x)]),
    "its own cone": lambda x, t: (0, [cp.SOC(t, x + t / 9)]),
}


@pytest.mark.parametrize("use", OTHER_USES)
def test_a_norm_with_another_use_is_a_cone(use):
    x, t = cp.Variable(2), cp.Variable()
    cost, constraints = OTHER_USES[use](x, t)
    with pytest.raises(cp.SolverError, match="second-order cone"):
        cp.Problem(cp.Minimize(cp.square(t) + cost), [x >= 1, *constraints]).solve(solver="ACTIPM")


@pytest.mark.parametrize("bounds", [[0, 9], [9, np.inf]])
def test_a_norm_with_a_bound_is_a_cone(bounds):
    x, t = cp.Variable(2), cp.Variable(bounds=bounds)
    with pytest.raises(cp.SolverError, match="second-order cone"):
        cp.Problem(cp.Minimize(cp.square(t)), [x >= 1, cp.SOC(t, x)]).solve(solver="ACTIPM")


@pytest.mark.parametrize("name", ["ACTIPM", "actipm", NAME, copy.deepcopy(NAME)])
def test_the_name_is_known(name):
    x = cp.Variable(2, nonneg=True)
    problem = cp.Problem(cp.Maximize(x @ [3, 2]), [cp.sum(x) <= 4])
    assert problem.solve(solver=name) == 12
    assert problem.solver_stats.solver_name == "ACTIPM"
    assert problem.solver_stats.extra_stats.is_exact
    assert "ACTIPM" in cp.installed_solvers()


def test_the_name_takes_nothing_from_an_instance_and_is_never_the_default():
    x = cp.Variable(2, integer=True)

    def problem():
        return cp.Problem(cp.Minimize(cp.sum_squares(x - 1)), [x >= 0])

    assert problem().solve(solver=ACTIPM(relax=True)) == pytest.approx(0)
    with pytest.raises(cp.SolverError, match="is an integer"):
        problem().solve(solver="ACTIPM")
    with pytest.raises(cp.SolverError) as refusal:
        problem().solve()
    assert "actipm" not in str(refusal.value).lower()


def test_rounding_is_reported_by_name():
    x = cp.Variable(2, name="x", bounds=[0, 1])
    need = cp.sum(x) >= 2 + 1e-11
    with pytest.warns(actipm.ActipmWarning, match=rf"row constraint\(id={need.id}\)|column x\["):
        cp.Problem(cp.Minimize(x[0]), [need]).solve(solver=ACTIPM())


def test_a_maximum_has_the_duals_of_highs_and_is_solved_again():
    x, price = cp.Variable(2, nonneg=True), cp.Parameter(2, value=[3.0, 2.0])
    constraints = [cp.sum(x) <= 4, x[0] - x[1] == 1]
    problem = cp.Problem(cp.Maximize(price @ x + 1), constraints)

    def answer(solver):
        return [
            problem.solve(solver=solver),
            *x.value,
            *(float(it.dual_value) for it in constraints),
        ]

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
    with pytest.warns(actipm.ActipmWarning, match=r"in 1 of 2 .* such as on\[1\] = 0.5;"):
        assert problem.solve(solver=ACTIPM(relax=True)) == pytest.approx(2.5)


def test_a_relaxation_with_whole_numbers_gives_no_warning():
    x, y = cp.Variable(2, boolean=True), cp.Variable()
    problem = cp.Problem(cp.Maximize(x @ [2, 1] + y), [cp.sum(x) <= 1, y <= 0.5])
    with warnings.catch_warnings():
        warnings.simplefilter("error", actipm.ActipmWarning)
        assert problem.solve(solver="ACTIPM", relax=True) == pytest.approx(2.5)


def test_a_limit_is_an_error():
    x = cp.Variable(3)
    with pytest.raises(cp.SolverError, match="time_limit"):
        cp.Problem(cp.Minimize(cp.norm1(x - 1)), [cp.sum(x) <= 1]).solve(
            solver=ACTIPM(), time_limit=0
        )


def test_the_prediction_has_the_problem_s_names():
    flow = cp.Variable((2, 2), name="flow", bounds=[0, 9])
    gain = cp.sum(cp.multiply(np.array([[1, -1], [1, 1]]), flow))
    caps = flow <= np.array([[1, 2], [10, 4]])
    caps.label = "cap"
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


def with_bounds_that_are_parameters():
    most = cp.Parameter(2, value=[1.0, 2.0])
    x = cp.Variable(2, bounds=[0, most])
    return cp.Problem(cp.Maximize(cp.sum(x)), [x[0] <= 9])


def over(constrain, **kind):
    def build():
        x = cp.Variable(2, **kind)
        return cp.Problem(cp.Minimize(x @ [1, 2]), constrain(x))

    return build


ODD_PROBLEMS = {
    "only bounds": over(lambda x: [], bounds=[np.array([1, 2]), 5]),
    "a sign and bounds": over(lambda x: [x[0] >= -9], nonneg=True, bounds=[-1, 5]),
    "nonpositive": over(lambda x: [x >= -3], nonpos=True),
    "no limit": over(lambda x: [x <= np.array([np.inf, 3]), x >= 1]),
    "an empty row": over(lambda x: [0 * x[0] >= 1], nonneg=True),
    "unbounded": over(lambda x: [x <= 1]),
    "bounds that are parameters": with_bounds_that_are_parameters,
}
FIRST_IN = {"a sign and bounds": "1.7", "bounds that are parameters": "1.9"}


@pytest.mark.parametrize("name", ODD_PROBLEMS)
def test_an_odd_problem_ends_as_with_highs(name):
    if not is_at_least("cvxpy", FIRST_IN.get(name, "1")):
        pytest.skip("this release of CVXPY cannot state it")
    ours, other = ODD_PROBLEMS[name](), ODD_PROBLEMS[name]()
    assert ours.solve(solver=ACTIPM()) == pytest.approx(other.solve(solver="HIGHS"))
    assert ours.status == other.status


def test_a_side_that_nothing_reaches_is_infeasible():
    problem = over(lambda x: [x >= np.array([np.inf, 0])])()
    problem.solve(solver=ACTIPM())
    assert problem.status == "infeasible"


def test_one_integer_entry_is_refused_by_its_variable_s_name():
    x, y = cp.Variable(2, name="x"), cp.Variable(2, integer=[(1,)], name="y")
    problem = cp.Problem(cp.Minimize(cp.sum(x) + cp.sum(y)), [x >= 0, y >= 0.5])
    with pytest.raises(cp.SolverError, match="y is an integer"):
        problem.solve(solver=ACTIPM())


def test_a_conflict_has_the_problem_s_names():
    x = cp.Variable(2, name="x", bounds=[0, 9])
    problem = cp.Problem(cp.Minimize(cp.sum(x)), [x <= 1, x[1] - x[0] >= 2])
    assert {it.name for it in actipm.cvxpy.explain(problem).bounds} == {
        "x[0]",
        "constraint0[1]",
        "constraint1",
    }
