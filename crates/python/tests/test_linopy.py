"""linopy, against its own solve with HiGHS."""

import pickle
import warnings
from pathlib import Path

import linopy
import numpy as np
import pandas as pd
import pytest
import xarray as xr

import actipm.linopy
from actipm import ActipmWarning, _highs_options
from actipm._releases import is_at_least

THREE = pd.RangeIndex(3, name="i")


def since(release):
    return pytest.mark.skipif(not is_at_least("linopy", release), reason=f"new in {release}")


def along(*values):
    return xr.DataArray(list(values), [THREE])


def as_highs(build, **keywords):
    """Both ways to call us must leave the model as HiGHS does."""
    named, called, theirs = build(), build(), build()
    ending = theirs.solve("highs", output_flag=False, **keywords)
    assert named.solve("actipm", **keywords) == ending == ("ok", "optimal")
    result = actipm.linopy.solve(called, **keywords)
    assert result.objective == pytest.approx(theirs.objective.value)
    for ours in (named, called):
        assert ours.objective.value == pytest.approx(theirs.objective.value)
        xr.testing.assert_allclose(ours.solution, theirs.solution)
        xr.testing.assert_allclose(ours.dual, theirs.dual)
    return result


def three(constrain, **kind):
    """Builds a maximum over x[0], x[1] and x[2] in [0, 10] and y in [0, 1]."""

    def build():
        model = linopy.Model(**kind)
        x, y = model.add_variables(0, 10, [THREE], name="x"), model.add_variables(0, 1, name="y")
        model.add_objective((x * along(1, 2, 3)).sum() + y, sense="max")
        model.add_constraints(x.sum() <= 99, name="far")
        constrain(model, x, y)
        return model

    return build


def example(**kind):
    model, sites = linopy.Model(), pd.Index(["north", "mid", "south"], name="site")
    x = model.add_variables(
        0, 5, [sites], name="x", mask=xr.DataArray([True, False, True], [sites]), **kind
    )
    y = model.add_variables(name="y")
    model.add_constraints(2 * x.sum() + y <= 9, name="total")
    model.add_constraints(x - y >= -9, name="far", mask=xr.DataArray([False, True, True], [sites]))
    model.add_constraints(y == 2, name="fix")
    model.add_objective((x * xr.DataArray([3, 1, 2], [sites])).sum() + y, sense="max")
    return model


def test_a_masked_maximum_has_the_solution_and_duals_of_highs():
    as_highs(example)
    table = actipm.linopy.predict(example()).to_pandas()
    assert table[table["prediction"] == "active"].index.tolist() == ["x[south]", "total", "fix"]


def test_statuses_and_refusals():
    model = example()
    actipm.linopy.solve(model, time_limit=0)
    assert (model.status, model.termination_condition) == ("warning", "time_limit")
    model.add_constraints(model.variables["y"] >= 3)
    actipm.linopy.solve(model)
    assert (model.status, model.termination_condition) == ("warning", "infeasible")
    with pytest.raises(ValueError, match="x is an integer"):
        actipm.linopy.solve(example(integer=True))
    assert actipm.linopy.solve(example(integer=True), relax=True).objective == 12.5


def quadratic(sign):
    def build():
        model = linopy.Model()
        x = model.add_variables(0, 10, [THREE], name="x", mask=along(True, True, False))
        y = model.add_variables(0, 4, name="y")
        model.add_constraints(x.sum() + y <= 3, name="most")
        model.add_constraints(x - y <= 9, name="far")
        cost = (along(1, 2, 3) * x * x).sum() + (x.sel(i=[0, 1]) * y).sum() + 2 * y * y
        cost = cost - 9 * x.sum() - 10 * y
        model.add_objective(cost * sign, sense="min" if sign > 0 else "max")
        return model

    return build


@pytest.mark.parametrize("sign", [1, -1])
def test_a_quadratic_objective_ends_as_with_highs(sign):
    assert as_highs(quadratic(sign)).is_exact


