"""What results/QP.md says of the closed loops."""

from __future__ import annotations

import statistics
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from .listing import is_held_out
from .loops import LOOPS, STEPS
from .stepping import LONG, RUNS, LoopRecord

HEAD = (
    *("loop", "actipm, µs", "PIQP", "OSQP", "DAQP"),
    *("over PIQP", "over DAQP", "worst step, µs", "over PIQP's", "steps failed"),
)
METHOD = (
    f"A loop has {STEPS} steps, which are the same for every solver. `condensed` and `sparse` "
    "steer a chain of masses under limits on force and speed, with its states eliminated or kept; "
    "`backtest` is a long-only portfolio. Each solver is set up once, in the first step, and then "
    "gets only the vectors that change: actipm by `replace` and a `Solver`, the others by "
    "`update`. OSQP and DAQP start warm. "
    "PIQP counts with its dense back end on a dense loop, and otherwise "
    "with the faster of its sparse and its multistage one. A step's time is wall time from Python: "
    f"the least of {RUNS} runs, or of fewer once they have taken {LONG:g} s."
)


@dataclass(frozen=True)
class _Race:
    name: str
    records: list[LoopRecord]

    def _of(self, package: str) -> list[LoopRecord]:
        return [it for it in self.records if it.solver.split("-")[0] == package]

    def median(self, package: str) -> float:
        return min(it.median_seconds for it in self._of(package))

    def worst(self, package: str) -> float:
        return min(it.worst_seconds for it in self._of(package))

    def over(self, package: str) -> float:
        return self.median("actipm") / self.median(package)

    @property
    def worst_over_piqp(self) -> float:
        return self.worst("actipm") / self.worst("piqp")

    @property
    def is_held_out(self) -> bool:
        return is_held_out(list(LOOPS).index(self.name))


def _races(records: list[LoopRecord]) -> list[_Race]:
    names = dict.fromkeys(it.loop for it in records)
    return [_Race(name, [it for it in records if it.loop == name]) for name in names]


def _summary(ratios: list[float]) -> str:
    if not ratios:
        return "—"
    return f"{statistics.geometric_mean(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})"


def targets(records: list[LoopRecord]) -> Iterator[Sequence[str]]:
    """Over all loops, those for tuning, and those held out."""
    races = _races(records)
    parts = [races, *([it for it in races if it.is_held_out == held] for held in (False, True))]
    medians = (_summary([it.over("piqp") for it in part]) for part in parts)
    yield "closed loops, median step over PIQP's", *medians, "≤ 0.5 on each"
    dense = ([it for it in part if not it.name.startswith("sparse")] for part in parts)
    medians = (_summary([it.over("daqp") for it in part]) for part in dense)
    yield "dense loops, median step over DAQP's", *medians, "≤ 2"
    worsts = (_summary([it.worst_over_piqp for it in part]) for part in parts)
    yield "closed loops, worst step over PIQP's", *worsts, "≤ 1.5"


def lines(records: list[LoopRecord]) -> Iterator[Sequence[str]]:
    for race in _races(records):
        failed = [f"{it.solver} {it.failures}" for it in race.records if it.failures]
        yield (
            race.name + (" (held out)" if race.is_held_out else ""),
            *(f"{1e6 * race.median(it):.0f}" for it in ("actipm", "piqp", "osqp", "daqp")),
            *(f"{race.over(it):.2f}" for it in ("piqp", "daqp")),
            f"{1e6 * race.worst('actipm'):.0f}",
            f"{race.worst_over_piqp:.2f}",
            ", ".join(failed) or "none",
        )
