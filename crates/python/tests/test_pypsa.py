"""PyPSA's workflows, against HiGHS."""

import numpy as np
import pandas as pd
import pypsa
import pytest

import actipm.pypsa


def network(hours=240):
    """A ring of four buses with wind, gas and storage, all of which may be built."""
    rng, grid = np.random.default_rng(0), pypsa.Network()
    grid.set_snapshots(range(hours))
    day = np.sin(np.arange(hours) * 2 * np.pi / 24)
    grid.add("Bus", [f"b{k}" for k in range(4)])
    for k, bus in enumerate(grid.buses.index):
        ends = {"bus0": bus, "bus1": f"b{(k + 1) % 4}", "x": 0.1 + 0.03 * k}
        grid.add("Line", f"l{k}", **ends, s_nom=15, s_nom_extendable=k == 0, capital_cost=300)
        grid.add("Load", bus, bus=bus, p_set=50 + 15 * day + 10 * rng.random(hours))
        built = {"bus": bus, "p_nom_extendable": True}
        wind = rng.random(hours) * (1 - 0.2 * k)
        grid.add("Generator", f"wind{k}", **built, p_max_pu=wind, capital_cost=3000 + 50 * k)
        grid.add("Generator", f"gas{k}", **built, marginal_cost=50 + 7 * k, capital_cost=900 + k)
        losses = {"efficiency_store": 0.9 + 0.01 * k, "cyclic_state_of_charge": True}
        grid.add("StorageUnit", f"store{k}", **built, **losses, max_hours=4, capital_cost=800 + k)
    return grid


def test_a_network_has_the_objective_of_highs_and_its_prices_where_they_are_unique():
    ours, vertex, inside = network(), network(), network()
    result = actipm.pypsa.optimize(ours)
    vertex.optimize(solver_name="highs", output_flag=False)
    assert result.status == "optimal" and ours.objective == pytest.approx(
        vertex.objective, rel=1e-9
    )
    assert ours.storage_units.p_nom_opt.sum() > 0 and ours.lines.s_nom_opt["l0"] > 0
    # A price that is the same at a vertex and inside the optimal face is unique.
    options = {
        "solver": "ipx",
        "run_crossover": "off",
        "presolve": "off",
        "ipm_optimality_tolerance": 1e-10,
    }
    inside.optimize(solver_name="highs", output_flag=False, **options)
    prices = [it.buses_t.marginal_price.to_numpy() for it in (ours, vertex, inside)]
    is_unique = np.abs(prices[1] - prices[2]) < 1e-5
    assert is_unique.sum() > 100
    assert prices[0][is_unique] == pytest.approx(prices[1][is_unique], abs=1e-4)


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
