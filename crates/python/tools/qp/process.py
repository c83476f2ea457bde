"""One solve, in a process of its own."""

from __future__ import annotations

import contextlib
import multiprocessing
import os
import sys
import time
import warnings
from multiprocessing.connection import Connection

import psutil  # type: ignore[import-untyped]

from .problem import Answer, Problem
from .solvers import SOLVERS

TIME_LIMIT = 20.0
# A solver that is cut short gets at least these seconds.
LEAST_LIMIT = 0.25
# A solve of less than these seconds counts with the least of so many, since a first call is slow.
SHORT, REPEATS = 0.1, 3

_CONTEXT = multiprocessing.get_context("forkserver")
_CONTEXT.set_forkserver_preload(
    ["actipm", "clarabel", "daqp", "highspy", "osqp", "piqp", "scipy.sparse"]
)


def _work(solver: str, problem: Problem, sender: Connection) -> None:
    warnings.simplefilter("ignore")
    # HiGHS prints a banner, whatever its options say.
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    run = SOLVERS[solver](problem)
    times: list[float] = []
    while not times or (len(times) < REPEATS and min(times) < SHORT):
        began = time.process_time()
        answer = run()
        times.append(time.process_time() - began)
    sender.send((answer(), min(times)))


def solve(solver: str, problem: Problem, limit: float = TIME_LIMIT) -> tuple[Answer, float]:
    """The answer, and the seconds of processor time that it took."""
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", RAYON_NUM_THREADS="1")
    receiver, sender = _CONTEXT.Pipe(duplex=False)
    process = _CONTEXT.Process(target=_work, args=(solver, problem, sender), daemon=True)
    process.start()
    sender.close()
    late = (Answer("time_limit"), TIME_LIMIT)
    try:
        # PIQP has no time limit of its own. The extra second is for what is not timed.
        while not receiver.poll(0.2):
            with contextlib.suppress(psutil.NoSuchProcess):
                if sum(psutil.Process(process.pid).cpu_times()[:2]) > limit + 1:
                    return late
        answer, seconds = receiver.recv()
        return late if seconds > limit else (answer, seconds)
    except EOFError:
        return Answer("failed"), TIME_LIMIT
    finally:
        process.kill()
        process.join()
