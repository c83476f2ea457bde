"""Solving, once or again and again."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _actipm
from ._errors import ActipmWarning, NotConvexError
from ._last_iterate import LastIterate
from ._log import Closing, closed_if_refused
from ._model import Model, checked, differs_only_in_vectors
from ._options import Options, SolveOptions, checked_options
from ._plain import Answer, of_plain
from ._prediction import Prediction
from ._result import Result, Status, of_native
from ._start import Start

if TYPE_CHECKING:
    from typing_extensions import Unpack

StartLike: TypeAlias = Start | Result | Prediction | LastIterate | str | os.PathLike[str] | None
# Rewrites a message of the solver's, which may name rows and columns.
Reword: TypeAlias = Callable[[str], str]


def start_of_point(given: Prediction | LastIterate) -> Start:
    last = given.last_iterate if isinstance(given, Prediction) else given
    if last is None:
        raise ValueError(f"start holds no last iterate: it is {given!r}")
    return last.start


def _start(given: StartLike, model: Model) -> Start | None:
    if isinstance(given, Result):
        if (start := given.start) is None:
            raise ValueError(f"start holds no optimum, and no last iterate: it is {given!r}")
        return start
    if isinstance(given, Prediction | LastIterate):
        return start_of_point(given)
    if isinstance(given, str | os.PathLike):
        return Start.read(given, model)
    if given is None or isinstance(given, Start):
        return given
    raise ValueError(f"start is a {type(given).__name__}, but must be a Result, a Start or a path")


def _result(model: Model, options: Options, native: Callable[[], Answer], reword: Reword) -> Result:
    with Closing(options.watch.log or False) as log:
        try:
            found = native()
        except NotConvexError as error:
            raise NotConvexError(reword(str(error))) from None
        if isinstance(found, tuple):
            result = of_plain(model, log.seconds(), *found)
            log.close("optimal", result.objective)
            return result
        result = of_native(model, found, log.seconds())
        if result.last_iterate is not None:
            log.last_iterate_objective = result.last_iterate.objective
        if "exception" in found:
            if isinstance(found["exception"], KeyboardInterrupt | SystemExit):
                vars(found["exception"])["result"] = result
            raise found.pop("exception")
        log.close(found["status"], result.objective)
    if found["is_unrelated"]:
        _warn("the start seems to be of another model, and is not used")
    for warning in found["warnings"]:
        _warn(reword(warning))
    is_inexact = result.status is Status.OPTIMAL and not result.is_exact
    if is_inexact and model.Q is not None and options.crossover and not found["is_in_doubt"]:
        _warn(
            "no exact active set was found; the answer is an interior point within the tolerances"
        )
    return result


def _warn(message: str) -> None:
    warnings.warn(message, ActipmWarning, stacklevel=5)


def solve_once(
    model: Model, start: StartLike, given: SolveOptions, reword: Reword = str, call: str = "solve"
) -> Result:
    options = checked_options(given, call)

    def native() -> Answer:
        return _actipm.solve(checked(model)._native, _start(start, model), options, options.watch)

    return _result(model, options, native, reword)


def solve(model: Model, *, start: StartLike = None, **options: Unpack[SolveOptions]) -> Result:
    """Solves to an optimal basis, or for a QP to an exact active set, or proves there is none.

    `start` is the answer to an earlier model: a `Result`, a `Start`, or the path of a solution or
    basis file. From a stopped solve's `Result`, or a `Prediction`, the solve goes on. The options
    are those of `SolveOptions`. Every ending is a `Status` of the result, but Ctrl-C raises
    KeyboardInterrupt, with the result as its attribute `result`. Other Python threads run
    meanwhile. A Q that is not convex raises `NotConvexError`.
    """
    return solve_once(model, start, options)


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
        if start is not self.start or not (start is None or isinstance(start, Start)):
            native.set_start(_start(start, model))
        self.model, self.start = model, start


class Solver:
    """Solves one model after another, each from the last optimum, or from where it was stopped.

    While only costs and bounds change, and rows and columns are added at the end, the simplex
    method goes on with its factors. That is quickest for a model made from the last one by
    `replace`, `with_rows` or `with_columns`. A quadratic program goes on from the last active set,
    and a small or dense one with its factors too.
    """

    def __init__(self, **options: Unpack[SolveOptions]) -> None:
        Options(options, "Solver")
        self.options = options
        self.start: Start | None = None

    def solve(self, model: Model, **options: Unpack[SolveOptions]) -> Result:
        """As `actipm.solve`. These options replace the solver's own, for this solve."""
        return self._solve(model, options)

    def _solve(self, model: Model, given: SolveOptions, reword: Reword = str) -> Result:
        options = checked_options({**self.options, **given})
        if not isinstance(model, Model):
            with closed_if_refused(options.watch.log or False):
                checked(model)
        # It is taken out for the solve, so that another thread, or a callback, need not wait.
        kept: _Kept = vars(self).pop("_kept", None) or _Kept(model)

        def native() -> Answer:
            kept.follow(model, self.start)
            return kept.native.solve(options, options.watch)

        try:
            result = _result(model, options, native, reword)
        except (KeyboardInterrupt, SystemExit) as error:
            if isinstance(stopped := getattr(error, "result", None), Result):
                self.start = stopped.start or self.start
            raise
        if (start := result.start) is not None:
            self.start = kept.start = start
        vars(self)["_kept"] = kept
        return result

    def __getstate__(self) -> dict[str, Any]:
        return {"options": self.options, "start": self.start}
