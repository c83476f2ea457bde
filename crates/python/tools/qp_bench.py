"""Races actipm with its peers on quadratic programs and closed loops, and writes results/QP.md.

A solve that the journal has, by the same release of a peer or the same build of actipm, is not
made again. So a run resumes, and after a change only actipm runs. The loops always run.
"""

import argparse
import os
import warnings
from dataclasses import asdict
from pathlib import Path

from output import write, write_csv
from qp import journal as journals
from qp import listing, process, stepping
from qp.check import measure
from qp.journal import Journal, Record
from qp.loops import LOOPS
from qp.page import Race, page
from qp.problem import Problem
from qp.solvers import CUT_SHORT, SOLVERS, version

ROOT = Path(__file__).parents[3]


def limit(listed: listing.Listed, solver: str, journal: Journal) -> float:
    others = {it: journal.records.get((listed.file, it)) for it in SOLVERS if it not in CUT_SHORT}
    race = Race(listed, {name: it for name, it in others.items() if it is not None})
    if solver not in CUT_SHORT or race.fastest_peer is None:
        return process.TIME_LIMIT
    return max(process.LEAST_LIMIT, race.charged(race.fastest_peer))


def run(data: Path, listed: listing.Listed, solvers: list[str], journal: Journal) -> None:
    file, problem = listed.file, Problem.read(data / listed.file)
    for solver in solvers:
        answer, seconds = process.solve(solver, problem, limit(listed, solver, journal))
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
    add("--loops", nargs="*", choices=LOOPS, default=LOOPS, metavar="LOOP", help="only such loops")
    reuse = "take these solvers' solves from results/qp.csv, and say so on the page"
    add("--reuse", nargs="+", choices=SOLVERS, default=[], metavar="SOLVER", help=reuse)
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
    recorded = journals.read(ROOT / "results/qp.csv") if arguments.reuse else {}
    reused = {
        key: it for key, it in recorded.items() if it.solver in arguments.reuse and key not in known
    }
    known.update(reused)
    for one in problems:
        if due := [
            it for it in arguments.solvers if arguments.again or (one.file, it) not in known
        ]:
            run(arguments.data, one, due, journal)
    if lacking := [it for it in SOLVERS if any((one.file, it) not in known for one in problems)]:
        print(f"The page is not written: the journal lacks solves of {', '.join(lacking)}.")
        return
    races = [Race(one, {it: known[one.file, it] for it in SOLVERS}) for one in problems]
    folder = arguments.out / ("results/partial" if arguments.match else "results")
    write_csv(folder / "qp.csv", [record for it in races for record in it.records.values()])
    loops = [record for name in arguments.loops for record in stepping.race(name, LOOPS[name]())]
    if loops:
        write_csv(folder / "qp_loops.csv", loops)
    kept = [it for key, it in reused.items() if known[key] is it]
    write(folder / "QP.md", page(races, loops, kept))


if __name__ == "__main__":
    main()
