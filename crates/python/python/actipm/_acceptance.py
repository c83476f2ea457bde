"""When an adapter passes a stopped solve's last iterate on to its tool."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal, TypeAlias, get_args

from ._highs_options import VIOLATION_PER_TOLERANCE
from ._last_iterate import LastIterate
from ._options import DEFAULT_TOLERANCE
from ._result import Result, Status

UseLastIterate: TypeAlias = Literal["feasible", "always", "never"]
OPTION = "use_last_iterate"


class Acceptance:
    """The checked option `use_last_iterate`, with the `SolveOptions` that say what is feasible."""

    def __init__(self, use: object, options: Mapping[str, Any]) -> None:
        if not isinstance(use, str) or use not in get_args(UseLastIterate):
            raise ValueError(f'{OPTION} is {use!r}, but must be "feasible", "always" or "never"')
        self._use, self._options = use, options

    @classmethod
    def taken_from(cls, options: dict[str, Any]) -> Acceptance:
        """Removes the option, which `solve` does not take."""
        return cls(options.pop(OPTION, "feasible"), options)

    def is_feasible(self, last: LastIterate) -> bool:
        tolerance = float(self._options.get("feasibility_tolerance", DEFAULT_TOLERANCE))
        return last.primal_violation <= VIOLATION_PER_TOLERANCE * tolerance

    def point(self, result: Result) -> Result | LastIterate | None:
        """What has the values for the tool: the optimum, or a last iterate that is accepted."""
        if result.status is Status.OPTIMAL:
            return result
        last = result.last_iterate
        if last is None or self._use == "never":
            return None
        return last if self._use == "always" or self.is_feasible(last) else None
