"""What each release offered, and its pickles. Later releases may add, and may deprecate."""

import builtins
import json
import pickle
import pkgutil
from pathlib import Path

import numpy as np
import pytest
from released.write import objects, parameters, plain

import actipm

STORED = Path(__file__).parent / "released"
RELEASES = ["dc96919", "240c094"]


def entries(file):
    """The release, the name and the value of each entry in each release's file."""
    return [
        pytest.param(release, name, value, id=f"{release}-{name}")
        for release in RELEASES
        for name, value in json.loads((STORED / release / file).read_text()).items()
    ]


def unpickled(release):
    return pickle.loads((STORED / release / "objects.pickle").read_bytes())


@pytest.fixture(params=RELEASES)
def old(request):
    return unpickled(request.param)


@pytest.fixture(scope="module")
def new():
    return objects()


def assert_takes(function, released):
    """Every call that fitted the released parameters still fits, and means the same."""
    now = parameters(function)
    by_position = [it[0] for it in released if it[1].startswith("POSITIONAL")]
    assert [it[0] for it in now if it[1].startswith("POSITIONAL")][
        : len(by_position)
    ] == by_position
    by_name = {name: (kind, default) for name, kind, default in now}
    for name, kind, default in released:
        if kind.startswith("VAR"):
            assert kind in [it[1] for it in now]
            continue
        kind_now, default_now = by_name.pop(name)
        assert kind_now in (kind, "POSITIONAL_OR_KEYWORD"), name
        assert default in (None, default_now), name
    for name, (kind, default) in by_name.items():
        assert kind.startswith("VAR") or default is not None, f"{name} is new, and needed"


@pytest.mark.parametrize(("release", "name", "released"), entries("offered.json"))
def test_each_name_keeps_its_shape(release, name, released):
    item = pkgutil.resolve_name(name)
    module, _, own = name.rpartition(".")
    assert module != "actipm" or own in actipm.__all__
    if "parameters" in released:
        assert_takes(item, released["parameters"])
    for method, taken in released.get("methods", {}).items():
        assert_takes(getattr(item, method), taken)
    for member, value in released.get("members", {}).items():
        assert item[member] == value
    for base in released.get("bases", []):
        assert issubclass(item, getattr(builtins, base))
    for key in released.get("keys", []):
        assert key in item.__optional_keys__


def assert_holds(then, now, same_leaf, place):
    if isinstance(then, dict):
        for key, value in then.items():
            assert key in now, f"{place}.{key} is gone"
            assert_holds(value, now[key], same_leaf, f"{place}.{key}")
    else:
        assert same_leaf(then, now), f"{place} was {then}, and is {now}"


@pytest.mark.parametrize(("release", "name", "held"), entries("objects.json"))
def test_a_new_object_has_the_released_attributes(release, name, held, new):
    def same_type(then, now):
        return then is None or type(then) is type(now)

    assert_holds(held, plain(new[name]), same_type, name)


@pytest.mark.parametrize(("release", "name", "held"), entries("objects.json"))
def test_a_pickle_opens_whole(release, name, held, new):
    old = unpickled(release)
    for value in old[name], pickle.loads(pickle.dumps(old[name])):
        assert type(value) is type(new[name])
        assert repr(value)
        # This reads every attribute of today's class, so one that was added needs a default.
        assert_holds(held, plain(value), is_kept, name)
    if name != "linprog":
        assert set(dir(old[name])) >= {it for it in dir(new[name]) if not it.startswith("_")}


def is_kept(then, now):
    if isinstance(then, dict):
        return all(key in now and is_kept(it, now[key]) for key, it in then.items())
    if isinstance(then, list):
        return len(then) == len(now) and all(map(is_kept, then, now))
    return then == now


def test_unpickled_objects_still_work(old):
    model = old["model"]
    assert actipm.solve(model).objective == pytest.approx(370)
    assert old["interior"].start.iterate is not None
    for result in (
        actipm.solve(model, start=old["result"]),
        actipm.solve(model, start=old["start"]),
        old["solver"].solve(model),
    ):
        assert result.objective == pytest.approx(370)
        assert (result.start_use, result.iterations.simplex) == ("basis", 0)
    assert actipm.solve(model, start=old["interior"]).objective == pytest.approx(370)
    np.testing.assert_allclose(old["result"].ranging().c, old["ranging"].c)
    assert old["infeasible"].explain().is_irreducible
    assert old["unbounded"].explain().bounds


def test_an_unpickled_quadratic_program_still_works(new):
    old = unpickled("240c094")
    model, expected = old["qp"], pytest.approx(old["qp_result"].objective)
    for result in (
        actipm.solve(model, start=old["qp_result"]),
        actipm.solve(model, start=old["qp_start"]),
        old["qp_solver"].solve(model),
    ):
        assert result.objective == expected
        assert (result.start_use, result.iterations.ipm) == ("active_set", 0)
    assert actipm.solve(model, start=old["qp_interior"]).objective == expected
    for result in old["qp_result"], new["qp_result"]:
        assert [it.name for it in result.active_bounds()] == ["coal", "oil", "demand"]
        assert list(result.to_pandas())[:5] == "value dual active_set lower upper".split()


@pytest.mark.parametrize(
    ("name", "kind", "columns"),
    [
        ("result", ["column"], "value dual basis lower upper"),
        ("result", ["row"], "value dual basis lower upper"),
        ("infeasible", ["row"], "lower upper ray"),
        ("ranging", ["column"], "cost_from cost_to"),
        ("ranging", ["row"], "lower_from lower_to upper_from upper_to"),
        ("conflict", [], "kind index side value"),
        ("runaway", [], "kind index side value"),
        ("prediction", [], "kind family side bound prediction confidence"),
    ],
)
def test_tables_keep_their_columns(name, kind, columns, old, new):
    for value in old[name], new[name]:
        assert list(value.to_pandas(*kind))[: len(columns.split())] == columns.split()


def test_the_version_and_the_adapters_are_attributes():
    assert isinstance(actipm.__version__, str)
    for tool in "cvxpy", "linopy", "pulp", "pyomo", "pypsa":
        assert getattr(actipm, tool).__name__ == f"actipm.{tool}"
