"""Writes a year of capacity expansion on a power grid, as PyPSA formulates it.

Arguments: PROFILES NODES HOURS_A_STEP OUT.mps. PROFILES is a CSV file with a row for each of
8760 hours, and columns of shares of capacity whose names hold wind, solar, load or inflow.
"""

import logging
import sys
from dataclasses import dataclass

import numpy as np
import numpy.typing as npt
import pandas as pd
import pypsa
from scipy.spatial import Delaunay

Array = npt.NDArray[np.float64]
Edge = tuple[int, int]

HOURS = 8760
SEED = 1


@dataclass(frozen=True)
class Plant:
    """A MW costs `capital` a year, and a MWh `marginal`. Only gas has an efficiency."""

    kind: str
    capital: float
    marginal: float
    efficiency: float | None = None


@dataclass(frozen=True)
class Converter:
    efficiency: float
    capital: float


@dataclass(frozen=True)
class Storage:
    """A MWh of room costs `capital` a year."""

    kind: str
    capital: float
    charger: Converter
    discharger: Converter


PLANTS = [
    Plant("wind", 105e3, 0.015),
    Plant("solar", 42e3, 0.01),
    Plant("ocgt", 48e3, 78.0, efficiency=0.41),
    Plant("ccgt", 98e3, 56.0, efficiency=0.58),
]
STORAGES = [
    Storage("battery", 13e3, Converter(0.96, 17e3), Converter(0.96, 0)),
    Storage("H2", 220, Converter(0.66, 95e3), Converter(0.5, 70e3)),
]


class Grid:
    """Builds the network. Its numbers depend on the order of the random draws."""

    def __init__(self, profiles: pd.DataFrame, nodes: int, step: int) -> None:
        self.profiles, self.step = profiles, step
        self.rng = np.random.default_rng(SEED)
        self.network = pypsa.Network()
        self.network.set_snapshots(range(HOURS // step))
        self.network.snapshot_weightings.loc[:, :] = float(step)
        self.network.add("Carrier", ["AC", "H2", "battery", "hydro", "wind", "solar"])
        self.network.add("Carrier", ["ocgt", "ccgt"], co2_emissions=0.198)
        places, peaks = self.rng.uniform(0, 800, (nodes, 2)), self.rng.uniform(2e3, 12e3, nodes)
        for node, peak in enumerate(peaks):
            self.add_node(node, peak)
        self.add_lines(places)
        # About a twentieth of what gas alone would emit.
        limit = 0.05 * 0.34 * 0.5 * HOURS * peaks.sum()
        self.network.add(
            "GlobalConstraint", "co2", carrier_attribute="co2_emissions", sense="<=", constant=limit
        )

    def profile(self, kind: str) -> Array:
        """A mix of the measured sites, the lesser part moved by a few days."""
        sites = self.profiles.filter(like=kind).to_numpy()
        near, far = (sites @ self.rng.dirichlet(np.full(sites.shape[1], 0.5)) for _ in range(2))
        hourly = 0.75 * near + 0.25 * np.roll(far, 24 * self.rng.integers(-3, 4))
        means = hourly.reshape(-1, self.step).mean(axis=1)
        return np.where(means < 0.01, 0.0, means.round(4))

    def add_node(self, node: int, peak: float) -> None:
        bus = f"n{node}"
        self.network.add("Bus", bus, carrier="AC")
        self.network.add("Load", bus, bus=bus, p_set=peak * self.profile("load"))
        for plant in PLANTS:
            self.add_plant(bus, peak, plant)
        for storage in STORAGES:
            self.add_storage(bus, storage)
        if node % 3 == 0:
            self.network.add(
                "StorageUnit",
                f"{bus} hydro",
                bus=bus,
                carrier="hydro",
                p_nom=0.1 * peak,
                p_min_pu=0,
                max_hours=500,
                inflow=0.08 * peak * self.profile("inflow"),
                cyclic_state_of_charge=True,
            )

    def add_plant(self, bus: str, peak: float, plant: Plant) -> None:
        weather: dict[str, Array | float] = {}
        if plant.efficiency is None:
            weather["p_max_pu"] = self.profile(plant.kind)
            weather["p_nom_max"] = peak * self.rng.uniform(1, 6)
        self.network.add(
            "Generator",
            f"{bus} {plant.kind}",
            bus=bus,
            carrier=plant.kind,
            p_nom_extendable=True,
            efficiency=plant.efficiency or 1,
            capital_cost=plant.capital * self.rng.uniform(0.9, 1.1),
            marginal_cost=plant.marginal * self.rng.uniform(0.95, 1.05),
            **weather,
        )

    def add_storage(self, bus: str, storage: Storage) -> None:
        tank = f"{bus} {storage.kind}"
        self.network.add("Bus", tank, carrier=storage.kind)
        self.network.add(
            "Store",
            tank,
            bus=tank,
            carrier=storage.kind,
            e_nom_extendable=True,
            e_cyclic=True,
            capital_cost=storage.capital,
        )
        for name, source, target, converter, marginal in (
            ("in", bus, tank, storage.charger, 0.0),
            ("out", tank, bus, storage.discharger, 0.01),
        ):
            self.network.add(
                "Link",
                f"{tank} {name}",
                bus0=source,
                bus1=target,
                carrier=storage.kind,
                p_nom_extendable=True,
                efficiency=converter.efficiency,
                capital_cost=converter.capital,
                marginal_cost=marginal,
            )

    def add_lines(self, places: Array) -> None:
        """The shortest edges of a triangulation, and each node's own shortest."""
        sides = [(t[k], t[k - 1]) for t in Delaunay(places).simplices for k in range(3)]
        edges: set[Edge] = {(min(side), max(side)) for side in sides}
        length = {(a, b): float(np.linalg.norm(places[a] - places[b])) for a, b in edges}
        by_length = sorted(edges, key=length.__getitem__)
        nearest = {next(edge for edge in by_length if node in edge) for node in range(len(places))}
        for a, b in sorted(nearest | set(by_length[: int(1.8 * len(places))])):
            self.network.add(
                "Line",
                f"n{a}-n{b}",
                bus0=f"n{a}",
                bus1=f"n{b}",
                carrier="AC",
                x=2.5e-7 * length[a, b],
                r=1e-8,
                s_max_pu=0.7,
                s_nom_min=500,
                s_nom_extendable=True,
                capital_cost=45 * length[a, b],
            )


def main(profiles: str, nodes: str, step: str, out: str) -> None:
    logging.disable(logging.WARNING)
    network = Grid(pd.read_csv(profiles), int(nodes), int(step)).network
    network.optimize.create_model(include_objective_constant=False).to_file(out, progress=False)


if __name__ == "__main__":
    main(*sys.argv[1:])
