"""The files that linopy's `solve` may ask a solver for."""

from __future__ import annotations

import contextlib
import os
import warnings
from pathlib import Path

import pandas as pd

from ._adapters import File
from ._errors import ActipmWarning
from ._linopy_model import Spelling
from ._result import Result
from ._start import Basis, BasisStatus


def _write(path: File, text: str) -> None:
    """A failure is only a warning, since the solve that came before it may have taken hours."""
    draft = Path(path).parent / f".{Path(path).name}.{os.getpid()}"
    try:
        draft.write_text(text, encoding="utf-8")
        draft.replace(path)
    except OSError as error:
        with contextlib.suppress(OSError):
            draft.unlink()
        message = f"{os.fspath(path)} could not be written: {error.strerror}"
        warnings.warn(message, ActipmWarning, stacklevel=4)


def marked_unfinished(path: File) -> Path:
    """Where a stopped solve's file goes, so that it replaces no finished one."""
    return Path(path).with_name(f"{Path(path).stem}.unfinished{Path(path).suffix}")


def write_basis(basis: Basis, spelling: Spelling, path: File) -> None:
    """In version 2 of HiGHS's format. HiGHS 1.16 does not start from version 1."""
    lines = ["HiGHS_basis_file v2", "Valid"]
    for title, names, codes in zip(("Columns", "Rows"), spelling, basis, strict=True):
        lines.append(f"# {title} {codes.size}")
        lines += [f"{name} {code}" for name, code in zip(names, codes.tolist(), strict=True)]
    _write(path, "\n".join(lines) + "\n")


def write_solution(result: Result, path: File) -> None:
    """As the command's CSV file."""
    head: list[dict[str, object]] = [{"kind": "status", "name": str(result.status)}]
    if result.objective is not None:
        head.append({"kind": "objective", "value": result.objective})
    parts = [result.to_pandas(it).reset_index().assign(kind=it) for it in ("column", "row")]
    if (last := result.last_iterate) is not None:
        head = [{"kind": "status", "name": "unfinished"}, {**head[0], "kind": "stopped_by"}]
        parts = [parts[0].assign(iterate=last.x), parts[1].assign(iterate=last.duals)]
        for part, codes in zip(parts, last.basis or (), strict=False):
            part["basis"] = [BasisStatus(it).name.lower() for it in codes.tolist()]
        path = marked_unfinished(path)
    _write(path, pd.concat([pd.DataFrame(head), *parts]).to_csv(index=False))
