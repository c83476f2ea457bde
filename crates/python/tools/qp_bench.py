"""Races actipm with PIQP, Clarabel and HiPO on quadratic programs, and writes results/QP.md.

A solve that the journal has, by the same release of a peer or the same build of actipm, is not
made again. So a run resumes, and after a change only actipm runs.
"""

import argparse
import os
import warnings
from dataclasses import asdict
from pathlib import Path

from output import write, write_csv
from qp import listing, process
from qp.check import measure
from qp.journal import Journal, Record
from qp.page import Race, page
from qp.problem import Problem
from qp.solvers import SOLVERS, version

ROOT = Path(__file__).parents[3]


def run(data: Path, file: str, solvers: list[str], journal: Journal) -> None:
    problem = Problem.read(data / file)
    for solver in solvers:
        answer, seconds = process.solve(solver, problem)
        solve = (file, solver, version(solver), answer.status, seconds, answer.iterations)
        record = Record(*solve, **asdict(measure(problem, answer.point)))
        journal.add(record)
        accuracy = f"{record.relative:.0e} relative, {record.loose_bounds} loose"
        print(f"{file} {solver}: {record.status}, {seconds:.4f} s, {accuracy}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add, some = parser.add_argument, ", ".join(SOLVERS)
    add("--data", type=Path, default=os.environ.get("ACTIPM_DATA_DIR"), help="it holds the QPs")
    add("--out", type=Path, default=ROOT, help="the folder of results/")
    add("--journal", type=Path, default=ROOT / "target/qp-journal.csv")
    add("--solvers", nargs="+", choices=SOLVERS, default=SOLVERS, metavar="SOLVER", help=some)
    add("--again", action="store_true", help="repeat these solvers' solves that the journal has")
    add("--match", nargs="+", metavar="TEXT", help="only such files, into results/partial")
    arguments = parser.parse_args()
    if arguments.data is None or not arguments.data.is_dir():
        parser.error("--data or ACTIPM_DATA_DIR must name the folder that holds the QPs")
    problems = listing.read(arguments.data, ROOT / "crates/testdata/data/problems.csv")
    problems = [it for it in problems if any(text in it.file for text in arguments.match or [""])]
    if not problems:
        parser.error("no problem is left to solve")
    warnings.simplefilter("ignore")
    journal = Journal(arguments.journal)
    known = journal.records
    for file in (it.file for it in problems):
        if due := [it for it in arguments.solvers if arguments.again or (file, it) not in known]:
            run(arguments.data, file, due, journal)
    if lacking := [it for it in SOLVERS if any((one.file, it) not in known for one in problems)]:
        print(f"The page is not written: the journal lacks solves of {', '.join(lacking)}.")
        return
    races = [Race(one, {it: known[one.file, it] for it in SOLVERS}) for one in problems]
    folder = arguments.out / ("results/partial" if arguments.match else "results")
    write_csv(folder / "qp.csv", [record for it in races for record in it.records.values()])
    write(folder / "QP.md", page(races))


if __name__ == "__main__":
    main()