def test_a_quadratic_program_says_what_it_lacks():
    model = quadratic(1)()
    with pytest.warns(ActipmWarning, match="has no basis"):
        model.solve("actipm", basis_fn="model.bas")
    model.objective.sense = "max"
    with pytest.raises(actipm.NotConvexError, match=r"column (x\[\d\]|y)"):
        model.solve("actipm")


ODD_ROWS = {
    "no limit": lambda x, y: x - along(1, np.inf, 3) * y <= along(1, np.inf, 3),
    "0 / 0": lambda x, y: (x * along(1, 0, 3)) / along(1, 0, 1) <= 3,
    "negligible": lambda x, y: x * along(1, 1e-10, 0) <= along(1, 0, 0),
    "repeated": lambda x, y: x + x - 0.5 * x + y - y <= 3,
    "shifted": lambda x, y: x - 0.5 * x.shift(i=1) <= 3,
}


@pytest.mark.parametrize("is_frozen", [False, pytest.param(True, marks=since("0.8"))])
@pytest.mark.parametrize("name", ODD_ROWS)
def test_rows_are_cleaned_as_by_linopy(name, is_frozen):
    if is_frozen and name == "0 / 0":
        pytest.skip("linopy leaves the NaN in a frozen constraint, and HiGHS fails on it")

    def constrain(model, x, y):
        model.add_constraints(
            ODD_ROWS[name](x, y), name="odd", **{"freeze": True} if is_frozen else {}
        )

    with warnings.catch_warnings():
        warnings.simplefilter("error", ActipmWarning)
        as_highs(three(constrain))


def test_a_dropped_row_that_cannot_hold_gives_a_warning():
    build = three(lambda model, x, y: model.add_constraints(x * along(1, 0, 1) >= 2, name="need"))
    with pytest.warns(ActipmWarning, match=r"cannot hold: need\[1\]$"):
        as_highs(build)


def test_rounding_is_warned_of_by_name_unless_strict():
    build = three(lambda model, x, y: model.add_constraints(x <= along(3, -1e-15, 3), name="cap"))
    model = build()
    model.add_constraints(model.variables["x"].sum() <= 4)
    with pytest.warns(ActipmWarning, match=r"were relaxed: (row cap|column x)\[1\] by"):
        result = actipm.linopy.solve(model)
    assert result.objective == pytest.approx(11)
    assert result.adjustments[0].name in ("cap[1]", "x[1]")
    assert model.solve("actipm", strict=True) == ("warning", "infeasible")


def test_a_tiny_coefficient_counts_without_sanitize_zeros():
    model = three(lambda model, x, y: model.add_constraints(1e-11 * x <= 2e-11))()
    assert actipm.linopy.solve(model).objective == 61
    assert actipm.linopy.solve(model, sanitize_zeros=False).objective == pytest.approx(13)


def test_what_is_no_number_is_refused_by_name():
    model = three(
        lambda model, x, y: model.add_constraints(x * along(1, 1, np.inf) <= 1, name="a")
    )()
    with pytest.raises(ValueError, match=r"coefficient is NaN or infinite in a\[2\]"):
        model.solve("actipm")
    model = three(lambda model, x, y: model.add_variables(along(0, np.nan, 0), name="z"))()
    with pytest.raises(ValueError, match=r"bound is NaN in z\[1\]"):
        model.solve("actipm")


def test_a_cost_of_nan_is_zero_or_refused_as_by_linopy():
    def constrain(model, x, y):
        model.objective = -(x * along(1, 0, 3) / along(1, 0, 1)).sum()
        model.objective.sense = "min"

    if is_at_least("linopy", "0.8"):
        for solver in ("highs", "actipm"):
            with pytest.raises(ValueError, match="(?i)nan"):
                three(constrain)().solve(solver)
    else:
        ours, theirs = three(constrain)(), three(constrain)()
        ours.solve("actipm")
        theirs.solve("highs", io_api="direct")
        assert ours.objective.value == theirs.objective.value == -40


