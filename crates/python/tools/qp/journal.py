"""The record of one solve, and the file that keeps each as soon as it is made."""

from __future__ import annotations

import csv
from dataclasses import astuple, dataclass, fields
from pathlib import Path
from typing import get_type_hints

from .check import Measures
from .solvers import SOLVERS, version


@dataclass(frozen=True)
class _Solve:
    file: str
    solver: str
    version: str
    status: str
    seconds: float
    iterations: int


@dataclass(frozen=True)
class Record(Measures, _Solve):
    """A solve, and the measures of its point."""


def read(path: Path) -> dict[tuple[str, str], Record]:
    """The last record of each solve, by file and solver. Those of other versions are left out."""
    types, records = get_type_hints(Record), {}
    for line in csv.DictReader(path.read_text(encoding="utf-8").splitlines()):
        if line["solver"] in SOLVERS and line["version"] == version(line["solver"]):
            record = Record(**{name: types[name](text) for name, text in line.items()})
            records[record.file, record.solver] = record
    return records


class Journal:
    """The solves that have been made."""

    def __init__(self, path: Path) -> None:
        self.path = path
        if not path.exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            self._append(tuple(field.name for field in fields(Record)))
        self.records = read(path)

    def _append(self, line: tuple[object, ...]) -> None:
        with self.path.open("a", encoding="utf-8") as file:
            csv.writer(file, lineterminator="\n").writerow(line)

    def add(self, record: Record) -> None:
        self._append(astuple(record))
        self.records[record.file, record.solver] = record
