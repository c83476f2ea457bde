"""PyPSA's workflows, against HiGHS."""

import importlib
from pathlib import Path

import numpy as np
import pandas as pd
import pypsa
import pytest

import actipm.pypsa
from actipm._releases import is_at_least


def network(hours=240):
    """A ring of four buses with wind, gas and storage, all of which may be built."""
    rng, grid = np.random.default_rng(0), pypsa.Network()
    grid.set_snapshots(range(hours))
    day = np.sin(np.arange(hours) * 2 * np.pi / 24)
    k = np.arange(4)
    buses, lines, wind, gas, stores = (
        [f"{kind}{it}" for it in k] for kind in ("b", "l", "wind", "gas", "store")
    )
    grid.add("Bus", buses)
    ends = {"bus0": buses, "bus1": buses[1:] + buses[:1], "x": 0.1 + 0.03 * k}
    grid.add("Line", lines, **ends, s_nom=15, s_nom_extendable=k == 0, capital_cost=300)
    grid.add("Load", buses, bus=buses, p_set=50 + 15 * day[:, None] + 10 * rng.random((hours, 4)))
    built = {"bus": buses, "p_nom_extendable": True}
    weather = rng.random((hours, 4)) * (1 - 0.2 * k)
    grid.add("Generator", wind, **built, p_max_pu=weather, capital_cost=3000 + 50 * k)
    grid.add("Generator", gas, **built, marginal_cost=50 + 7 * k, capital_cost=900 + k)
    losses = {"efficiency_store": 0.9 + 0.01 * k, "cyclic_state_of_charge": True}
    grid.add("StorageUnit", stores, **built, **losses, max_hours=4, capital_cost=800 + k)
    return grid


def dispatch(hours=12):
    """The ring with fixed capacities, and fuel prices that vary so that no two plans tie."""
    rng, grid = np.random.default_rng(1), network(hours)
    for table, capacity in ((grid.generators, 90.0), (grid.storage_units, 20.0)):
        table["p_nom"], table["p_nom_extendable"] = capacity, False
    grid.lines["r"], grid.lines["s_nom_extendable"] = 2e-4, False
    grid.storage_units["cyclic_state_of_charge"], grid.storage_units["marginal_cost"] = False, 1.0
    for name, cost in grid.generators.marginal_cost.items():
        grid.generators_t.marginal_cost[name] = (1 + cost) * rng.uniform(0.5, 1.5, hours)
    return grid


def committed():
    grid = dispatch()
    is_gas = grid.generators.index.str.startswith("gas")
    fields = ["committable", "p_min_pu", "start_up_cost", "shut_down_cost", "up_time_before"]
    grid.generators.loc[is_gas, fields] = [True, 0.3, 200.0, 200.0, 0]
    return grid


def periods():
    grid = network(6)
    grid.investment_periods = [2030, 2040]
    grid.add("Generator", "late", bus="b2", build_year=2040, lifetime=30, p_nom=20, marginal_cost=3)
    return grid


def most_wind(grid, **solver):
    grid.optimize(**solver)
    weights = {"Generator": {"p_nom": WIND}}
    return grid.optimize.optimize_mga(weights=weights, sense="max", slack=0.02, **solver)


def workflow(name, **keywords):
    return lambda grid, **solver: getattr(grid.optimize, name)(**keywords, **solver)


WIND = {f"wind{k}": 1 + 0.1 * k for k in range(4)}
WORKFLOWS = {
    "expansion": (network, workflow("__call__")),
    "losses": (dispatch, workflow("__call__", transmission_losses=2)),
    "unit commitment": (committed, workflow("__call__", linearized_unit_commitment=True)),
    "investment periods": (periods, workflow("__call__", multi_investment_periods=True)),
    "rolling horizon": (dispatch, workflow("optimize_with_rolling_horizon", horizon=7, overlap=1)),
    "security": (dispatch, workflow("optimize_security_constrained", branch_outages=["l0", "l2"])),
    "mga": (lambda: network(96), most_wind),
}
INSIDE = {
    "solver": "ipm",
    "run_crossover": "off",
    "presolve": "off",
    "ipm_optimality_tolerance": 1e-10,
}


