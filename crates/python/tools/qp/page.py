"""results/QP.md."""

from __future__ import annotations

import statistics
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from . import loop_tables
from .check import ACCURATE
from .journal import Record
from .listing import OBJECTIVE, RESIDUALS, Listed, is_held_out
from .process import LEAST_LIMIT, REPEATS, SHORT, TIME_LIMIT
from .solvers import DAQP_ENTRIES, SOLVERS, version
from .stepping import LoopRecord

PEERS = {"piqp": "PIQP", "clarabel": "Clarabel", "hipo": "HiPO", "daqp": "DAQP", "osqp": "OSQP"}
MAROS, MODERN, CONTROL = "maros-meszaros", "modern-qp", "control"
SHIFT = 0.01
LOSSES_SHOWN = 10
Test = Callable[[Record], bool]
TESTS: dict[str, Test] = {
    "residuals and gap within 10⁻⁹, relative": lambda it: it.relative <= ACCURATE,
    "residuals and gap within 10⁻⁹, absolute": lambda it: it.absolute <= ACCURATE,
    "an exact active set": lambda it: it.is_exact,
}


@dataclass(frozen=True)
class Race:
    """One problem, and each solver's record on it."""

    listed: Listed
    records: dict[str, Record]

    def is_right(self, solver: str) -> bool:
        return self.listed.is_right(self.records[solver])

    def charged(self, solver: str) -> float:
        return self.records[solver].seconds if self.is_right(solver) else TIME_LIMIT

    @property
    def fastest_peer(self) -> str | None:
        return min(
            filter(self.is_right, PEERS.keys() & self.records), key=self.charged, default=None
        )


def _table(head: Sequence[str], lines: Iterable[Sequence[object]]) -> str:
    rule = ["---", *["--:"] * (len(head) - 1)]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in (head, rule, *lines))


def _mean(seconds: Iterable[float], shift: float = SHIFT) -> float:
    return statistics.geometric_mean(it + shift for it in seconds) - shift


def _ratio(pairs: list[tuple[float, float]], shift: float = SHIFT) -> str:
    means = [_mean(times, shift) for times in zip(*pairs, strict=True)]
    return f"{means[0] / means[1]:.2f}" if means else "—"


def _beside_peers(races: list[Race]) -> list[tuple[float, float]]:
    return [(it.charged("actipm"), it.charged(peer)) for it in races if (peer := it.fastest_peer)]


def _beside_plain(races: list[Race]) -> list[tuple[float, float]]:
    return [(it.charged("actipm"), it.charged("actipm-no-prediction")) for it in races]


def _passed(races: list[Race], test: Test, *solvers: str) -> int:
    return sum(any(test(it.records[one]) for one in solvers if one in SOLVERS) for it in races)


def _share(count: int, races: list[Race]) -> str:
    return f"{count / len(races):.0%} ({count} of {len(races)})" if races else "—"


def _solved(races: list[Race], solver: str) -> str:
    return f"{sum(it.is_right(solver) for it in races)} of {len(races)}"


def _headlines(maros: list[Race], modern: list[Race]) -> Iterator[Sequence[str]]:
    for (title, test), target in zip(TESTS.items(), ("97%", "85%", "90%"), strict=True):
        counts = {it: _passed(maros, test, it, f"{it}-tight") for it in PEERS}
        best = max(counts, key=counts.__getitem__)
        peer = f"{_share(counts[best], maros)}, {PEERS[best]}"
        ours = _share(_passed(maros, test, "actipm"), maros)
        yield f"Maros–Mészáros, {title}", ours, peer, f"≥ {target}"
    wrong = sum(it.listed.has_wrong_status(it.records["actipm"]) for it in maros)
    yield "Maros–Mészáros, wrong statuses", str(wrong), "", "0"
    yield f"`{MODERN}`, solved", _solved(modern, "actipm"), "", "all"
    yield f"`{MODERN}`, time over no prediction", _ratio(_beside_plain(modern)), "", "≤ 0.8"


