"""Runs linopy's or PyPSA's own tests of optimisation, with actipm in the place of HiGHS.

Their wheels hold no tests, so pip fetches the source package of the installed release. Further
arguments go to pytest, for which this file is also the plugin.
"""

import argparse
import importlib.metadata
import os
import subprocess
import sys
import tarfile
import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import linopy
import pypsa
import pytest

import actipm.pypsa
from actipm._linopy_solve import Solved

FILES = {
    "linopy": ["test_optimization.py", "test_infeasibility.py", "test_scaling.py"],
    "pypsa": ["test_lopf_*.py", "test_sclopf_*.py", "test_stochastic.py", "test_riskaversion.py"],
}
LEFT_OUT = {
    "test_mock_solve_clears_existing_solver_state": "it wants a `solver_model`",
    "test_no_solver_model_error": "it wants a `solver_model`",
    "test_spill_cost": "it wants HiGHS's choice among optima that tie, where spilling is free",
}


@pytest.fixture(autouse=True)
def _with_actipm(request: pytest.FixtureRequest, monkeypatch: pytest.MonkeyPatch) -> Iterator[None]:
    """Skips a test that needs more than actipm solves, and counts each test's solves."""
    if reason := LEFT_OUT.get(request.function.__name__):
        pytest.skip(reason)
    if "stochastic_benchmark_network" in request.fixturenames:
        pytest.skip("it downloads its data")
    solve, solves = linopy.Model.solve, []

    def ours(model: Any, solver_name: str | None = None, *arguments: Any, **keywords: Any) -> Any:
        if solver_name not in (None, "highs"):
            return solve(model, solver_name, *arguments, **keywords)
        solves.append(model)
        try:
            return solve(model, "actipm", *arguments, **keywords)
        except ValueError as error:
            if "only linear programs" in str(error):
                pytest.skip("it is neither an LP nor a QP")
            raise

    def example(name: str) -> Any:
        """The source package has the networks that PyPSA would download."""
        folder = request.config.rootpath / "examples/networks" / name.replace("_", "-")
        with warnings.catch_warnings():
            # netCDF4 may warn of NumPy's release as it is imported.
            warnings.simplefilter("ignore", RuntimeWarning)
            return pypsa.Network(str(next(folder.glob("*.nc"))))

    monkeypatch.setattr(linopy.Model, "solve", ours)
    # Some tests check that the model has the name of the solver that they asked for.
    monkeypatch.setattr(Solved, "solver_name", SimpleNamespace(value="highs"))
    monkeypatch.setattr(pypsa.examples, "_load_example", example)
    yield
    request.node.user_properties.append(("solves", len(solves)))


def pytest_terminal_summary(terminalreporter: Any) -> None:
    passed = {it.nodeid for it in terminalreporter.stats.get("passed", [])}
    teardowns = [it for it in terminalreporter.stats.get("", []) if it.nodeid in passed]
    count = sum(bool(dict(it.user_properties).get("solves")) for it in teardowns)
    terminalreporter.write_line(f"actipm {actipm.__version__} was called in {count} that passed")


def unpacked(tool: str, folder: Path) -> Path:
    release = importlib.metadata.version(tool)
    source = folder / f"{tool}-{release}"
    if not source.is_dir():
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder) as draft:
            fetch = ["download", "-q", "--no-deps", "--no-binary", tool, "-d", draft]
            subprocess.run([sys.executable, "-m", "pip", *fetch, f"{tool}=={release}"], check=True)
            with tarfile.open(next(Path(draft).glob("*.tar.gz"))) as archive:
                archive.extractall(draft, filter="data")
            (Path(draft) / source.name).rename(source)
    return source


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tool", choices=FILES)
    parser.add_argument("--sources", type=Path, default=Path("target/python/upstream"))
    arguments, others = parser.parse_known_args()
    source = unpacked(arguments.tool, arguments.sources).resolve()
    files = [it for name in FILES[arguments.tool] for it in sorted(source.glob(f"test/{name}"))]
    paths = [str(Path(__file__).resolve().parent), *filter(None, [os.environ.get("PYTHONPATH")])]
    # PyPSA makes errors of warnings: pandas's to PyPSA, and ours of options that only HiGHS has.
    ignored = (":DeprecationWarning", ":FutureWarning", "actipm ignores")
    options = ["-q", "-p", "upstream", "--disable-warnings", *(f"-Wignore:{it}" for it in ignored)]
    command = [sys.executable, "-m", "pytest", *options, *map(str, files), *others]
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(paths)}
    return subprocess.run(command, cwd=source, env=environment).returncode


if __name__ == "__main__":
    sys.exit(main())
