"""Writing a benchmark's results."""

import csv
import io
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any


def write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.new")
    draft.write_text(text, encoding="utf-8")
    draft.replace(path)


def write_csv(path: Path, records: Sequence[Any]) -> None:
    """One line for each of these dataclasses."""
    table = io.StringIO()
    writer = csv.DictWriter(table, list(asdict(records[0])), lineterminator="\n")
    writer.writeheader()
    writer.writerows(map(asdict, records))
    write(path, table.getvalue())
