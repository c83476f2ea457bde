"""The files of linopy's `solve`, passed between actipm and HiGHS."""

import warnings
from pathlib import Path

import highspy
import linopy
import numpy as np
import pandas as pd
import pytest
import xarray as xr

import actipm.linopy
from actipm import ActipmWarning

OPTIMAL = ("ok", "optimal")
needs_names = pytest.mark.skipif(
    (highspy.HIGHS_VERSION_MAJOR, highspy.HIGHS_VERSION_MINOR) < (1, 16),
    reason="an older HiGHS may have no names in its basis files",
)


def plan(first=0, size=30, spare=0, **kind):
    """A dense LP that takes many iterations from cold.

    A mask leaves gaps in its labels, and an LP file lists its columns in another order. `first`
    is the first coordinate, and the `spare` columns move the labels of all the others.
    """
    rng, model = np.random.default_rng(0), linopy.Model(**kind)
    goods, stocks = pd.RangeIndex(first, first + size, name="good"), pd.RangeIndex(20, name="stock")
    if spare:
        model.add_variables(0, 1, [pd.RangeIndex(spare, name="k")], name="spare")
    x = model.add_variables(0, 3, [goods], name="x", mask=xr.DataArray(goods != first + 2, [goods]))
    y = model.add_variables(0, 3, [goods], name="y")
    a, b = (xr.DataArray(rng.random((20, size)), [stocks, goods]) for _ in range(2))
    is_row = xr.DataArray(stocks != 1, [stocks])
    model.add_constraints((a * x + b * y).sum("good") <= 10, name="stock", mask=is_row)
    model.add_constraints(x.sum() - y.sum() == 1, name="mix")
    model.add_objective((b.sum("stock") * y).sum() + (a.sum("stock") * x).sum(), sense="max")
    return model


def highs_iterations(model, **keywords):
    assert model.solve("highs", output_flag=False, **keywords) == OPTIMAL
    return model.solver_model.getInfo().simplex_iteration_count


def assert_needs_no_iteration(model, path):
    with warnings.catch_warnings():
        warnings.simplefilter("error", ActipmWarning)
        result = actipm.linopy.solve(model, warmstart_fn=path)
    assert (result.start_use, result.iterations.simplex, result.iterations.ipm) == ("basis", 0, 0)


@needs_names
@pytest.mark.parametrize("is_explicit", [False, True])
@pytest.mark.parametrize("io_api", ["lp", "mps", "direct"])
def test_each_solver_needs_no_iteration_from_the_other_s_files(io_api, is_explicit):
    how = {"io_api": io_api, "explicit_coordinate_names": is_explicit}
    files = {"basis_fn": "theirs.bas", "solution_fn": "theirs.sol", "problem_fn": f"p.{io_api}"}
    assert highs_iterations(plan(), **how, **files, keep_files=True) > 10
    assert plan().solve("actipm", **how, basis_fn="ours.bas") == OPTIMAL
    assert highs_iterations(plan(), **how, warmstart_fn="ours.bas") == 0
    for path in "theirs.bas", "theirs.sol", "ours.bas":
        assert_needs_no_iteration(plan(), path)


def test_a_solution_of_highs_has_our_values_and_duals():
    model = plan()
    highs_iterations(model, io_api="lp", problem_fn="p.lp", solution_fn="p.sol", keep_files=True)
    read = actipm.read("p.lp")
    start, result = actipm.Start.read("p.sol", read), actipm.solve(read)
    assert (start.column_names, start.row_names) == (read.column_names, read.row_names)
    assert start.point[0] == pytest.approx(result.x, abs=1e-9)
    assert start.point[1] == pytest.approx(result.duals, abs=1e-9)


def test_names_by_coordinates_outlive_a_change_of_the_labels():
    files = {"basis_fn": "plan.bas", "solution_fn": "plan.csv", "problem_fn": "plan.lp"}
    plan().solve("actipm", **files, keep_files=True, explicit_coordinate_names=True)
    assert "#" in Path("plan.lp").read_text()
    for path in "plan.bas", "plan.csv":
        assert_needs_no_iteration(plan(spare=3), path)


def test_a_start_with_other_names_or_none_is_matched_by_position():
    basis = actipm.linopy.solve(plan(solver_dir="."), solution_fn="plan.csv", keep_files=True).basis
    assert_needs_no_iteration(plan(first=100), "plan.csv")
    columns, rows = (f"{it.size}\n{' '.join(map(str, it))}" for it in basis)
    Path("old.bas").write_text(f"HiGHS v1\nValid\n# Columns {columns}\n# Rows {rows}\n")
    assert_needs_no_iteration(plan(), "old.bas")
    with pytest.warns(ActipmWarning, match="of another model"):
        assert plan(first=100, size=40).solve("actipm", warmstart_fn="plan.csv") == OPTIMAL


@pytest.mark.parametrize(
    ("text", "cause"),
    [(None, "cannot be read"), ("", "is empty"), ("HiGHS_basis_file v2\nNone\n", "no basis")],
)
def test_a_useless_warmstart_file_gives_a_cold_solve(text, cause):
    if text is not None:
        Path("last.bas").write_text(text)
    with pytest.warns(ActipmWarning, match=f"starts cold: last.bas.*{cause}"):
        assert plan().solve("actipm", warmstart_fn="last.bas") == OPTIMAL
    with pytest.raises((OSError, ValueError), match=cause):
        plan().solve("actipm", start="last.bas")


@pytest.mark.parametrize("keyword", ["basis_fn", "solution_fn"])
@pytest.mark.parametrize("path", ["absent/plan", "folder"])
def test_a_file_that_cannot_be_written_does_not_lose_the_solution(keyword, path):
    Path("folder").mkdir()
    model = plan(solver_dir=".")
    with pytest.warns(ActipmWarning, match=f"{path} could not be written"):
        ending = model.solve("actipm", **{keyword: path}, problem_fn="p.lp", keep_files=True)
    assert ending == OPTIMAL and model.solution["y"].sum() > 0
    assert not list(Path().glob(".*"))


def test_files_are_kept_only_on_request_and_then_need_no_names():
    model = plan(solver_dir=".")
    model.solve("actipm", problem_fn="plan.lp", solution_fn="plan.sol")
    assert not list(Path().iterdir())
    model.solve("actipm", keep_files=True)
    (problem,), (solution,) = Path().glob("*.lp"), Path().glob("*.sol")
    assert actipm.solve(actipm.read(problem)).objective == pytest.approx(model.objective.value)
    values = pd.read_csv(solution, index_col="name")["value"]
    assert values.filter(like="y[").to_numpy() == pytest.approx(model.solution["y"].values)


def test_a_basis_file_that_needs_the_crossover_is_not_left_out_in_silence():
    with pytest.warns(ActipmWarning, match="interior solution has no basis, so plan.bas"):
        plan().solve("actipm", run_crossover="off", presolve="off", basis_fn="plan.bas")
    assert not Path("plan.bas").exists()
