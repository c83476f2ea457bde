"""Small quadratic programs that are solved again and again, and the quick ways that serve them."""

import dataclasses
import multiprocessing
import pickle

import cvxpy as cp
import numpy as np
import pytest
import scipy.sparse
from conftest import random_lp
from test_qp import Q, example, random_qp

import actipm
from actipm.cvxpy import ACTIPM


@pytest.mark.parametrize("log", [False, lambda line: None])
def test_each_step_is_kept_and_has_the_answer_of_the_ipm(log):
    rng, model, solver = np.random.default_rng(0), random_qp(0, rank=60), actipm.Solver(log=log)
    assert solver.solve(model).iterations.ipm == 0
    for _ in range(20):
        model = model.replace(c=model.c + rng.normal(size=30), row_upper=model.row_upper + 0.01)
        kept, cold = solver.solve(model), actipm.solve(model, prediction=False)
        assert (kept.start_use, kept.iterations.ipm) == ("active_set", 0) and cold.iterations.ipm
        for field in ("objective", "x", "activities", "duals", "reduced_costs"):
            assert getattr(kept, field) == pytest.approx(getattr(cold, field), abs=1e-9)
        assert kept.active_bounds() == cold.active_bounds()
    assert solver.solve(model).iterations == actipm.Iterations(0, 0, 0, 1)
    assert solver.solve(model, time_limit=0).status == "time_limit"


def test_a_quick_result_is_a_whole_one():
    result = actipm.solve(example())
    for other in (dataclasses.replace(result), pickle.loads(pickle.dumps(result))):
        assert (other.basis, other.adjustments, other.start_use) == (None, (), None)
        assert other.active_bounds() == result.active_bounds()


def test_the_log_tells_of_the_dense_method():
    lines = []
    actipm.solve(example(), log=lines.append)
    assert lines[0].startswith("Active-set method") and "optimal" in lines[-1]


def test_options_that_were_checked_do_not_vouch_for_equal_ones():
    actipm.solve(example(), threads=1)
    for bad in (True, 1.0):
        with pytest.raises(ValueError, match="threads"):
            actipm.solve(example(), threads=bad)


@pytest.mark.parametrize(
    ("name", "bad"),
    [("c", np.inf), ("c", np.nan), ("lower", 1e20), ("upper", -np.inf), ("upper", np.nan)],
)
def test_a_bad_vector_of_doubles_is_named(name, bad):
    with pytest.raises(ValueError, match=rf"^{name}\[1\]"):
        example().replace(**{name: np.array([0.5, bad, 0.5])})
    with pytest.raises(ValueError, match=f"^{name} has 2 entries"):
        example().replace(**{name: np.ones(2)})


def test_a_model_shares_nothing_with_its_arguments():
    c, hessian = np.ones(3), scipy.sparse.csc_array(Q)
    model = actipm.Model(c, hessian, Q=hessian).replace(upper=c)
    c[:], hessian.data[:], hessian.indices[:] = 7, 7, 0
    assert model.c.tolist() == model.upper.tolist() == [1, 1, 1]
    assert np.array_equal(model.A.toarray(), Q) and np.array_equal(model.Q.toarray(), Q)


def test_columns_that_are_not_in_order_are_tidied_or_refused():
    def model(indices, starts):
        A = scipy.sparse.csc_array(np.eye(3))
        A.data, A.indices, A.indptr = np.array([1.0, 0, 3]), np.array(indices), np.array(starts)
        return actipm.Model(np.ones(3), A)

    assert model([2, 1, 2], [0, 3, 3, 3]).A.data.tolist() == [4]
    assert model([0, 1, 2], [0, 1, 2, 3]).A.data.tolist() == [1, 3]
    for indices, starts in ([0, 1, -1], [0, 1, 2, 3]), ([0, 1, 2], [0, 9, 2, 3]):
        with pytest.raises(ValueError, match="^A is not a valid"):
            model(indices, starts)


def test_cvxpy_keeps_the_matrices_until_a_parameter_changes_them():
    rng, x = np.random.default_rng(0), cp.Variable(8)
    returns, risk = cp.Parameter(8), cp.Parameter(nonneg=True, value=1)
    factor = rng.normal(size=(20, 8))
    objective = risk * cp.quad_form(x, factor.T @ factor) - returns @ x
    problem, last = cp.Problem(cp.Minimize(objective), [cp.sum(x) == 1, x >= 0]), None
    for step in range(6):
        returns.value, risk.value = rng.normal(size=8), 1 + step // 3
        found, result = problem.solve(solver=ACTIPM()), problem.solver_stats.extra_stats
        expected = cp.Problem(problem.objective, problem.constraints).solve(solver="CLARABEL")
        assert found == pytest.approx(expected, abs=1e-6)
        if last is not None:
            assert (result.start_use, result.iterations.ipm) == ("active_set", 0)
            assert np.shares_memory(result.model.Q.data, last.Q.data) == (step != 3)
        last = result.model


def on_two_threads():
    return actipm.solve(random_lp(1, 50, 80), threads=2).objective


@pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="it needs fork")
def test_a_forked_process_does_not_wait_for_its_parent_s_threads():
    expected = on_two_threads()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(on_two_threads).get(300) == expected == on_two_threads()
