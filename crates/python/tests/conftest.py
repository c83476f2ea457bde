import os
from pathlib import Path

import matplotlib
import numpy as np
import pytest
import scipy.sparse

import actipm

matplotlib.use("Agg")
ROOT = Path(__file__).parents[3]
BAKERY = ROOT / "crates/actipm/examples/bakery.lp"


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def data():
    folder = os.environ.get("ACTIPM_DATA_DIR")
    if not folder:
        assert "CI" not in os.environ, "CI must set ACTIPM_DATA_DIR"
        pytest.skip("needs ACTIPM_DATA_DIR")
    return Path(folder)


def random_lp(seed, rows, columns, per_column=4):
    """Minimise over A x ≥ b and 0 ≤ x ≤ 10. It has one optimum."""
    rng = np.random.default_rng(seed)
    where = rng.integers(rows, size=columns * per_column), np.arange(columns).repeat(per_column)
    A = scipy.sparse.coo_array((rng.normal(size=columns * per_column), where), (rows, columns))
    sides = A @ rng.random(columns) - rng.random(rows)
    return actipm.Model(rng.normal(size=columns), A, sides, upper=10)
