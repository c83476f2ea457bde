"""A kept solver, and the models that are made for it from the last one."""

import pickle

import numpy as np
import pytest
import scipy.sparse
from conftest import random_lp

import actipm


def rebuilt(model):
    """A copy of the model that has been through every check."""
    return pickle.loads(pickle.dumps(model))


def changes(model, rng):
    rows, columns = model.shape
    column, row = rng.normal(size=(rows, 2)) * (rng.random((rows, 2)) < 0.1), rng.random(columns)
    return [
        lambda: model.replace(c=model.c * rng.uniform(0.999, 1.001, columns)),
        lambda: model.replace(upper=np.where(row < 0.02, 50, model.upper)),
        lambda: model.replace(lower=model.lower - 0.01 * (row < 0.02)),
        lambda: model.replace(row_lower=model.row_lower - 0.001),
        lambda: model.replace(row_upper=model.row_upper + 0.001),
        lambda: model.with_columns([-1, 1], column, upper=1),
        lambda: model.with_columns([-1, 1], scipy.sparse.coo_array(column), upper=1),
        lambda: model.with_rows([row], row_upper=1e4),
        lambda: model.replace(offset=model.offset + 1),
        lambda: model.replace(A=model.A * 1.0001),
    ]


@pytest.mark.parametrize("log", [False, lambda line: None])
@pytest.mark.parametrize("names", [None, range(90)])
def test_each_change_gets_the_answer_of_a_cold_solve(names, log):
    rng, solver = np.random.default_rng(0), actipm.Solver(log=log)
    model = random_lp(0, 60, 90).replace(column_names=names)
    solver.solve(model)
    for step in range(20):
        model = changes(model, rng)[step % 10]()
        warm, cold = solver.solve(model), actipm.solve(rebuilt(model))
        assert warm.objective == pytest.approx(cold.objective, rel=1e-9)
        assert (warm.start_use, warm.iterations.ipm) == ("basis", 0)
        assert solver.start.column_names == model.column_names
        assert not any(it.flags.writeable for it in (model.c, model.upper, model.A.data))


def test_a_start_that_is_set_is_used():
    model, solver = random_lp(0, 60, 90), actipm.Solver()
    first = solver.solve(model)
    assert solver.solve(model).start_use == "basis"
    solver.start = None
    assert solver.solve(model).start_use is None
    other = model.replace(c=model.c * np.linspace(0.7, 1.3, 90))
    assert solver.solve(other).iterations != actipm.Iterations(0, 0, 0)
    solver.start = first.start
    assert solver.solve(model).iterations == actipm.Iterations(0, 0, 0)


def test_a_re_solve_keeps_to_its_time_limit_and_goes_on():
    model, solver = random_lp(0, 60, 90), actipm.Solver()
    solver.solve(model), solver.solve(model)
    other = model.replace(c=model.c * np.linspace(0.7, 1.3, 90))
    assert solver.solve(other, time_limit=0).status == "time_limit"
    assert solver.solve(other).objective == pytest.approx(actipm.solve(other).objective, rel=1e-9)


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("c", lambda it: it.replace(c=[1, np.nan])),
        ("c", lambda it: it.replace(c=[1])),
        ("upper", lambda it: it.replace(upper=[1, 2, 3])),
        ("row_lower", lambda it: it.replace(row_lower=np.inf)),
        ("A", lambda it: it.with_columns([1], [[np.inf]])),
        ("A", lambda it: it.with_columns([1], [[1, 2]])),
        ("A", lambda it: it.with_rows([[1]])),
        ("lower", lambda it: it.with_columns([1], [[1]], lower=[0, 0])),
        ("column_names", lambda it: it.with_columns([1], [[1]], names=["a", "b"])),
        ("row_names", lambda it: it.with_rows([[1, 1]], names=[])),
    ],
)
def test_a_bad_change_names_its_argument(name, change):
    with pytest.raises(ValueError, match=f"^{name}\\b"):
        change(actipm.Model([1, 1], [[1, 2]], row_lower=1))
