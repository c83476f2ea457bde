"""results/WORKING_SET.md, and its figure."""

import math
import statistics
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from .network import Comparison
from .solves import HIGHS, REPEATS, SHORT, Solve, Way

# Added to both times of a ratio on `wide`.
SHIFT = 0.05
LABELS = {
    Way.HIGHS_SIMPLEX: "HiGHS's dual simplex, its default",
    Way.NO_PREDICTION: "actipm, without the prediction",
    Way.DEFAULT: "actipm",
}

# The solves of one model.
Solves = dict[Way, Solve]


def by_model(solves: Iterable[Solve], *groups: str) -> list[Solves]:
    models: dict[tuple[str, str], Solves] = {}
    for solve in solves:
        if solve.group in groups:
            models.setdefault((solve.group, solve.model), {})[solve.way] = solve
    return list(models.values())


def table(header: str, rows: Iterable[Sequence[object]]) -> str:
    lines = [header, " | ".join(["---"] + ["--:"] * header.count("|"))]
    lines += [" | ".join(map(str, row)) for row in rows]
    return "".join(f"| {line} |\n" for line in lines)


def seconds(solve: Solve) -> str:
    return f"{'over ' if solve.objective is None else ''}{solve.seconds:.2f}"


def ratio(model: Solves, way: Way, over: Way, shift: float = 0) -> float:
    return (model[way].seconds + shift) / (model[over].seconds + shift)


def disagreeing(model: Solves) -> bool:
    ours = model[Way.DEFAULT].objective
    found = [it.objective for it in model.values() if it.objective is not None]
    return ours is None or not all(
        math.isclose(it, ours, rel_tol=1e-6, abs_tol=1e-6) for it in found
    )


def secure(solves: Sequence[Solve]) -> str:
    def row(model: Solves) -> list[object]:
        ours = model[Way.DEFAULT]
        times = (seconds(model[way]) for way in (Way.DEFAULT, Way.LOOP, Way.NO_PREDICTION))
        ratios = (f"{ratio(model, Way.DEFAULT, way):.2g}" for way in (Way.LOOP, Way.NO_PREDICTION))
        peak = "" if ours.peak_over_read is None else f"{ours.peak_over_read:.2f}"
        name = ours.model + (", held out" if ours.group == "secure-held-out" else "")
        return [name, f"{ours.rows:,}", ours.rounds, *times, *ratios, peak]

    header = "model | rows | rounds | actipm | the loop | no prediction"
    header += " | over the loop | over no prediction | peak memory over reading"
    return table(header, map(row, by_model(solves, "secure", "secure-held-out")))


def wide(solves: Sequence[Solve]) -> str:
    def row(name: str, models: Sequence[Solves]) -> list[object]:
        ratios = [ratio(it, Way.DEFAULT, Way.NO_PREDICTION, SHIFT) for it in models]
        worst, over = models[int(np.argmax(ratios))], sum(it > 1.3 for it in ratios)
        mean = statistics.geometric_mean(ratios)
        return [
            name,
            len(models),
            f"{mean:.2f}",
            f"{max(ratios):.2f}, `{worst[Way.DEFAULT].model}`",
            over,
        ]

    models = by_model(solves, "wide", "wide-held-out")
    parts = {
        "all": models,
        "held out": by_model(solves, "wide-held-out"),
        "those that try the route": [it for it in models if it[Way.DEFAULT].rounds],
        "the others": [it for it in models if not it[Way.DEFAULT].rounds],
    }
    header = "models | number | over no prediction | worst | over 1.3"
    return table(header, (row(name, part) for name, part in parts.items() if part))


def credit(solves: Sequence[Solve]) -> str:
    def row(name: str, groups: Sequence[str]) -> list[object]:
        models = [it for it in by_model(solves, *groups) if Way.VIOLATIONS in it]

        def mean(way: Way, over: Way) -> str:
            ratios = [ratio(it, way, over, SHIFT) for it in models]
            return f"{statistics.geometric_mean(ratios):.2g}" if ratios else "none"

        stopped = sum(it[Way.VIOLATIONS].objective is None for it in models)
        pairs = ((Way.VIOLATIONS, Way.NO_PREDICTION), (Way.DEFAULT, Way.VIOLATIONS))
        return [f"`{name}`", len(models), stopped, *(mean(*pair) for pair in pairs)]

    header = (
        "set | models | stopped | violations alone, over no prediction | the default, over that"
    )
    return table(header, (row(it, (it, f"{it}-held-out")) for it in ("secure", "wide")))