def prices_and_plan(grid):
    return [it.to_numpy(copy=True) for it in (grid.buses_t.marginal_price, grid.generators_t.p)]


@pytest.mark.parametrize("name", WORKFLOWS)
def test_a_workflow_has_the_objective_of_highs_and_its_prices_where_they_are_unique(name):
    build, run = WORKFLOWS[name]
    ours, theirs = build(), build()
    run(ours, solver_name="actipm", solver_options={"threads": 1})
    run(theirs, solver_name="highs", io_api="direct")
    assert actipm.pypsa.result(ours).status == "optimal"
    assert ours.objective == pytest.approx(theirs.objective, rel=1e-8)
    vertex = prices_and_plan(theirs)
    theirs.optimize.solve_model(solver_name="highs", io_api="direct", solver_options=INSIDE)
    # A value that is the same at a vertex and inside the optimal face is unique.
    tables = prices_and_plan(ours), vertex, prices_and_plan(theirs)
    for found, expected, inside in zip(*tables, strict=True):
        scale = np.abs(expected).max()
        is_unique = np.abs(expected - inside) < 1e-7 * scale
        assert is_unique.mean() > 0.1
        assert found[is_unique] == pytest.approx(expected[is_unique], abs=1e-6 * scale)


def test_quadratic_costs_give_the_plan_and_the_prices_of_highs():
    ours, theirs = dispatch(6), dispatch(6)
    for grid in (ours, theirs):
        grid.generators["marginal_cost_quadratic"] = np.linspace(0.1, 0.8, 8)
    assert actipm.pypsa.optimize(ours).is_exact
    assert theirs.optimize(solver_name="highs") == ("ok", "optimal")
    assert ours.objective == pytest.approx(theirs.objective, rel=1e-8)
    for found, expected in zip(prices_and_plan(ours), prices_and_plan(theirs), strict=True):
        assert found == pytest.approx(expected, abs=1e-3)


@pytest.mark.skipif(not is_at_least("pypsa", "1.0"), reason="new in PyPSA 1.0")
def test_the_name_reaches_worker_processes():
    grid = network(24)
    actipm.pypsa.optimize(grid)
    wind = {"wind": {"Generator": {"p_nom": WIND}}}
    search = {"dimensions": wind, "slack": 0.02}
    _, ours = grid.optimize.optimize_mga_in_multiple_directions(
        [{"wind": 1}], **search, max_parallel=1, solver_name="actipm"
    )
    *_, theirs = grid.optimize.optimize_mga_in_direction({"wind": 1}, **search)
    assert ours["wind"].item() == pytest.approx(theirs["wind"]) and theirs["wind"] > 0


def test_our_optimize_takes_pypsa_s_keywords_and_is_quiet(capsys):
    grid, model = committed(), {"transmission_losses": 2, "linearized_unit_commitment": True}
    grid.optimize(**model, output_flag=False)
    expected = pytest.approx(grid.objective)
    capsys.readouterr()
    options = {"solver_options": {"time_limit": 60}, "log_fn": "solve.log"}
    assert actipm.pypsa.optimize(grid, **model, **options).objective == expected
    assert actipm.pypsa.optimize(grid, model_kwargs=model).objective == expected
    assert not capsys.readouterr().out and "Presolved" in Path("solve.log").read_text()
    stopped = actipm.pypsa.optimize(grid, **model, solver_options={"time_limit": 0})
    assert stopped.status == "time_limit"
    with pytest.raises(
        ValueError, match="Generator-status is an integer.*linearized_unit_commitment=True"
    ):
        actipm.pypsa.optimize(grid)


@pytest.mark.skipif(not is_at_least("linopy", "0.8"), reason="no solver allows it before")
def test_a_solved_network_can_be_copied():
    grid = dispatch(2)
    actipm.pypsa.optimize(grid)
    assert grid.copy().objective == grid.objective


