"""The manual's examples, the example scripts, and the notices."""

import doctest
import os
import re
import subprocess
import sys

import pytest
from conftest import ROOT

import actipm


@pytest.mark.parametrize(
    "page",
    [
        "README.md",
        "docs/python.md",
        "docs/congestion.md",
        "docs/pypsa.md",
        "docs/own-rule.md",
        "docs/working-set.md",
        "docs/portfolios.md",
        "docs/control.md",
    ],
)
def test_a_page_prints_what_it_says(page):
    blocks = re.findall(r"```pycon\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
    test = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page, page, 0)
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    failed, attempted = doctest.DocTestRunner(optionflags=flags).run(test)
    assert attempted and not failed


def test_the_package_s_docstring():
    failed, attempted = doctest.testmod(actipm)
    assert attempted and not failed


def run(script, *arguments):
    command = [sys.executable, ROOT / "crates/python" / script, *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def test_a_sweep_on_worker_processes_gives_the_answers_of_one():
    sweep = run("examples/dask_sweep.py", "--scenarios", "12")
    assert "12 scenarios in 2 other processes" in sweep
    assert float(sweep.split()[-1]) < 1e-9


def test_the_notices_are_current():
    run("tools/notices.py", "notices.txt")
    with open("notices.txt") as fresh:
        assert fresh.read() == (ROOT / "THIRD-PARTY-NOTICES.txt").read_text()


def test_the_benchmark_runs(tmp_path):
    (tmp_path / "data/modern").mkdir(parents=True)
    actipm.read(ROOT / "crates/actipm/examples/bakery.lp").write("data/modern/bakery.mps")
    run("tools/bench.py", "--data", "data", "--out", ".", "--size", "5", "--hours", "3")
    page = (tmp_path / "results/PYTHON.md").read_text()
    assert "| bakery |" in page and "| Pyomo |" in page and "| HiGHS |" in page


def test_the_working_set_benchmark_runs(tmp_path):
    data = os.environ.get("ACTIPM_DATA_DIR")
    if data is None and "CI" not in os.environ:
        pytest.skip("ACTIPM_DATA_DIR is not set")
    run("tools/working_set.py", "--data", data, "--trial")
    page = (tmp_path / "trial/results/WORKING_SET.md").read_text()
    assert "| 118x1-1 |" in page and "solve's, on: none." in page and "| HiGHS |" in page
