"""A stopped solve, or a prediction, has a last iterate, from which a solve goes on."""

import pickle
import subprocess
import sys

import numpy as np
import pytest
import scipy.sparse
from conftest import random_lp

import actipm

LP = random_lp(1, 300, 500)
QP = LP.replace(Q=scipy.sparse.identity(500))
both = pytest.mark.parametrize("model", [LP, QP], ids=["LP", "QP"])


# An iteration limit, even one that is not reached, keeps the simplex method from going first.
def assert_goes_on(model, sequel):
    whole = actipm.solve(model, iteration_limit=100)
    assert sequel.objective == pytest.approx(whole.objective) and sequel.last_iterate is None
    assert sequel.iterations.ipm < whole.iterations.ipm


def ctrl_c(at):
    if at.number == 2:
        raise KeyboardInterrupt


@both
def test_the_last_iterate_is_in_the_models_terms_and_is_no_optimum(model):
    lines = []
    stopped = actipm.solve(model, iteration_limit=2, log=lines.append)
    last = stopped.last_iterate
    assert stopped.x is stopped.objective is stopped.duals is last.basis is None
    curvature = np.zeros(500) if model.Q is None else model.Q @ last.x
    assert last.objective == pytest.approx((model.c + curvature / 2) @ last.x)
    assert last.activities == pytest.approx(model.A @ last.x)
    assert last.reduced_costs == pytest.approx(model.c + curvature - model.A.T @ last.duals)
    outside = np.concatenate([model.row_lower - last.activities, -last.x, last.x - 10, [0]])
    assert last.primal_violation == pytest.approx(outside.max(), abs=1e-9)
    assert last.prediction.is_partial and len(last.prediction.to_pandas()) == 1300
    assert f"objective none, last iterate {last.objective:.12g}" in lines[-1]


@both
@pytest.mark.parametrize("part", [lambda it: it, lambda it: it.last_iterate])
def test_a_solve_goes_on_from_a_stop_or_a_prediction_also_once_pickled(model, part):
    stopped = actipm.solve(model, iteration_limit=100, callback=lambda at: at.number == 2)
    assert stopped.status == "interrupted" and stopped.start.is_unfinished
    for earlier in (stopped, actipm.predict(model)):
        assert_goes_on(model, actipm.solve(model, start=pickle.loads(pickle.dumps(part(earlier)))))


def test_a_prediction_is_that_of_its_last_iterate():
    prediction = actipm.predict(LP)
    assert prediction.to_pandas().equals(prediction.last_iterate.prediction.to_pandas())
    with pytest.raises(ValueError, match="no last iterate"):
        actipm.solve(LP, start=prediction.last_iterate.prediction)


@both
@pytest.mark.parametrize("passed_on", [lambda it: it, lambda it: pickle.loads(pickle.dumps(it))])
def test_a_solver_goes_on_after_a_stop(model, passed_on):
    solver = actipm.Solver()
    assert solver.solve(model, iteration_limit=2).status == "iteration_limit"
    assert_goes_on(model, passed_on(solver).solve(model))


def test_ctrl_c_leaves_the_work_in_the_exception_and_in_the_solver():
    solver = actipm.Solver()
    for solve in (actipm.solve, solver.solve):
        with pytest.raises(KeyboardInterrupt) as caught:
            solve(LP, iteration_limit=100, callback=ctrl_c)
        assert_goes_on(LP, actipm.solve(LP, start=caught.value.result))
    assert_goes_on(LP, solver.solve(LP))


def test_the_commands_unfinished_file_is_a_start():
    LP.write("m.mps")
    flags = "solve m.mps --iteration-limit 2 --solution s.csv".split()
    assert subprocess.run([sys.executable, "-m", "actipm", *flags]).returncode == 1
    model = actipm.read("m.mps")
    assert actipm.Start.read("s.csv", model).is_unfinished
    assert_goes_on(model, actipm.solve(model, start="s.csv"))


def test_an_infeasible_model_has_a_shortfall():
    model = actipm.Model([1, 1], [[1, 1]], row_lower=5, upper=1, row_names=["demand"])
    short = actipm.solve(model).shortfall
    assert (short.kind, short.index, short.name) == ("row", 0, "demand")
    assert short.amount == pytest.approx(3) and actipm.solve(LP).shortfall is None
