"""The problems, their known answers, and what follows for a record."""

from __future__ import annotations

import csv
from dataclasses import dataclass
from pathlib import Path

from .journal import Record

FOLDERS = ("maros-meszaros", "modern-qp")
LISTS = ("qp.csv", "control.csv")
VERDICTS = ("optimal", "infeasible", "unbounded")
# A right answer has its relative residuals and gap, and its objective, within these. They are
# loose, so that a peer's time counts wherever a user would be content with its answer.
RESIDUALS, OBJECTIVE = 1e-6, 1e-5


def is_held_out(place: int) -> bool:
    """Every fourth member of a set, counted from 0, has no part in tuning."""
    return place % 4 == 3


@dataclass(frozen=True)
class Listed:
    file: str
    status: str
    objective: float

    @property
    def folder(self) -> str:
        return Path(self.file).parent.name

    @property
    def name(self) -> str:
        return Path(self.file).name.split(".")[0]

    def has_wrong_status(self, record: Record) -> bool:
        return record.status in VERDICTS and record.status != self.status

    def has_wrong_objective(self, record: Record) -> bool:
        is_near = abs(record.objective - self.objective) <= OBJECTIVE * max(1, abs(self.objective))
        return record.status == self.status == "optimal" and not is_near

    def is_right(self, record: Record) -> bool:
        is_near = record.relative <= RESIDUALS and not self.has_wrong_objective(record)
        return record.status == self.status and (is_near or self.status != "optimal")


def _status(listed: str) -> str:
    """An `adjusted` problem has its optimum once the rounding in its data is forgiven."""
    return "optimal" if listed == "adjusted" else listed


def _listed(path: Path) -> list[Listed]:
    lines = csv.DictReader(path.read_text(encoding="utf-8").splitlines())
    return [
        Listed(it["file"], _status(it.get("status", "optimal")), float(it["objective"] or "nan"))
        for it in lines
    ]


def read(data: Path, known: Path) -> list[Listed]:
    """What the lists in `data` have, or else the QPs of the `known` list whose files are there."""
    if lists := [data / name for name in LISTS if (data / name).is_file()]:
        return [it for path in lists for it in _listed(path)]
    return [it for it in _listed(known) if it.folder in FOLDERS and (data / it.file).is_file()]