@since("0.10")
def test_scaling_changes_no_number_of_the_result():
    def build():
        model = linopy.Model()
        x = model.add_variables(0, 9, [THREE], name="x", scaling=along(7, 0.1, 300))
        model.add_constraints(x >= 1, name="least", scaling=along(0.01, 3, 50))
        model.add_objective(x.sum(), scaling=1000)
        return model

    result = as_highs(build)
    assert (result.objective, list(result.x), list(result.duals)) == (3, [1] * 3, [1] * 3)


@pytest.mark.parametrize("kind", ["integer", "binary"])
def test_integer_variables_that_are_absent_leave_a_linear_program(kind):
    def constrain(model, x, y):
        model.add_variables(coords=[pd.RangeIndex(0, name="none")], name="empty", **{kind: True})
        model.add_variables(coords=[THREE], mask=along(False, False, False), **{kind: True})

    assert actipm.linopy.solve(three(constrain)()).objective == 61


@since("0.8")
@pytest.mark.parametrize(
    "add",
    [
        lambda model, x, y: model.add_sos_constraints(x, 1, "i"),
        lambda model, x, y: model.add_variables(1, 2, semi_continuous=True),
        lambda model, x, y: model.add_indicator_constraints(
            model.add_variables(binary=True), 1, y, "<=", 0
        ),
    ],
)
def test_what_is_not_linear_is_refused(add):
    with pytest.raises(ValueError, match="no indicator or SOS constraints"):
        three(add)().solve("actipm", relax=True)


@since("0.7")
@pytest.mark.parametrize("solver", ["highs", "actipm"])
def test_a_model_needs_an_objective(solver):
    model = linopy.Model()
    model.add_constraints(model.add_variables() >= 1)
    with pytest.raises(ValueError, match="No objective"):
        model.solve(solver)


def test_a_changed_model_is_read_again_and_a_failure_leaves_no_old_answer():
    model = example()
    model.solve("actipm")
    model.remove_constraints("total")
    model.solve("actipm")
    assert (model.objective.value, model.solver_name) == (27, "actipm")
    model.add_constraints(model.variables["y"] >= 3)
    assert model.solve("actipm") == ("warning", "infeasible")
    assert np.isnan(model.objective.value) and "solution" not in model.variables["x"].data


def test_the_other_solvers_and_the_default_stay():
    model = example()
    model.solve(solver_name="actipm")
    assert pickle.loads(pickle.dumps(actipm.linopy.result(model))).objective == 12.5
    model.solve(output_flag=False)
    assert model.solver_name == linopy.available_solvers[0] != "actipm"
    with pytest.raises(ValueError, match="not last solved by actipm"):
        actipm.linopy.result(model)
    with pytest.raises(AssertionError, match="not installed"):
        model.solve("nonesuch")


def test_options_written_for_highs(monkeypatch):
    monkeypatch.setattr(_highs_options, "_warned", set())
    given = {
        "threads": 0,
        "time_limit": "60",
        "solver": "ipm",
        "run_crossover": "off",
        "presolve": "off",
        "primal_feasibility_tolerance": "1e-5",
        "dual_feasibility_tolerance": 1e-6,
        "ipm_optimality_tolerance": 0.5,
        "random_seed": 123,
    }
    model = example()
    with pytest.warns(ActipmWarning, match=": random_seed, solver$") as seen:
        assert model.solve("actipm", **given) == model.solve("actipm", **given) == ("ok", "optimal")
    assert sum(it.category is ActipmWarning for it in seen) == 1
    assert not actipm.linopy.result(model).is_vertex
    assert _highs_options.translated(given) == {
        "threads": 0,
        "time_limit": 60,
        "crossover": False,
        "presolve": False,
        "feasibility_tolerance": 1e-8,
        "gap_tolerance": 1e-2,
    }
    assert model.solve("actipm", time_limit=np.inf) == ("ok", "optimal")
    with pytest.raises(ValueError, match="time_limit is 'soon'"):
        model.solve("actipm", time_limit="soon")


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({"primal_feasibility_tolerance": 1e-3, "dual_feasibility_tolerance": 1e-3}, 1e-8),
        ({"primal_feasibility_tolerance": 1e-9, "dual_feasibility_tolerance": 1e-3}, 1e-11),
        ({"dual_feasibility_tolerance": 1e-3, "run_crossover": "off"}, 1e-9),
        ({"run_crossover": "off"}, 1e-9),
        ({"kkt_tolerance": 1e-8}, 1e-10),
        ({"primal_residual_tolerance": 1e-15}, 1e-14),
        ({"primal_feasibility_tolerance": 1e-9, "feasibility_tolerance": 1e-4}, 1e-4),
    ],
)
def test_the_feasibility_tolerances_of_highs_only_tighten_ours(given, expected):
    found = _highs_options.translated(given)["feasibility_tolerance"]
    assert found == pytest.approx(expected, rel=1e-12, abs=0)


