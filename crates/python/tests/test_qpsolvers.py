"""qpsolvers, against its own solve with Clarabel."""

import importlib

import numpy as np
import pytest
import qpsolvers
import scipy.sparse

import actipm.qpsolvers

TIGHT = {"tol_gap_abs": 1e-11, "tol_gap_rel": 1e-11}


def arrays(parts="G h A b lb ub", matrix=scipy.sparse.csc_matrix):
    rng = np.random.default_rng(0)
    factor = rng.normal(size=(9, 6))
    given = {
        "G": matrix(rng.normal(size=(4, 6))),
        "h": rng.random(4) / 9,
        "A": matrix(rng.normal(size=(2, 6))),
        "b": np.zeros(2),
        "lb": np.full(6, -0.3),
        "ub": np.full(6, 0.2),
    }
    objective = {"P": matrix(factor.T @ factor), "q": 9 * rng.normal(size=6)}
    return objective | {name: given[name] for name in parts.split()}


@pytest.mark.parametrize("matrix", [np.array, scipy.sparse.csc_matrix])
@pytest.mark.parametrize("parts", ["G h A b lb ub", "G h", "A b", "lb", "A b ub"])
def test_the_solution_and_its_multipliers_are_those_of_clarabel(parts, matrix):
    ours = qpsolvers.solve_problem(qpsolvers.Problem(**arrays(parts, matrix)), "actipm")
    theirs = qpsolvers.solve_problem(qpsolvers.Problem(**arrays(parts)), "clarabel", **TIGHT)
    assert ours.found and ours.is_optimal(1e-9) and ours.extras["result"].is_exact
    for field in ("obj", "x", "y", "z", "z_box"):
        assert getattr(ours, field) == pytest.approx(getattr(theirs, field), abs=1e-6)


def test_least_squares():
    R, s = np.random.default_rng(0).normal(size=(9, 3)), np.arange(9.0)
    x = qpsolvers.solve_ls(R, s, lb=np.zeros(3), solver="actipm")
    expected = qpsolvers.solve_ls(R, s, lb=np.zeros(3), solver="clarabel", **TIGHT)
    assert x == pytest.approx(expected, abs=1e-6)


def test_no_optimum_is_none_and_options_are_passed_on():
    assert qpsolvers.solve_qp(**arrays() | {"b": np.full(2, 99.0)}, solver="actipm") is None
    assert qpsolvers.solve_qp(**arrays(), solver="actipm", time_limit=0) is None
    with pytest.raises(ValueError, match="eps_abs is no option"):
        qpsolvers.solve_qp(**arrays(), solver="actipm", eps_abs=1e-6)


def test_an_earlier_answer_is_a_start():
    x = qpsolvers.solve_qp(**arrays(), solver="actipm")
    again = qpsolvers.solve_problem(qpsolvers.Problem(**arrays()), "actipm", initvals=x)
    assert again.x == pytest.approx(x) and again.extras["result"].iterations.ipm == 0


def test_the_name_is_listed_once_even_after_a_reload():
    importlib.reload(actipm.qpsolvers)
    for names in (qpsolvers.available_solvers, qpsolvers.dense_solvers, qpsolvers.sparse_solvers):
        assert names.count("actipm") == 1


def test_our_solve_qp_takes_the_same_call(recwarn):
    call = [*arrays().values(), "actipm", None, False]
    x = qpsolvers.solve_qp(*call)
    assert actipm.solve_qp(*call).tolist() == x.tolist() and not recwarn
    with pytest.warns(actipm.ActipmWarning, match="solver is 'osqp', but actipm is used"):
        assert actipm.solve_qp(**arrays(), solver="osqp").tolist() == x.tolist()
