"""Results, predictions, and solving again."""

import pickle

import numpy as np
import pytest
import scipy.optimize
from conftest import BAKERY, ROOT, random_lp

import actipm
from actipm import Activity, BasisStatus, Model, Status

INFEASIBLE = Model([1, 1], [[1, 1], [1, 1], [1, 0]], [2, -np.inf, -np.inf], [np.inf, 1, 5])
UNBOUNDED = Model([-1, 0, 1], [[1, -1, 0]], row_upper=1, column_names="x y z".split())


@pytest.mark.parametrize("seed", range(8))
def test_the_optimum_and_its_duals_are_those_of_highs(seed):
    model = random_lp(seed, 30, 50)
    ours = actipm.solve(model, threads=1 + seed % 2, presolve=seed < 4)
    theirs = scipy.optimize.linprog(model.c, -model.A, -model.row_lower, bounds=(0, 10))
    assert ours.x == pytest.approx(theirs.x, abs=1e-7)
    assert ours.duals == pytest.approx(-theirs.ineqlin.marginals, abs=1e-7)
    assert ours.reduced_costs == pytest.approx(model.c - model.A.T @ ours.duals, abs=1e-9)
    assert np.count_nonzero(np.append(*ours.basis) == BasisStatus.BASIC) == 30


def test_results_convert_by_name():
    result = actipm.solve(actipm.read(BAKERY))
    assert repr(result).startswith("<Result: optimal, objective 370, ")
    assert result.to_pandas().loc["bread", ["value", "basis"]].tolist() == [
        pytest.approx(10),
        "basic",
    ]
    assert result.to_pandas("row")["dual"].tolist() == result.duals.tolist()


def test_rays_prove_and_explanations_name():
    infeasible, unbounded = actipm.solve(INFEASIBLE), actipm.solve(UNBOUNDED)
    assert (infeasible.status, infeasible.x, unbounded.status) == ("infeasible", None, "unbounded")
    assert infeasible.dual_ray / infeasible.dual_ray[0] == pytest.approx([1, -1, 0])
    conflict = infeasible.explain()
    assert list(map(str, conflict.bounds)) == ["row r0 >= 2", "row r1 <= 1"]
    assert conflict.is_irreducible and conflict.to_pandas().loc["r1", "side"] == "upper"
    assert UNBOUNDED.c @ unbounded.primal_ray < 0 <= -(UNBOUNDED.A @ unbounded.primal_ray)[0] + 1e-9
    assert [bound.name for bound in unbounded.explain().bounds] == ["x", "y"]
    assert len(actipm.solve(Model([1], lower=2, upper=1)).explain().bounds) == 2
    with pytest.raises(ValueError, match="needs an optimal basis"):
        infeasible.ranging()
    with pytest.raises(actipm.NoOptimumError):
        actipm.predict(INFEASIBLE)


def test_ranging():
    model = Model([3, 2], [[1, 1], [1, 0]], row_upper=[4, 3], sense="maximize")
    ranging = actipm.solve(model).ranging()
    assert ranging.c.tolist() == [[2, np.inf], [0, 3]]
    assert ranging.to_pandas("row").loc["r1", ["upper_from", "upper_to"]].tolist() == [0, 4]


def test_without_the_crossover_there_is_no_basis():
    model = random_lp(0, 30, 50)
    result = actipm.solve(model, crossover=False)
    assert not result.is_vertex and "not a vertex" in repr(result)
    assert result.objective == pytest.approx(actipm.solve(model).objective, rel=1e-7)
    assert "basis" not in result.to_pandas()


def test_a_start_is_matched_by_name_and_saves_iterations():
    rng, model = np.random.default_rng(0), random_lp(1, 1500, 3000, 2)
    model = model.replace(column_names=range(3000), row_names=range(1500))
    first, order = actipm.solve(model), rng.permutation(3000)
    shuffled = model.replace(c=model.c[order], A=model.A[:, order], column_names=order)
    again = actipm.solve(shuffled, start=first)
    assert (again.start_use, again.iterations) == ("basis", actipm.Iterations(0, 0, 0))
    changed = model.replace(c=model.c * rng.uniform(0.95, 1.05, 3000))
    solver, cold = actipm.Solver(), actipm.solve(changed)
    solver.solve(model)
    warm = pickle.loads(pickle.dumps(solver)).solve(changed)
    assert warm.objective == pytest.approx(cold.objective, rel=1e-9)
    assert warm.iterations.ipm <= cold.iterations.ipm
    assert warm.iterations.simplex < cold.iterations.simplex / 10
    with pytest.warns(actipm.ActipmWarning, match="another model"):
        assert actipm.solve(actipm.read(BAKERY), start=first).objective == pytest.approx(370)


