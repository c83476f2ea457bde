"""Times the working-set route, and writes results/WORKING_SET.md."""

import argparse
import logging
import os
import platform
import re
import subprocess
import sys
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from output import write, write_csv
from screening import network, page
from screening.solves import HIGHS, Solve, Way, measure

# Seconds for a solve of a grid, and of any other model.
GRID_LIMIT, LIMIT = 300.0, 10.0
OURS = (Way.DEFAULT, Way.VIOLATIONS, Way.NO_PREDICTION)


@dataclass(frozen=True)
class Grid:
    buses: int
    hours: int
    seed: int = 1
    is_quadratic: bool = False

    def case(self, data: Path) -> Path:
        return next((data / "secure").glob(f"case{self.buses}_*"))

    def written(self, data: Path, models: Path) -> Path:
        """Its MPS file, which is kept for the next run."""
        path = models / f"{self.buses}x{self.hours}{'q' * self.is_quadratic}-{self.seed}.mps"
        if not path.exists():
            models.mkdir(parents=True, exist_ok=True)
            draft = path.with_name(f"draft-{path.name}")
            words = [data / "secure/write", self.case(data), self.hours, draft, self.seed]
            words += ["quadratic"] * self.is_quadratic
            subprocess.run([sys.executable, *map(str, words)], check=True, capture_output=True)
            draft.replace(path)
        return path


GRIDS = {
    "secure": (Grid(118, 12), Grid(118, 12, is_quadratic=True), Grid(300, 4), Grid(500, 4)),
    "secure-held-out": (Grid(1354, 1), Grid(300, 2, seed=2)),
    "growth": tuple(Grid(118, hours) for hours in (1, 3, 6, 12)),
}
# For a trial of this program.
SMALL_GRIDS = {"secure": (Grid(118, 1),), "growth": (Grid(118, 1),)}


def solves(data: Path, models: Path, is_trial: bool) -> Iterator[Solve]:
    for group, grids in (SMALL_GRIDS if is_trial else GRIDS).items():
        ways = tuple(page.LABELS) if group == "growth" else (*OURS, Way.LOOP)
        for grid in grids:
            yield from measure(group, grid.written(data, models), ways, GRID_LIMIT)
    for place, path in enumerate(sorted((data / "wide").iterdir())[: 2 if is_trial else None]):
        yield from measure("wide-held-out" if place % 4 == 1 else "wide", path, OURS, LIMIT)
    for pattern in () if is_trial else ("robot_sch*", "graphdraw*"):
        for path in (data / "slow").glob(pattern):
            yield from measure("slow", path, (Way.DEFAULT, *HIGHS), LIMIT)


def processor() -> str:
    details = Path("/proc/cpuinfo")
    name = re.search("model name.*: (.*)", details.read_text() if details.exists() else "")
    return name[1] if name else platform.machine()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, default=os.environ.get("ACTIPM_DATA_DIR"))
    parser.add_argument(
        "--out", type=Path, default=Path(), help="write OUT/results and OUT/figures"
    )
    parser.add_argument("--models", type=Path, default=Path("target/secure"), help="keep the grids")
    parser.add_argument("--trial", action="store_true", help="a few small models, to OUT/trial")
    arguments = parser.parse_args()
    data, hours = arguments.data, 1 if arguments.trial else 24
    if data is None or not all((data / it).is_dir() for it in ("secure", "wide", "slow")):
        parser.error("--data or ACTIPM_DATA_DIR must name a folder with secure/, wide/ and slow/")
    # Idle threads of NumPy's BLAS would count as processor time.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    warnings.simplefilter("ignore")
    logging.disable(logging.WARNING)
    found = list(solves(data, arguments.models, arguments.trial))
    out, case = arguments.out / ("trial" * arguments.trial), Grid(118, hours).case(data)
    write_csv(out / "results/working_set.csv", found)
    page.draw(found, out / "figures/working_set")
    dispatches = network.compare(case, hours)
    write(out / "results/WORKING_SET.md", page.text(found, dispatches, hours, processor()))


if __name__ == "__main__":
    main()