def slow(solves: Sequence[Solve]) -> str:
    def row(model: Solves) -> list[object]:
        ours, best = model[Way.DEFAULT], min(HIGHS, key=lambda way: model[way].seconds)
        over = f"{ratio(model, Way.DEFAULT, best):.2g}"
        return [f"`{ours.model}`", seconds(ours), seconds(model[best]), over]

    return table("model | actipm | HiGHS's best | ratio", map(row, by_model(solves, "slow")))


def network(both: Comparison) -> str:
    ours, theirs = both.ours, both.theirs
    equal = np.isclose(ours.prices, theirs.prices, rtol=1e-6, atol=1e-6)
    rows = (
        [name, f"{it.solver_seconds:.2f}", f"{it.whole_seconds:.1f}", f"{it.objective:.10g}"]
        for name, it in (("actipm", ours), ("HiGHS", theirs))
    )
    return f"""{table("solver | its own seconds | the whole call | objective", rows)}
It has {ours.rows:,} rows. Of the {equal.size:,} prices, {equal.sum():,} agree to 10⁻⁶. \
Where they differ most, actipm has {both.prices[0]:.2f} and HiGHS {both.prices[1]:.2f}.
There a little less load saves {both.slopes[0]:.2f} a MW and a little more costs \
{both.slopes[1]:.2f}, and any price between those two is right.
"""


def draw(solves: Sequence[Solve], stem: Path) -> None:
    figure = Figure((6.4, 4), layout="constrained")
    axes = figure.subplots()
    for (way, label), marker in zip(LABELS.items(), "s^o", strict=True):
        points = [it[way] for it in by_model(solves, "growth")]
        rows, times = [it.rows for it in points], [it.seconds for it in points]
        axes.loglog(rows, times, marker=marker, label=label)
    axes.set(xlabel="rows", ylabel="seconds", title="A 118-bus grid that survives any line's loss")
    axes.grid(alpha=0.3)
    axes.legend()
    stem.parent.mkdir(parents=True, exist_ok=True)
    draft = stem.with_name(f".{stem.name}.png")
    figure.savefig(draft, dpi=130, metadata={"Software": None})
    draft.replace(stem.with_suffix(".png"))


def text(solves: Sequence[Solve], dispatches: Comparison, hours: int, machine: str) -> str:
    models = by_model(solves, *{it.group for it in solves})
    wrong = [f"`{it[Way.DEFAULT].model}`" for it in models if disagreeing(it)]
    return f"""# The working set

`make bench-working-set` writes this page and [working_set.csv](working_set.csv). \
[The manual](../docs/working-set.md) explains the route.
Times are processor seconds on one thread, from Python and without reading, on {machine}.
A solve of under {SHORT:g} s counts with the fastest of {REPEATS}. The *held-out* models were \
set aside before tuning.
They are not quite blind: their times were seen before the last changes to when the route \
gives way, and to its passes over the matrix. [BENCH.md](BENCH.md) has a blind set.

Of {len(models)} models, actipm's default has no optimum, or another than some other solve's, on: \
{", ".join(wrong) or "none"}.

## Grids that must survive the loss of any line

A name gives the buses, the hours and the seed, with q for quadratic costs. *The loop* begins \
with the equations alone.
It adds the most violated rows, up to a quarter of the number of columns, to a Python `Solver` \
until none is left. Memory is counted beyond that of the idle process.

{secure(solves)}
![Time against the number of rows](../figures/working_set.png)

## PyPSA

This is `optimize_security_constrained` on 118 buses for {hours} hours. The whole call includes \
building the model.

{network(dispatches)}
## Relaxed integer programs

These are geometric means on `wide`, with {1000 * SHIFT:g} ms added to both times. On the models \
that do not try the route, the gain is the IPM's predictor's alone.

{wide(solves)}
HiGHS's best is the fastest of its dual simplex, IPX and HiPO.

{slow(solves)}
## What violations gain, and what the rest adds

*Violations alone* is `--method working-set --no-prediction`, on the models where the default \
tries the route: rounds with no budget, and no use of the IPM's predictor.
A solve that is stopped counts with its time until then, and both times have \
{1000 * SHIFT:g} ms added. \
The default adds the predictor and the \
budget. On `secure` the budget is never reached, so there the last column is the predictor's.

{credit(solves)}"""
