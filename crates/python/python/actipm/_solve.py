"""Solving, once or again and again."""

from __future__ import annotations

import os
import time
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _actipm
from ._errors import ActipmWarning
from ._model import Model, checked, differs_only_in_vectors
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


def _result(model: Model, found: dict[str, Any], began: float, stacklevel: int) -> Result:
    if found["is_unrelated"]:
        message = "the start seems to be of another model, and is not used"
        warnings.warn(message, ActipmWarning, stacklevel=stacklevel)
    if found["warning"]:
        warnings.warn(found["warning"], ActipmWarning, stacklevel=stacklevel)
    return of_native(model, found, time.perf_counter() - began)


def _run(native: _Native, model: Model, start: StartLike, given: SolveOptions) -> Result:
    options, began = Options(given), time.perf_counter()
    found = native(checked(model)._native, _start(start, model), options, options.watch)
    return _result(model, found, began, stacklevel=4)


def solve(model: Model, *, start: StartLike = None, **options: Unpack[SolveOptions]) -> Result:
    """Solves to an optimal basis, or proves that there is no optimum.

    `start` is the answer to an earlier model: a `Result`, a `Start`, or the path of a solution or
    basis file. The options are those of `SolveOptions`. Every ending is a `Status` of the result,
    but Ctrl-C raises KeyboardInterrupt. Other Python threads run meanwhile.
    """
    return _run(_actipm.solve, model, start, options)


class _Kept:
    """A native solver, with the model and the start that it holds."""

    def __init__(self, model: Model) -> None:
        self.native, self.model = _actipm.Solver(model._native), model
        self.start: StartLike = None

    def follow(self, model: Model, start: StartLike) -> None:
        """Passes on what has changed. A model from `replace` shares the rest with the last."""
        old, native = self.model, self.native
        if not differs_only_in_vectors(model, old):
            native.set_model(model._native)
        else:
            if model.c is not old.c:
                native.set_costs(model.c)
            if model.lower is not old.lower or model.upper is not old.upper:
                native.set_column_bounds(model.lower, model.upper)
            if model.row_lower is not old.row_lower or model.row_upper is not old.row_upper:
                native.set_row_bounds(model.row_lower, model.row_upper)
        # A file may have changed under the same path.
        if start is not self.start or not isinstance(start, Start | None):
            native.set_start(_start(start, model))
        self.model, self.start = model, start


class Solver:
    """Solves one model after another, each from the last optimum.

    While only costs and bounds change, and rows and columns are added at the end, the simplex
    method goes on with its factors. That is quickest for a model made from the last one by
    `replace`, `with_rows` or `with_columns`.
    """

    def __init__(self, **options: Unpack[SolveOptions]) -> None:
        Options(options)
        self.options = options
        self.start: Start | None = None

    def solve(self, model: Model, **options: Unpack[SolveOptions]) -> Result:
        """As `actipm.solve`. These options replace the solver's own, for this solve."""
        settings, began = Options({**self.options, **options}), time.perf_counter()
        checked(model)
        # It is taken out for the solve, so that another thread, or a callback, need not wait.
        kept: _Kept = vars(self).pop("_kept", None) or _Kept(model)
        kept.follow(model, self.start)
        result = _result(model, kept.native.solve(settings, settings.watch), began, stacklevel=3)
        if (start := result.start) is not None:
            self.start = kept.start = start
        vars(self)["_kept"] = kept
        return result

    def __getstate__(self) -> dict[str, Any]:
        return {"options": self.options, "start": self.start}
