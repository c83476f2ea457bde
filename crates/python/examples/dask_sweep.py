"""A sweep of price scenarios on Dask, each started from the optimum of the base case.

python dask_sweep.py                              two worker processes on this machine
python dask_sweep.py --scheduler tcp://HOST:8786  a cluster whose workers have actipm
"""

import argparse
import os

import numpy as np
import scipy.sparse
from distributed import Client, LocalCluster

import actipm


def transport(size: int) -> actipm.Model:
    """Ship from `size` sources to as many markets, at the least cost."""
    rng = np.random.default_rng(0)
    one, ones = scipy.sparse.identity(size), np.ones((1, size))
    A = scipy.sparse.vstack([scipy.sparse.kron(one, ones), scipy.sparse.kron(ones, one)])
    demand, no_limit = rng.uniform(5, 10, size), np.full(size, np.inf)
    sides = np.append(-no_limit, demand), np.append(np.full(size, 10), no_limit)
    return actipm.Model(rng.uniform(1, 9, size * size), A, *sides)


def scenario(
    seed: int, model: actipm.Model, start: actipm.Start | None
) -> tuple[actipm.Result, int]:
    prices = model.c * np.random.default_rng(seed).uniform(0.95, 1.05, model.c.size)
    return actipm.solve(model.replace(c=prices), start=start), os.getpid()


def main() -> None:
    parser = argparse.ArgumentParser(description="A sweep of price scenarios on Dask.")
    parser.add_argument("--scenarios", type=int, default=100)
    parser.add_argument("--scheduler", help="the address of a running cluster")
    arguments = parser.parse_args()
    model = transport(60)
    start = actipm.solve(model).start
    cluster = arguments.scheduler or LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )
    with Client(cluster) as client:
        # The model and the start go to each worker once, not with each scenario.
        shared = client.scatter({"model": model, "start": start}, broadcast=True)
        found = client.gather(client.map(scenario, range(arguments.scenarios), **shared))
        if arguments.scheduler is None:
            client.shutdown()
    costs = np.array([result.objective for result, _ in found])
    workers = {process for _, process in found} - {os.getpid()}
    print(f"{costs.size} scenarios in {len(workers)} other processes")
    print(f"The cost ranges from {costs.min():.1f} to {costs.max():.1f}")
    cold = np.array([actipm.solve(result.model).objective for result, _ in found[:12]])
    print(f"Relative difference from cold solves here: {np.abs(costs[:12] / cold - 1).max():.1e}")


if __name__ == "__main__":
    main()