@pytest.mark.parametrize("bad", [0, -1e-7, np.nan])
def test_a_tolerance_must_be_positive(bad):
    with pytest.raises(ValueError, match="^primal_feasibility_tolerance is .* must be positive"):
        example().solve("actipm", primal_feasibility_tolerance=bad)


@pytest.mark.parametrize("solver", ["highs", "actipm"])
def test_the_log_goes_where_that_of_highs_does(solver, capfd):
    def printed(**keywords):
        example().solve(solver, io_api="lp", **keywords)
        return "presolve" in capfd.readouterr().out.lower()

    assert printed() and not printed(log_to_console=False) and not printed(output_flag=False)
    assert not printed(log_fn="solve.log", log_to_console=False)
    assert "presolve" in Path("solve.log").read_text().lower()
    assert printed(log_fn=Path("solve.log"))


def test_a_conflict_has_the_model_s_labels_and_names(capsys):
    model = example()
    model.solve("actipm")
    with pytest.raises(ValueError, match="not found infeasible"):
        model.compute_infeasibilities()
    need = model.add_constraints(model.variables["y"] - model.variables["x"].loc["south"] >= 3)
    conflict = actipm.linopy.solve(model).explain()
    assert {it.name for it in conflict.bounds} == {"x[south]", "fix", need.name}
    labels = [model.constraints[name].labels.item() for name in ("fix", need.name)]
    assert model.compute_infeasibilities() == labels
    model.print_infeasibilities()
    lines = capsys.readouterr().out.splitlines()[-3:]
    assert lines[0].startswith("fix") and lines[2] == "column x[south] >= 0"


@since("0.8")
@pytest.mark.parametrize("least", [0, 3])
def test_the_model_s_solver_has_a_status_and_a_report_as_with_highs(least):
    ours, theirs = example(), example()
    for model, solver in ((ours, "actipm"), (theirs, "highs")):
        model.add_constraints(model.variables["y"] >= least)
        model.solve(solver, output_flag=False)
    for field in ("status", "termination_condition"):
        assert getattr(ours.solver.status, field) == getattr(theirs.solver.status, field)
    assert type(ours.solver.report) is type(theirs.solver.report)
    assert ours.solver.report.runtime > 0


def test_highs_s_option_for_the_relaxation():
    ours, theirs = example(integer=True), example(integer=True)
    theirs.solve("highs", solve_relaxation=True, output_flag=False)
    assert actipm.linopy.solve(ours, solve_relaxation=True).objective == theirs.objective.value
    with pytest.raises(ValueError, match="is an integer"):
        ours.solve("actipm", solve_relaxation="false")


def test_an_optimum_by_name_has_the_values_of_highs():
    ours, theirs = example(), example()
    ours.solve("actipm")
    theirs.solve("highs", output_flag=False)
    result = actipm.linopy.result(ours, named=True)
    assert result.to_pandas().loc["x[north]", "value"] == theirs.solution["x"].loc["north"]
    assert result.to_pandas("row").loc["total", "dual"] == theirs.dual["total"]
    assert {it.name for it in result.active_bounds()} == {"x[south]", "total", "fix"}
    ours.remove_constraints("total")
    with pytest.raises(ValueError, match="removed since the solve"):
        actipm.linopy.result(ours, named=True)