def _beside_piqp(races: list[Race]) -> list[tuple[float, float]]:
    return [(it.charged("actipm"), it.charged("piqp")) for it in races if it.is_right("piqp")]


def _absolute(races: list[Race]) -> str:
    return _share(_passed(races, lambda it: it.absolute <= ACCURATE, "actipm"), races)


def _targets(folders: dict[str, list[Race]]) -> Iterator[Sequence[str]]:
    """Over each whole set, its part for tuning, and its part that is held out."""

    def parts(folder: str) -> list[list[Race]]:
        races = folders.get(folder, [])
        split = ([it for k, it in enumerate(races) if is_held_out(k) == held] for held in (0, 1))
        return [races, *split]

    for title, folder, pairs, target in (
        (f"`{CONTROL}`, cold, over PIQP", CONTROL, _beside_piqp, "≤ 0.8"),
        ("Maros–Mészáros, over the fastest peer", MAROS, _beside_peers, "≤ 0.8"),
        (f"`{MODERN}`, over the fastest peer", MODERN, _beside_peers, "≤ 0.5"),
    ):
        yield title, *(_ratio(pairs(it), 0) for it in parts(folder)), target
    yield "Maros–Mészáros, within 10⁻⁹ absolute", *map(_absolute, parts(MAROS)), "≥ 85%"


def _times(folder: str, races: list[Race]) -> Sequence[object]:
    peers, plain = _beside_peers(races), _beside_plain(races)
    wins = f"{sum(ours < theirs for ours, theirs in peers)} of {len(peers)}"
    return folder, _ratio(peers), _ratio(peers, 0), wins, _ratio(plain), _ratio(plain, 0)


def _solver(solver: str, races: list[Race]) -> Sequence[object]:
    return (
        f"`{solver}`",
        _solved(races, solver),
        f"{1000 * _mean(it.charged(solver) for it in races):.1f}",
        *(_passed(races, test, solver) for test in TESTS.values()),
        sum(it.listed.has_wrong_status(it.records[solver]) for it in races),
        sum(it.listed.has_wrong_objective(it.records[solver]) for it in races),
    )


def _losses(races: list[Race]) -> list[Sequence[str]]:
    """Those by which the shifted ratio is highest."""
    lost = [
        ((ours + SHIFT) / (theirs + SHIFT), it.listed.name, ours, PEERS[peer], theirs)
        for it in races
        if (peer := it.fastest_peer)
        and (ours := it.charged("actipm")) > (theirs := it.charged(peer))
    ]
    return [
        (name, f"{ours:.4f}", peer, f"{theirs:.4f}", f"{ours / theirs:.1f}")
        for _, name, ours, peer, theirs in sorted(lost, reverse=True)[:LOSSES_SHOWN]
    ]


def _misses(races: list[Race]) -> Iterator[Sequence[str]]:
    for race in races:
        record = race.records["actipm"]
        if not (race.is_right("actipm") and record.is_exact):
            objectives = (f"{it.objective:.10g}" for it in (record, race.listed))
            loose = str(record.loose_bounds)
            yield race.listed.name, record.status, f"{record.relative:.0e}", loose, *objectives


