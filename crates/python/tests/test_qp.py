"""Quadratic programs: the model, the answer, and `solve_qp`."""

import copy
import pickle

import cvxpy as cp
import numpy as np
import pytest
import scipy.sparse

import actipm
from actipm import BoundStatus, Model

Q = np.array([[2.0, 1, 0], [1, 2, 0], [0, 0, 1]])


def example(sign=1):
    """Its optimum is (1, 1, 0), where `most` has the multiplier −1, x −2 and z 2."""
    return Model(
        sign * np.array([-6, -4, 1]),
        [[1, 1, 1], [1, -1, 0]],
        row_upper=[2, 5],
        upper=[1, 9, 9],
        Q=sign * Q,
        sense="minimize" if sign > 0 else "maximize",
        column_names=["x", "y", "z"],
        row_names=["most", "far"],
    )


def random_qp(seed, columns=30, rows=12, rank=10):
    rng = np.random.default_rng(seed)
    factor, A = rng.normal(size=(rank, columns)), rng.normal(size=(rows, columns))
    middle = A @ rng.random(columns)
    sides = middle - rng.random(rows), middle + rng.random(rows)
    return Model(rng.normal(size=columns), A, *sides, upper=1, Q=factor.T @ factor)


def clarabel_objective(model):
    x = cp.Variable(model.c.size, bounds=[model.lower, model.upper])
    objective = cp.quad_form(x, model.Q, assume_PSD=True) / 2 + model.c @ x
    rows = [model.A @ x >= model.row_lower, model.A @ x <= model.row_upper]
    return cp.Problem(cp.Minimize(objective), rows).solve(solver="CLARABEL")


@pytest.mark.parametrize("sign", [1, -1])
def test_the_answer_is_exact_and_has_names(sign):
    result = actipm.solve(example(sign))
    assert (result.status, result.is_exact, result.is_vertex) == ("optimal", True, False)
    assert result.objective == pytest.approx(-7 * sign, abs=1e-13)
    assert result.x.tolist() == [1, pytest.approx(1, abs=1e-13), 0]
    assert result.duals.tolist() == [pytest.approx(-sign), 0]
    assert result.reduced_costs.tolist() == [pytest.approx(-2 * sign), 0, pytest.approx(2 * sign)]
    columns = [BoundStatus.UPPER, BoundStatus.INACTIVE, BoundStatus.LOWER]
    assert result.active_set.columns.tolist() == columns
    named = ["column x <= 1", "column z >= 0", "row most <= 2"]
    assert list(map(str, result.active_bounds())) == named
    assert result.to_pandas("row")["active_set"].to_dict() == {"most": "upper", "far": "inactive"}
    assert pickle.loads(pickle.dumps(result)).active_bounds() == result.active_bounds()


def test_a_vertex_has_an_active_set_too():
    result = actipm.solve(example().replace(Q=None))
    assert result.is_exact
    assert [it.name for it in result.active_bounds()] == ["x", "z", "most"]


def test_an_interior_answer_says_so():
    result = actipm.solve(random_qp(0), crossover=False)
    assert (result.status, result.is_exact, result.active_set) == ("optimal", False, None)
    assert "not exact" in repr(result)
    with pytest.raises(ValueError, match="only an exact optimum"):
        result.active_bounds()


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("prediction", [True, False])
def test_a_random_problem_has_the_objective_of_clarabel(seed, prediction):
    model = random_qp(seed)
    result = actipm.solve(model, prediction=prediction)
    assert result.objective == pytest.approx(clarabel_objective(model), abs=1e-6)
    x, z = result.x, result.reduced_costs
    assert np.all((z == 0) | (x == np.where(z > 0, model.lower, model.upper)))
    assert model.c + model.Q @ x - model.A.T @ result.duals == pytest.approx(z, abs=1e-10)


def through_a_file(suffix):
    def path(model):
        model.write(f"model{suffix}")
        return actipm.read(f"model{suffix}")

    return path


PATHS = {
    **{suffix: through_a_file(suffix) for suffix in (".mps", ".qps", ".lp")},
    "pickle": lambda it: pickle.loads(pickle.dumps(it)),
    "copy": copy.deepcopy,
    "vectors": lambda it: it.replace(c=it.c),
    "others": lambda it: it.replace(name="other"),
    "rows": lambda it: it.with_rows([[1, 0, 0]], row_upper=8),
    "columns": lambda it: it.with_columns([0], [[0], [1]], upper=1),
}


@pytest.mark.parametrize("name", PATHS)
@pytest.mark.parametrize("sign", [1, -1])
def test_no_path_loses_q(name, sign):
    model = PATHS[name](example(sign))
    assert np.array_equal(model.Q.toarray(), np.pad(sign * Q, (0, model.c.size - 3)))
    assert not model.Q.data.flags.writeable
    assert actipm.solve(model).objective == pytest.approx(-7 * sign)


def test_a_q_of_zeros_is_a_linear_program():
    assert example().replace(Q=np.zeros((3, 3))).Q is None


def test_triangles_that_differ_by_rounding_are_averaged():
    model = example().replace(Q=Q + np.triu(Q, 1) * 1e-7)
    assert model.Q[0, 1] == model.Q[1, 0] == pytest.approx(1 + 5e-8, abs=1e-15)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (np.triu(Q), r"Q\[1, 0\] is 0.0 and Q\[0, 1\] is 1.0, but Q must be symmetric"),
        (1e-30 * np.triu(Q), "must be symmetric"),
        (Q[:2], "must be square"),
        (np.ones(3), "Q has the shape"),
        (Q * [1, np.nan, 1], r"Q\[0, 1\] is nan"),
    ],
)
def test_a_bad_q_is_named(given, message):
    with pytest.raises(ValueError, match=message):
        example().replace(Q=given)