@pytest.mark.parametrize("ending", ["json", "csv", "bas", "highs"])
def test_the_files_of_the_first_release_are_starts(ending):
    path = ROOT / f"crates/actipm/tests/actipm/released/optimal.{ending}"
    assert actipm.solve(actipm.read(BAKERY), start=path).start_use == "basis"


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("threads", -1),
        ("threads", 1.5),
        ("time_limit", -1),
        ("time_limit", np.nan),
        ("iteration_limit", -1),
        ("crossover", "off"),
        ("gap_tolerance", 1.0),
        ("callback", 3),
        ("start", [1, 2]),
        ("spam", 1),
    ],
)
def test_a_bad_option_is_named(name, value):
    with pytest.raises(ValueError, match=f"^{name}\\b"):
        actipm.solve(INFEASIBLE, **{name: value})


def test_a_start_of_any_shape_or_content_is_harmless():
    model = random_lp(2, 5, 8)
    for basis in ([[1] * 8, [1] * 5], [[0] * 8, [3] * 5], [[2] * 20, [1] * 3]):
        start = actipm.Start(basis, (np.ones(7), np.ones(9)))
        assert actipm.solve(model, start=start).x == pytest.approx(actipm.solve(model).x)
    with pytest.raises(ValueError, match="^basis"):
        actipm.Start([[7], []])


def test_the_prediction_is_the_optimum_s_active_set():
    model = random_lp(3, 200, 400)
    prediction, result = actipm.predict(model), actipm.solve(model)
    for predicted, is_active in (
        (prediction.columns.lower, result.x < 1e-9),
        (prediction.columns.upper, result.x > 10 - 1e-9),
        (prediction.rows.lower, result.activities < model.row_lower + 1e-9),
    ):
        is_decided = predicted != Activity.UNDETERMINED
        assert is_decided.mean() > 0.8
        assert np.mean((predicted == Activity.ACTIVE)[is_decided] != is_active[is_decided]) < 0.02
    assert (prediction.rows.upper == Activity.ABSENT).all() and not prediction.is_partial
    assert (prediction.columns.lower_confidence >= 0.5).all()
    assert actipm.predict(model, method="paper", iteration=3).iterations == 3
    with pytest.raises(ValueError, match="^method"):
        actipm.predict(model, method="other")


def test_a_prediction_has_a_table_and_a_plot():
    model = Model(
        [-3, -2, 0],
        [[1, 1, 0], [1, 3, 0], [1, 0, 1]],
        [-np.inf, -np.inf, 1],
        [4, 9, 1],
        lower=[0, 0, -np.inf],
        row_names=["cap[1]", "cap[2]", "$link$"],
    )
    prediction = actipm.predict(model)
    table = prediction.to_pandas()
    assert table.index.tolist() == ["c0", "c1", "cap[1]", "cap[2]", "$link$"]
    assert table["prediction"].tolist() == "inactive active active inactive active".split()
    assert table["side"].tolist() == "lower lower upper upper equal".split()
    assert repr(prediction).startswith("<Prediction: 2 active, 2 inactive, 0 undetermined")
    axes = prediction.plot()
    axes.figure.savefig("plot.png")
    assert {label.get_text() for label in axes.get_yticklabels()} == {
        "c… lower (2)",
        "cap[…] upper (2)",
    }
    assert [bar.get_width() for bar in axes.patches] == [50, 50, 0, 0, 50, 50]


def test_everything_pickles():
    model = actipm.read(BAKERY)
    result = actipm.solve(model)
    things = [model, result, result.start, result.ranging(), actipm.predict(model)]
    things.append(actipm.solve(INFEASIBLE).explain())
    copies = pickle.loads(pickle.dumps(things))
    assert list(map(repr, copies)) == list(map(repr, things))
    assert copies[1].status is Status.OPTIMAL and copies[1].x.tolist() == result.x.tolist()
    assert actipm.solve(copies[0], start=copies[2]).start_use == "basis"


def test_models_with_nothing_in_them():
    assert actipm.solve(Model([], offset=2)).objective == 2
    assert actipm.solve(Model([], np.zeros((1, 0)), row_lower=1)).status == "infeasible"
    assert actipm.predict(Model([])).to_pandas().empty
    assert actipm.solve(Model([2], lower=1)).ranging().c.tolist() == [[0, np.inf]]


def test_rounding_in_the_data_is_named_unless_strict():
    rows = {
        "row_lower": [250, -2e-13],
        "row_upper": [250, -2e-13],
        "row_names": ["demand", "level"],
    }
    model = actipm.Model([30, 0, 0], [[1, 1, 0], [0, 1, 1]], **rows)
    for method in ("large-scale", "simplex"):
        with pytest.warns(actipm.ActipmWarning, match="row level by 2.0e-13"):
            result = actipm.solve(model, method=method)
        assert result.objective == 7500
        assert result.adjustments == (actipm.Adjustment("row", 1, "level", "bound", 2e-13),)
        assert actipm.solve(model, method=method, strict=True).status == "infeasible"
    with pytest.warns(actipm.ActipmWarning, match="row level"):
        assert list(actipm.predict(model).columns.active) == [False, True, True]
    with pytest.raises(actipm.NoOptimumError):
        actipm.predict(model, strict=True)
    with pytest.raises(ValueError, match="method is 'barrier'"):
        actipm.solve(model, method="barrier")
