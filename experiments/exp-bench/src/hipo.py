"""Solves an MPS file by HiPO within a time limit, and prints the result as JSON.

Arguments: PATH TIME_LIMIT REPEATS WITHIN. It gives the fastest of up to REPEATS solves, of those
that start before WITHIN seconds have gone into solving.
"""

import json
import sys
import time
from typing import NamedTuple

import highspy

STATUSES = {
    highspy.HighsModelStatus.kOptimal: "optimal",
    highspy.HighsModelStatus.kInfeasible: "infeasible",
    highspy.HighsModelStatus.kUnbounded: "unbounded",
    highspy.HighsModelStatus.kTimeLimit: "time_limit",
}


class Solve(NamedTuple):
    status: str
    objective: float
    seconds: float
    iterations: int


def solve(path: str, time_limit: float) -> Solve:
    highs = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
    # A refused option would leave another solver to run in HiPO's name.
    statuses = [
        highs.setOptionValue("output_flag", False),
        highs.setOptionValue("threads", 1),
        highs.setOptionValue("solver", "hipo"),
        highs.readModel(path),
        highs.setOptionValue("time_limit", time_limit),
    ]
    if highspy.HighsStatus.kError in statuses:
        sys.exit("HiGHS refused an option or the model")
    started = time.perf_counter()
    highs.run()
    seconds = time.perf_counter() - started
    status, info = STATUSES.get(highs.getModelStatus(), "failed"), highs.getInfo()
    objective = info.objective_function_value if status == "optimal" else 0.0
    return Solve(status, objective, seconds, max(info.ipm_iteration_count, 0))


def main(path: str, time_limit: float, repeats: int, within: float) -> None:
    solves = [solve(path, time_limit)]
    while len(solves) < repeats and sum(it.seconds for it in solves) < within:
        solves.append(solve(path, time_limit))
    alike = [it for it in solves if it.status == solves[0].status]
    print(json.dumps(min(alike, key=lambda it: it.seconds)))


main(sys.argv[1], float(sys.argv[2]), int(sys.argv[3]), float(sys.argv[4]))