@pytest.mark.parametrize("call", [actipm.solve, actipm.predict, actipm.Solver().solve])
def test_a_q_that_is_not_convex_is_refused_by_a_column(call):
    with pytest.raises(actipm.NotConvexError, match=r"column z\b"):
        call(example().replace(Q=Q * [1, 1, -1]))
    with pytest.raises(actipm.NotConvexError):
        call(example().replace(sense="maximize"))


@pytest.mark.parametrize(
    "call",
    [
        lambda it: actipm.solve(it, method="simplex"),
        lambda it: actipm.solve(it).ranging(),
        lambda it: actipm.predict(it, method="paper"),
    ],
)
def test_what_needs_a_linear_program_says_so(call):
    with pytest.raises(ValueError, match="quadratic|linear"):
        call(example())


def test_a_start_tries_its_active_set_first():
    model = random_qp(1, rank=30)
    moved = model.replace(c=model.c * 1.0001)
    result = actipm.solve(moved, start=pickle.loads(pickle.dumps(actipm.solve(model).start)))
    assert (result.is_exact, result.start_use, result.iterations.ipm) == (True, "active_set", 0)
    assert result.x == pytest.approx(actipm.solve(moved).x, abs=1e-10)


def test_a_solver_follows_each_change():
    model, solver = random_qp(2), actipm.Solver()
    for change in (
        lambda it: it,
        lambda it: it.replace(c=it.c + 0.1),
        lambda it: it.replace(Q=3 * it.Q),
        lambda it: it.replace(upper=0.95),
        lambda it: it.with_columns([-1], np.ones((12, 1)), upper=1),
    ):
        model = change(model)
        assert solver.solve(model).objective == pytest.approx(clarabel_objective(model), abs=1e-6)
    for other in (model.replace(Q=None), model, model.replace(Q=None)):
        assert solver.solve(other).objective == pytest.approx(actipm.solve(other).objective)


def test_the_prediction_is_the_active_set():
    prediction = actipm.predict(example())
    assert prediction.columns.active.tolist() == [True, False, True]
    assert prediction.rows.active.tolist() == [True, False]


def test_a_problem_with_no_optimum_is_explained():
    conflict = actipm.solve(example().replace(lower=[0, 3, 0])).explain()
    assert {it.name for it in conflict.bounds} == {"x", "y", "z", "most"}
    flat = Model([-1, -1], Q=np.diag([1, 0]), column_names=["curved", "flat"])
    assert [it.name for it in actipm.solve(flat).explain().bounds] == ["flat"]


@pytest.mark.parametrize("kind", [np.array, scipy.sparse.csc_matrix, scipy.sparse.coo_array])
def test_solve_qp_takes_each_kind_of_constraint(kind):
    P, G, A = (kind(np.array(it)) for it in (np.eye(4), [[1, 0, 0, 0]], [[0, 1, 0, 0]]))
    lb, ub = [-np.inf, -np.inf, -1, -np.inf], [np.inf, np.inf, np.inf, -4]
    x = actipm.solve_qp(P, [3, 3, 3, 3], G, [-5], A, [2], lb, ub)
    assert x == pytest.approx([-5, 2, -1, -4], abs=1e-13)
    assert actipm.solve_qp(P, [3, 3, 3, 3], G, [-5], A, [2], lb, ub, initvals=x) == pytest.approx(x)


def test_solve_qp_has_free_variables_and_takes_a_vector_for_a_row():
    assert actipm.solve_qp(np.eye(2), [1, 2]) == pytest.approx([-1, -2])
    assert actipm.solve_qp(np.eye(2), [1, 2], A=[1, 1], b=1) == pytest.approx([1, 0])
    assert actipm.solve_qp(np.eye(2), [1, 2], G=[1, 1], h=np.inf) == pytest.approx([-1, -2])


def test_solve_qp_gives_none_without_an_optimum():
    assert actipm.solve_qp(np.eye(2), [0, 0], [1, 1], [-1], lb=0) is None
    assert actipm.solve_qp(np.diag([1, 0]), [0, 1]) is None


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"G": np.eye(2)}, "G and h must be given together"),
        ({"A": np.eye(2), "b": [1]}, "b has 1 entries"),
        ({"P": [[1, 1], [0, 1]]}, "P must be symmetric"),
        ({"lb": [0, np.nan]}, r"lb\[1\] is nan"),
    ],
)
def test_solve_qp_names_a_bad_argument(given, message):
    with pytest.raises(ValueError, match=message):
        actipm.solve_qp(**{"P": np.eye(2), "q": [1, 1], **given})


def test_a_very_tall_qp_goes_to_the_working_set_and_reports_its_rounds():
    """The point of a polygon around the unit circle that is nearest to (3, 0)."""
    angles = np.linspace(0, 2 * np.pi, 200_000, endpoint=False)
    sides = np.column_stack([np.cos(angles), np.sin(angles)])
    model = Model([-3, 0], sides, row_upper=np.ones(angles.size), lower=-np.inf, Q=np.eye(2))
    result = actipm.solve(model)
    assert result.x == pytest.approx([1, 0], abs=1e-9)
    assert result.iterations.working_set > 0