def _method() -> list[str]:
    return [
        f"Each solve has a process of its own, one thread and {TIME_LIMIT:g} s. Its time is "
        "processor time, from arrays in the solver's own form to the answer; reading is not timed. "
        f"A solve of under {SHORT:g} s counts with the least of {REPEATS} runs. PIQP and HiPO get "
        "bounds as bounds, and PIQP's dense solver gets the dense problems.",
        "The residuals and the gap are computed outside each solver, from x and the multipliers "
        "y and z, whatever its status. The absolute ones are qpbenchmark's: the largest violation "
        "of a bound or a row, ‖Qx + c − Aᵀy − z‖∞, and the difference of the primal and the dual "
        "objective. The relative ones are those over max(1, ‖Ax‖∞, ‖x‖∞), over "
        "max(1, ‖Qx‖∞, ‖c‖∞, ‖Aᵀy‖∞, ‖z‖∞), and over max(1, |½xᵀQx + cᵀx|).",
        "An active set is *exact* if the relative measures are within 10⁻⁹, and no bound is "
        "*loose*: has a multiplier other than zero without being met. A column must equal its "
        "bound to the last bit, and a row to 10⁻⁹ of max(1, Σ|aᵢⱼxⱼ|).",
        "A problem is *solved* if the status is the known one, the relative measures are within "
        f"{RESIDUALS:g}, and the objective is within {OBJECTIVE:g} of the known one, relative to "
        "that or to 1. Only then does a time count. A miss is charged the time limit, but a "
        "problem that no peer solves is left out of the ratios to the fastest peer.",
        f"Times are geometric means shifted by {1000 * SHIFT:g} ms, at default settings; *plain* "
        "ones have no shift. For accuracy each peer also runs at tight settings, and the second "
        "table takes the better of its two runs on each problem. actipm has only its defaults.",
        f"DAQP and OSQP have no tight run. They are stopped after {LEAST_LIMIT:g} s, or the time "
        "of the fastest other peer if that is more, so their own lines understate them. OSQP runs "
        f"at 10⁻⁶. DAQP gets no problem whose dense matrices have over {DAQP_ENTRIES:,} entries.",
        loop_tables.METHOD,
        "Every fourth problem of each list, and every fourth loop, is held out from tuning. Most "
        f"of `{CONTROL}` is the steps of two controllers, so its two parts are much alike.",
    ]


def _reuse(reused: list[Record]) -> list[str]:
    solvers = ", ".join(f"`{it}`" for it in dict.fromkeys(it.solver for it in reused))
    sets = " and ".join(f"`{it}`" for it in dict.fromkeys(it.file.split("/")[0] for it in reused))
    note = f"The solves of {solvers} on {sets} are kept from an earlier run of the same releases."
    return [note] if reused else []


def page(races: list[Race], loops: list[LoopRecord], reused: list[Record]) -> str:
    folders = {it.listed.folder: list[Race]() for it in races}
    for race in races:
        folders[race.listed.folder].append(race)
    peers = ", ".join(f"{name} {version(it)}" for it, name in PEERS.items())
    accuracy = ("10⁻⁹ relative", "10⁻⁹ absolute", "exact", "wrong status", "wrong objective")
    each = ("solved", "time, ms", *accuracy)
    parts = [
        "# Benchmark of quadratic programs",
        f"Generated by `make bench-qp`, with {peers}. `qp.csv` has every solve, "
        "`qp_loops.csv` every loop, and "
        "[the method](#the-method) defines the terms.",
        *_reuse(reused),
        "Times are actipm's over another's, as plain geometric means, with the loops' range.",
        _table(
            ("", "all", "for tuning", "held out", "target"),
            (*loop_tables.targets(loops), *_targets(folders)),
        ),
        _table(
            ("", "actipm", "the best peer", "target"),
            _headlines(folders.get(MAROS, []), folders.get(MODERN, [])),
        ),
        "## Closed loops",
        "The median step.",
        _table(loop_tables.HEAD, loop_tables.lines(loops)),
        "## Times",
        "actipm's time over another's. Below 1 it is faster.",
        _table(
            ("set", "the fastest peer", "plain", "faster on", "no prediction", "plain"),
            (_times(*it) for it in folders.items()),
        ),
        "The worst losses, by the shifted ratio.",
        _table(("problem", "actipm, s", "peer", "its s", "plain ratio"), _losses(races)),
        "## Each solver",
        *(
            _table((folder, *each), (_solver(solver, members) for solver in SOLVERS))
            for folder, members in folders.items()
        ),
        "## Where actipm is not both right and exact",
        _table(
            ("problem", "status", "relative measure", "loose bounds", "objective", "known"),
            _misses(races),
        ),
        "## The method",
        "\n".join(f"- {it}" for it in _method()),
    ]
    return "\n\n".join(parts) + "\n"
