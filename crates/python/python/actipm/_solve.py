"""Solving, once or again and again."""

from __future__ import annotations

import os
import time
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _actipm
from ._errors import ActipmWarning
from ._model import Model, checked
from ._options import Options, SolveOptions, Watch
from ._result import Result, of_native
from ._start import Start

if TYPE_CHECKING:
    from typing_extensions import Unpack

StartLike: TypeAlias = Start | Result | str | os.PathLike[str] | None
_Native: TypeAlias = Callable[[_actipm.Model, Start | None, Options, Watch], dict[str, Any]]


def _start(given: StartLike, model: Model) -> Start | None:
    if isinstance(given, Result):
        if given.duals is None:
            raise ValueError(f"start holds no optimum: it is {given!r}")
        return given.start
    if isinstance(given, str | os.PathLike):
        return Start.read(given, model)
    if given is None or isinstance(given, Start):
        return given
    raise ValueError(f"start is a {type(given).__name__}, but must be a Result, a Start or a path")


def _run(native: _Native, model: Model, start: StartLike, given: SolveOptions) -> Result:
    options, began = Options(given), time.perf_counter()
    found = native(checked(model)._native, _start(start, model), options, options.watch)
    if found["is_unrelated"]:
        message = "the start seems to be of another model, and is not used"
        warnings.warn(message, ActipmWarning, stacklevel=3)
    if found["warning"]:
        warnings.warn(found["warning"], ActipmWarning, stacklevel=3)
    return of_native(model, found, time.perf_counter() - began)


def solve(model: Model, *, start: StartLike = None, **options: Unpack[SolveOptions]) -> Result:
    """Solves to an optimal basis, or proves that there is no optimum.

    `start` is the answer to an earlier model: a `Result`, a `Start`, or the path of a solution or
    basis file. The options are those of `SolveOptions`. Every ending is a `Status` of the result,
    but Ctrl-C raises KeyboardInterrupt. Other Python threads run meanwhile.
    """
    return _run(_actipm.solve, model, start, options)


class Solver:
    """Solves one model after another, each from the last optimum.

    It also takes the last ordering of the matrix, where its pattern allows.
    """

    def __init__(self, **options: Unpack[SolveOptions]) -> None:
        Options(options)
        self.options = options
        self.start: Start | None = None
        self._native = _actipm.Solver()

    def solve(self, model: Model, **options: Unpack[SolveOptions]) -> Result:
        """As `actipm.solve`. These options replace the solver's own, for this solve."""
        result = _run(self._native.solve, model, self.start, {**self.options, **options})
        self.start = result.start or self.start
        return result

    def __getstate__(self) -> dict[str, Any]:
        return {"options": self.options, "start": self.start}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _native=_actipm.Solver())
