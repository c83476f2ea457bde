"""The benchmark of quadratic programs, and its measures."""

import csv
import importlib
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from conftest import ROOT
from test_qp import example

TOOLS = ROOT / "crates/python/tools"


@pytest.fixture
def measure(monkeypatch):
    monkeypatch.syspath_prepend(TOOLS)
    check, problem = map(importlib.import_module, ("qp.check", "qp.problem"))

    def of(x=(1, 1, 0), y=(-1, 0), z=(-2, 0, 2)):
        point = problem.Point(*(np.array(it, dtype=float) for it in (x, y, z)))
        return check.measure(problem.Problem.of(example()), point)

    return of


def test_the_measures_see_each_fault(measure):
    assert (measure().objective, measure().absolute, measure().is_exact) == (-7, 0, True)
    assert measure(x=(1, 1, -0.5)).primal == 0.5
    assert measure(z=(-2, 0, 1)).dual == 1
    assert measure(y=(-1, -0.5)).gap == 2.5
    # `most` has no lower side, so this multiplier counts as zero.
    assert measure(y=(1, 0), z=(-4, -2, 0)).dual == 1
    for near in measure(x=(1, 1, 1e-30)), measure(y=(-1, -1e-30)):
        assert near.relative < 1e-20 and not near.is_exact


def test_without_a_list_the_known_files_are_solved(monkeypatch):
    monkeypatch.syspath_prepend(TOOLS)
    for file in "maros-meszaros/aug2dc.qps.gz", "netlib/afiro.mps.gz":
        Path(file).parent.mkdir()
        Path(file).touch()
    known = ROOT / "crates/testdata/data/problems.csv"
    (found,) = importlib.import_module("qp.listing").read(Path(), known)
    assert (found.name, found.status, found.objective) == ("aug2dc", "optimal", 1818368.0656)


def test_every_solver_is_read_rightly_and_a_run_resumes():
    Path("data/modern-qp").mkdir(parents=True)
    example(-1).with_rows([[0, 1, 1]], 1, 1).write("data/modern-qp/small.mps")
    Path("data/qp.csv").write_text("file,status,objective\nmodern-qp/small.mps,optimal,7\n")
    options = ["--data", "data", "--out", ".", "--journal", "journal.csv", "--loops"]
    command = [sys.executable, TOOLS / "qp_bench.py", *options, "condensed-20", "sparse-20"]
    first, second = (subprocess.check_output(command, text=True) for _ in range(2))
    assert "small.mps piqp: optimal" in first and not second
    records = list(csv.DictReader(Path("results/qp.csv").read_text().splitlines()))
    assert len(records) == 10
    for record in records:
        assert float(record["objective"]) == pytest.approx(7)
        assert max(float(record[it]) for it in ("primal", "dual", "gap")) < 1e-5
    assert "| `modern-qp`, solved | 1 of 1 |" in Path("results/QP.md").read_text()
    loops = list(csv.DictReader(Path("results/qp_loops.csv").read_text().splitlines()))
    assert len(loops) == 9
    assert all(it["failures"] == "0" and float(it["error"]) < 1e-3 for it in loops)
