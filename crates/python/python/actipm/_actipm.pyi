import os
from typing import Any, final

import numpy as np
from numpy.typing import NDArray

from ._arrays import Codes, Reals
from ._options import Options, Watch
from ._start import Start

_Path = str | os.PathLike[str]
_Ends = tuple[Reals, Reals]

VERSION: str

@final
class Model:
    def __new__(
        cls,
        objective: tuple[Reals, float, bool],
        matrix: tuple[NDArray[np.uintp], NDArray[np.uintp], Reals],
        column_bounds: _Ends,
        row_bounds: _Ends,
        names: tuple[str, tuple[str, ...], tuple[str, ...]],
        /,
    ) -> Model: ...
    def write_mps(self, path: _Path) -> None: ...
    def write_lp(self, path: _Path) -> None: ...

@final
class Solver:
    def solve(
        self, model: Model, start: Start | None, settings: Options, watch: Watch
    ) -> dict[str, Any]: ...

def read(path: _Path) -> dict[str, Any]: ...
def read_start(path: _Path, model: Model) -> dict[str, Any]: ...
def solve(model: Model, start: Start | None, settings: Options, watch: Watch) -> dict[str, Any]: ...
def predict(
    model: Model, method: str, iteration: int | None, strict: bool, watch: Watch
) -> dict[str, Any]: ...
def ranging(model: Model, basis: tuple[Codes, Codes], watch: Watch) -> list[_Ends]: ...
def explain(
    model: Model, dual_ray: Reals | None, primal_ray: _Ends | None, watch: Watch
) -> tuple[list[tuple[str, int, str]], bool]: ...
def families(names: list[str]) -> list[str]: ...
def command(words: list[str]) -> None: ...
