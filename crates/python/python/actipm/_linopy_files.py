"""The files that linopy's `solve` may ask a solver for."""

from __future__ import annotations

import os
from pathlib import Path

import pandas as pd

from ._adapters import File
from ._result import Result
from ._start import Basis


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
