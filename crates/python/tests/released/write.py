"""Stores what the installed actipm offers, in the folder named: `python write.py RELEASE`.

Run it once for a release, with that release installed. Its files are never written again.
"""

import enum
import importlib
import inspect
import json
import pickle
import sys
import warnings
from pathlib import Path

import actipm

ADAPTERS = {
    "cvxpy": ["ACTIPM", "explain", "predict"],
    "linopy": ["predict", "result", "solve", "to_model"],
    "pulp": ["ACTIPM", "explain", "predict"],
    "pyomo": ["ACTIPM", "explain", "predict"],
    "pypsa": ["optimize", "predict", "result"],
}
CRATE = Path(__file__).parents[3] / "actipm"


def parameters(function):
    """Each as its name, its kind and the text of its default."""
    found = inspect.signature(function).parameters.values()
    return [
        [it.name, it.kind.name, None if it.default is it.empty else repr(it.default)]
        for it in found
        if not it.name.startswith("_")
    ]


def offer(item):
    if inspect.isfunction(item):
        return {"parameters": parameters(item)}
    if issubclass(item, enum.Enum):
        return {"members": {it.name: it.value for it in item}}
    if hasattr(item, "__optional_keys__"):
        return {"keys": sorted(item.__optional_keys__)}
    bases = [it for it in item.__mro__[1:] if it.__module__ == "builtins" and it is not object]
    found = {"bases": [it.__name__ for it in bases]}
    if issubclass(item, Exception):
        return found
    own = [it for it in item.__mro__ if it.__module__.startswith("actipm")]
    names = sorted({name for it in own for name in vars(it) if not name.startswith("_")})
    methods = [name for name in names if callable(getattr(item, name))]
    found["methods"] = {name: parameters(getattr(item, name)) for name in methods}
    return found | {"parameters": parameters(item)}


def objects():
    """One of each kind that a user may pickle."""
    bakery = actipm.read(CRATE / "examples/bakery.lp")
    infeasible = actipm.Model([1, 1], [[1, 1], [1, 2]], [4, -1e30], [1e30, 3])
    unbounded = actipm.Model([1, 1], [[1, -1]], row_upper=1, sense="maximize")
    solver, iterations = actipm.Solver(presolve=False), []
    result = solver.solve(bakery, callback=iterations.append)
    interior = actipm.solve(bakery, crossover=False)
    infeasible, unbounded = actipm.solve(infeasible), actipm.solve(unbounded)
    prediction = actipm.predict(bakery)
    dispatch, qp_solver = actipm.read(CRATE / "examples/dispatch.lp"), actipm.Solver()
    qp_result = qp_solver.solve(dispatch)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", actipm.ActipmWarning)
        adjusted = actipm.solve(actipm.Model([1, 2], [[1, 1]], 400, upper=[-1e-8, 500]))
    return {
        "model": bakery,
        "result": result,
        "interior": interior,
        "restarted": actipm.solve(bakery, start=result),
        "infeasible": infeasible,
        "unbounded": unbounded,
        "start": result.start,
        "basis": result.basis,
        "iterations": result.iterations,
        "iteration": iterations[-1],
        "ranging": result.ranging(),
        "conflict": infeasible.explain(),
        "bound": infeasible.explain().bounds[0],
        "runaway": unbounded.explain(),
        "prediction": prediction,
        "sides": prediction.rows,
        "solver": solver,
        "options": actipm.SolveOptions(threads=2),
        "error": actipm.NoOptimumError("the model is infeasible"),
        "linprog": actipm.linprog([-3, -2], A_ub=[[1, 1], [1, 3]], b_ub=[4, 9]),
        "qp": dispatch,
        "qp_result": qp_result,
        "qp_interior": actipm.solve(dispatch, crossover=False),
        "qp_restarted": actipm.solve(dispatch, start=qp_result),
        "qp_start": qp_result.start,
        "qp_prediction": actipm.predict(dispatch),
        "qp_solver": qp_solver,
        "active_set": qp_result.active_set,
        "adjusted": adjusted,
        "adjustment": adjusted.adjustments[0],
        "not_convex": actipm.NotConvexError("the objective is not convex"),
    }


def attributes(value):
    """The public data of an object."""
    names = [name for name in dir(value) if not name.startswith("_")]
    return {name: it for name in names if not callable(it := getattr(value, name))}


def plain(value):
    """All that an object holds, as JSON's types."""
    if isinstance(value, enum.Enum):
        return value.value
    if hasattr(value, "toarray"):
        return plain(value.toarray())
    if hasattr(value, "tolist"):
        return plain(value.tolist())
    if isinstance(value, dict):
        return {key: plain(it) for key, it in value.items()}
    if type(value).__module__.startswith("actipm"):
        return plain(attributes(value))
    if isinstance(value, list | tuple):
        return [plain(it) for it in value]
    return repr(value) if isinstance(value, float) else value


def write_json(path, entries):
    lines = (f"{json.dumps(name)}: {json.dumps(it)}" for name, it in entries.items())
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    folder = Path(__file__).parent / sys.argv[1]
    folder.mkdir()
    items = {f"actipm.{name}": getattr(actipm, name) for name in actipm.__all__}
    for tool, names in ADAPTERS.items():
        module = importlib.import_module(f"actipm.{tool}")
        items |= {f"actipm.{tool}.{name}": getattr(module, name) for name in names}
    write_json(folder / "offered.json", {name: offer(it) for name, it in items.items()})
    made = objects()
    (folder / "objects.pickle").write_bytes(pickle.dumps(made))
    write_json(folder / "objects.json", plain(made))
