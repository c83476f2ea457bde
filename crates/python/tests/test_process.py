"""Living in a Python process: the GIL, Ctrl-C, threads, highspy, and the command."""

import _thread
import json
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from conftest import BAKERY, random_lp

import actipm

# Its factor is nearly dense, so each iteration takes a while.
SLOW = random_lp(0, 3000, 6000, 6)


@pytest.fixture(autouse=True)
def _ctrl_c_raises():
    # A shell's background job inherits an ignored SIGINT, and Python then sets no handler.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def python(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)


def test_the_callback_sees_each_iteration_and_can_stop():
    model, seen = random_lp(1, 50, 80), []
    result = actipm.solve(model, callback=seen.append)
    assert [at.number for at in seen] == list(range(1, result.iterations.ipm + 1))
    assert seen[-1].primal_objective == pytest.approx(result.objective, rel=1e-3)
    stopped = actipm.solve(model, callback=lambda at: at.number == 2)
    assert (stopped.status, stopped.iterations.ipm) == ("interrupted", 2)
    partial = actipm.predict(model, callback=lambda at: at.number == 2)
    assert (partial.is_partial, partial.iterations) == (True, 2)
    assert actipm.solve(model, callback=repr).status == "optimal"
    with pytest.raises(ZeroDivisionError):
        actipm.solve(model, callback=lambda at: 1 / 0)


def test_ctrl_c_from_another_thread_during_a_step_loses_no_iterate():
    run = actipm.iterates(SLOW)
    next(run)
    # The timer can run before the step has ended only if the step releases the GIL.
    threading.Timer(0.01, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        next(run)
    assert next(run).number == 1


def test_the_limits_are_statuses():
    assert actipm.solve(SLOW, time_limit=0).status == "time_limit"
    assert actipm.solve(random_lp(1, 50, 80), iteration_limit=1).status == "iteration_limit"
    with pytest.raises(TimeoutError):
        actipm.predict(SLOW, time_limit=0)


def test_the_log_goes_through_python_and_is_off_by_default(capfd):
    model, lines = random_lp(1, 50, 80), []
    actipm.solve(model)
    actipm.solve(model, log=lines.append)
    assert capfd.readouterr() == ("", "") and lines[0].startswith("Presolved")
    actipm.predict(model, log=True)
    assert "Primal objective" in capfd.readouterr().out


@pytest.mark.parametrize("run", [actipm.solve, actipm.predict])
def test_another_thread_runs_meanwhile_and_ctrl_c_stops_the_work(run):
    """The signal is sent by Python code, which could not run if the GIL were held."""
    timer = threading.Timer(0.05, os.kill, (os.getpid(), signal.SIGINT))
    with pytest.raises(KeyboardInterrupt) as caught:
        timer.start()
        run(SLOW)
    assert caught.traceback[-1].path.parent == Path(actipm.__file__).parent
    assert run(random_lp(1, 5, 8)).seconds > 0


def test_threads_get_the_answers_of_one():
    models = [random_lp(seed, 150, 300) for seed in range(16)]
    expected, solver = [actipm.solve(it).objective for it in models], actipm.Solver()
    with ThreadPoolExecutor(4) as pool:
        assert [it.objective for it in pool.map(actipm.solve, models)] == expected
        assert [it.objective for it in pool.map(solver.solve, models)] == pytest.approx(expected)


@pytest.mark.parametrize("order", ["actipm, highspy", "highspy, actipm"])
def test_it_works_beside_highspy(order):
    """The paper's method always runs our copy of HiGHS, so the command is run too."""
    ran = python(
        f"import {order}, sys, actipm.__main__\n"
        "highs = highspy.Highs(); highs.silent(); highs.setOptionValue('threads', 2)\n"
        f"highs.readModel({str(BAKERY)!r}); highs.run()\n"
        f"print(highs.getObjectiveValue(), actipm.solve(actipm.read({str(BAKERY)!r})).objective)\n"
        "sys.stdout.flush()\n"
        f"sys.argv[1:] = ['solve', {str(BAKERY)!r}, '--method=paper', '--json']\n"
        "actipm.__main__.main()"
    )
    both, command = ran.stdout.splitlines()[-2:]
    assert [*map(float, both.split()), json.loads(command)["objective"]] == pytest.approx([370] * 3)


def test_importing_it_loads_no_optional_package():
    loaded = set(python("import actipm, sys; print(*sys.modules)").stdout.split())
    assert "numpy" in loaded and not loaded & {"pandas", "matplotlib", "cvxpy", "highspy"}


def test_the_command_is_installed():
    command = Path(sys.executable).with_name("actipm")
    ran = subprocess.run([command, "solve", BAKERY, "--json"], capture_output=True, check=True)
    assert json.loads(ran.stdout)["objective"] == pytest.approx(370)
    assert subprocess.run([command, "solve", "absent.lp"], capture_output=True).returncode == 2


def test_a_real_model(data):
    result = actipm.solve(actipm.read(data / "netlib/25fv47.mps.gz"))
    assert result.objective == pytest.approx(5.5018458883e3, rel=1e-9)
