"""The files that linopy's `solve` may ask a solver for."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterator
from pathlib import Path
from typing import TypeAlias

import pandas as pd

from ._options import Log
from ._result import Result
from ._start import Basis

File: TypeAlias = str | os.PathLike[str]


@contextlib.contextmanager
def log_to(console: Log, path: File | None) -> Iterator[Log]:
    if not path:
        yield console
        return
    # Appended to, so that it holds every window of a rolling horizon.
    with open(path, "a", encoding="utf-8") as file:

        def log(line: str) -> None:
            print(line, file=file, flush=True)
            if callable(console):
                console(line)
            elif console:
                print(line, flush=True)

        yield log


def _write(path: File, text: str) -> None:
    draft = Path(path).with_name(f".{Path(path).name}.{os.getpid()}")
    draft.write_text(text, encoding="utf-8")
    draft.replace(path)


def write_basis(basis: Basis, path: File) -> None:
    """In the first version of HiGHS's format, which has no names."""
    lines = ["HiGHS v1", "Valid"]
    for title, codes in zip(("Columns", "Rows"), basis, strict=True):
        lines += [f"# {title} {codes.size}", " ".join(map(str, codes.tolist()))]
    _write(path, "\n".join(lines) + "\n")


def write_solution(result: Result, path: File) -> None:
    """As the command's CSV file."""
    head: list[dict[str, object]] = [{"kind": "status", "name": str(result.status)}]
    if result.objective is not None:
        head.append({"kind": "objective", "value": result.objective})
    parts = [result.to_pandas(it).reset_index().assign(kind=it) for it in ("column", "row")]
    _write(path, pd.concat([pd.DataFrame(head), *parts]).to_csv(index=False))
