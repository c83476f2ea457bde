"""Solves an MPS file by HiPO within a time limit, and prints the result as JSON."""

import json
import sys
import time

import highspy

STATUSES = {
    highspy.HighsModelStatus.kOptimal: "optimal",
    highspy.HighsModelStatus.kInfeasible: "infeasible",
    highspy.HighsModelStatus.kUnbounded: "unbounded",
    highspy.HighsModelStatus.kTimeLimit: "time_limit",
}


def main(path: str, time_limit: float) -> None:
    highs = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
    # A refused option would leave another solver to run in HiPO's name.
    statuses = [
        highs.setOptionValue("output_flag", False),
        highs.setOptionValue("threads", 1),
        highs.setOptionValue("solver", "hipo"),
        highs.setOptionValue("time_limit", time_limit),
        highs.readModel(path),
    ]
    if highspy.HighsStatus.kError in statuses:
        sys.exit("HiGHS refused an option or the model")
    started = time.perf_counter()
    highs.run()
    seconds = time.perf_counter() - started
    status, info = STATUSES.get(highs.getModelStatus(), "failed"), highs.getInfo()
    objective = info.objective_function_value if status == "optimal" else 0.0
    print(json.dumps([status, objective, seconds, max(info.ipm_iteration_count, 0)]))


main(sys.argv[1], float(sys.argv[2]))