def test_an_infeasible_network_prints_its_conflict_once_even_after_a_reload(capsys):
    importlib.reload(actipm.pypsa)
    grid = pypsa.Network()
    grid.set_snapshots(range(3))
    grid.add("Bus", "town")
    grid.add("Generator", "gas", bus="town", p_nom=10, marginal_cost=1)
    grid.add("Load", "homes", bus="town", p_set=[5, 11, 5])
    ending = grid.optimize(solver_name="actipm", compute_infeasibilities=True, output_flag=False)
    assert ending == ("warning", "infeasible")
    limit, balance = capsys.readouterr().out.splitlines()
    assert limit.startswith("Generator-fix-p-upper[1, gas]") and "Bus-nodal_balance" in balance
    assert len(grid.model.compute_infeasibilities()) == 2


def ring_of_100_gw(shortfall):
    """Ten buses that need 10 GW each in the second hour, and a little more than can be made."""
    grid, k = pypsa.Network(), np.arange(10)
    grid.set_snapshots(range(3))
    buses, lines, plants = ([f"{kind}{it}" for it in k] for kind in ("b", "l", "gas"))
    grid.add("Bus", buses)
    grid.add("Line", lines, bus0=buses, bus1=buses[1:] + buses[:1], x=0.1 + 0.01 * k, s_nom=2e4)
    grid.add("Generator", plants, bus=buses, p_nom=5500 + 1000 * k, marginal_cost=20 + 3 * k)
    demand = np.outer([0.7, 1 + shortfall / 1e5, 0.8], np.full(10, 1e4))
    grid.add("Load", buses, bus=buses, p_set=demand)
    return grid


@pytest.mark.parametrize("presolve", ["on", "off"])
@pytest.mark.parametrize(("shortfall", "condition"), [(0.2, "infeasible"), (-0.2, "optimal")])
def test_the_usual_options_for_highs_hide_no_shortfall(shortfall, condition, presolve):
    options = {
        "solver": "ipm",
        "run_crossover": "off",
        "presolve": presolve,
        "primal_feasibility_tolerance": 1e-5,
        "dual_feasibility_tolerance": 1e-5,
        "ipm_optimality_tolerance": 1e-4,
    }
    ours, theirs = ring_of_100_gw(shortfall), ring_of_100_gw(shortfall)
    assert theirs.optimize(solver_name="highs")[1] == condition
    assert ours.optimize(solver_name="actipm", solver_options=options)[1] == condition


def test_extra_constraints_and_the_prediction():
    def limit_wind(grid, snapshots):
        assert len(snapshots) == 24
        capacity = grid.model.variables["Generator-p_nom"].loc["wind0"]
        grid.model.add_constraints(capacity >= 500, name="quota")

    table = actipm.pypsa.predict(network(24), extra_functionality=limit_wind).to_pandas()
    assert table.loc["quota", "prediction"] == "active"
    assert "Line-fix-s-upper[5,l2]" in table.index


@pytest.mark.parametrize(
    "call", [lambda it: it.optimize(), actipm.pypsa.optimize, actipm.pypsa.predict]
)
def test_a_link_from_a_mistyped_bus_is_refused(call):
    grid = network(2)
    grid.add("Link", "free", bus0="B0", bus1="b1", p_nom=999)
    with pytest.raises(ValueError, match="not defined"):
        call(grid)


def test_extra_functionality_gets_what_pypsa_passes():
    seen, grid = [], network(4)
    keywords = {"extra_functionality": lambda _, snapshots: seen.append(snapshots)}
    grid.optimize([1, 2], **keywords)
    actipm.pypsa.optimize(grid, [1, 2], **keywords)
    actipm.pypsa.predict(grid, [1, 2], **keywords)
    for ours in seen[1:]:
        pd.testing.assert_index_equal(ours, seen[0])
    assert len(seen) == 3
