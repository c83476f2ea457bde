"""Where a log's lines go, and the line that closes it."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Callable
from types import TracebackType
from typing import TypeAlias

from . import _actipm, _arrays
from ._errors import NoOptimumError

Log: TypeAlias = bool | Callable[[str], object]

# The first class that an exception belongs to gives the status.
_STATUSES = {
    KeyboardInterrupt: "interrupted",
    SystemExit: "interrupted",
    TimeoutError: "time_limit",
    NoOptimumError: "no_optimum",
    ValueError: "refused",
}


def _print(line: str) -> None:
    print(line, flush=True)


def writer(log: Log) -> Callable[[str], object] | None:
    if log is False:
        return None
    return log if callable(log) else _print if _arrays.switch("log", log) else None


class Closing:
    """Writes a log's last line: when `close` is called, or else when an exception leaves the block.

    `otherwise` is the status after an exception that has none of its own.
    """

    def __init__(self, log: Log, otherwise: str = "failed") -> None:
        self._write, self._otherwise, self._began = writer(log), otherwise, time.perf_counter()
        self.last_iterate_objective: float | None = None

    def seconds(self) -> float:
        return time.perf_counter() - self._began

    def close(self, status: str, objective: float | None = None) -> None:
        write, self._write = self._write, None
        if write is not None:
            write(
                _actipm.closing_line(status, objective, self.last_iterate_objective, self.seconds())
            )

    def __enter__(self) -> Closing:
        return self

    def __exit__(
        self, kind: object, error: BaseException | None, traceback: TracebackType | None
    ) -> None:
        if error is not None:
            statuses = (status for it, status in _STATUSES.items() if isinstance(error, it))
            # The log itself may be what failed, and must not hide the first exception.
            with contextlib.suppress(Exception):
                self.close(next(statuses, self._otherwise))


def closed_if_refused(log: Log) -> Closing:
    """For the checks before a run, such as an adapter's of its tool's model."""
    return Closing(log, "refused")
