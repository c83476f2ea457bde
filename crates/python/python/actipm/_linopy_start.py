"""Fits a start to a linopy model, whose columns and rows go by several names."""

from __future__ import annotations

import dataclasses
import os
import warnings
from collections.abc import Iterator, Sequence
from typing import Any

from ._adapters import File
from ._errors import ActipmWarning
from ._last_iterate import LastIterate
from ._linopy_model import Compiled, Spelling
from ._prediction import Prediction
from ._result import Result
from ._solve import StartLike, start_of_point
from ._start import Start

# The name, which matches no position, of a column or row that only the start has.
_GONE = "gone"


def _read(path: File, compiled: Compiled) -> Start:
    # A file may leave names out, and the reader then fills in the model's.
    columns, rows = compiled.label_names()
    return Start.read(path, compiled.model.replace(column_names=columns, row_names=rows))


def _without_labels(names: Sequence[str]) -> list[str]:
    """`flow(north)#7` is the same column after a change has moved its label."""
    return [name.rpartition("#")[0] for name in names]


def _spellings(
    given: Spelling, source: Any, compiled: Compiled
) -> Iterator[tuple[Spelling, Spelling]]:
    """The start's names and the model's, in each way to spell them. The quickest come first."""
    yield given, compiled.label_names()
    yield given, Spelling(compiled.model.column_labels(), compiled.model.row_labels())
    if all("#" in name for name in given.columns):
        own = compiled.coordinate_names(source)
        yield Spelling(*map(_without_labels, given)), Spelling(*map(_without_labels, own))
    named = compiled.named(source)
    yield given, Spelling(named.column_labels(), named.row_labels())


def _matched(start: Start, source: Any, compiled: Compiled) -> Start:
    """The start under the names that the solved model, which has none, gives its positions."""
    if start.column_names is None or start.row_names is None:
        return dataclasses.replace(start, column_names=None, row_names=None)
    given = Spelling(start.column_names, start.row_names)
    positions = Spelling(compiled.model.column_labels(), compiled.model.row_labels())
    for theirs, ours in _spellings(given, source, compiled):
        tables = [dict(zip(*pair, strict=True)) for pair in zip(ours, positions, strict=True)]
        parts = list(zip(theirs, tables, strict=True))
        known = sum(name in table for names, table in parts for name in names)
        # With less than half, the solver would not use the start.
        if 2 * known >= sum(map(len, positions)):
            columns, rows = (tuple(table.get(it, _GONE) for it in names) for names, table in parts)
            return dataclasses.replace(start, column_names=columns, row_names=rows)
    # The windows of a rolling horizon have other snapshots, but one shape.
    if list(map(len, given)) == list(map(len, positions)):
        return dataclasses.replace(start, column_names=None, row_names=None)
    return start


def fitted(start: StartLike, source: Any, compiled: Compiled) -> StartLike:
    if isinstance(start, str | os.PathLike):
        start = _read(start, compiled)
    elif isinstance(start, Result):
        start = start.start or start
    elif isinstance(start, Prediction | LastIterate):
        start = start_of_point(start)
    return _matched(start, source, compiled) if isinstance(start, Start) else start


def from_warmstart_file(path: File, source: Any, compiled: Compiled) -> StartLike:
    """As with HiGHS, a file of no use is no error: the first solve of a series has none yet."""
    try:
        return fitted(path, source, compiled)
    except (OSError, ValueError) as error:
        message = f"warmstart_fn is not used, and the solve starts cold: {error}"
        warnings.warn(message, ActipmWarning, stacklevel=3)
        return None
