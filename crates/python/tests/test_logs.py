"""The line that closes every log, and the error for an unknown keyword."""

import contextlib
import re
from pathlib import Path

import cvxpy as cp
import linopy
import pulp
import pyomo.environ as pyo
import pytest
from conftest import BAKERY, random_lp

import actipm
import actipm.linopy
import actipm.pyomo

MODEL, INFEASIBLE = random_lp(1, 50, 80), actipm.Model([1], [[1]], row_upper=-1)


def endings(text):
    """The status and the objective of each closing line. The log must end with one."""
    assert text.splitlines()[-1].startswith("Ended")
    return re.findall(
        r"^Ended: (.+), objective (\S+)(?:, last iterate \S+)?, \d+\.\d\ds$", text, re.MULTILINE
    )


def ctrl_c(_):
    raise KeyboardInterrupt


@pytest.mark.parametrize("call", [actipm.solve, actipm.Solver().solve, actipm.predict])
@pytest.mark.parametrize(
    ("model", "options", "status"),
    [
        (MODEL, {"time_limit": 0}, "time limit"),
        (MODEL, {"callback": lambda _: True}, "interrupted"),
        (MODEL, {"callback": ctrl_c}, "interrupted"),
        (MODEL, {"callback": lambda _: 1 / 0}, "failed"),
        (MODEL, {"colour": 1}, "refused"),
        (None, {}, "refused"),
        (actipm.Model([1], Q=[[-1]], upper=1), {}, "refused"),
        (INFEASIBLE, {}, "infeasible|no optimum"),
    ],
)
def test_a_run_without_an_optimum_closes_its_log(call, model, options, status):
    lines = []
    with contextlib.suppress(Exception, KeyboardInterrupt):
        call(model, log=lines.append, **options)
    [(found, objective)] = endings("\n".join(lines))
    assert re.fullmatch(status, found) and objective == "none"


def test_a_finished_run_closes_its_log_also_when_it_is_solved_again(capsys):
    model, solver = actipm.read(BAKERY), actipm.Solver(log=True)
    actipm.predict(model, log=True)
    solver.solve(model)
    assert solver.solve(model.replace(c=2 * model.c)).start_use == "basis"
    expected = [("predicted", "none"), ("optimal", "370"), ("optimal", "740")]
    assert endings(capsys.readouterr().out) == expected


def test_a_log_that_fails_raises_its_first_error():
    errors = iter([ZeroDivisionError, OSError])

    def log(_):
        raise next(errors)

    with pytest.raises(ZeroDivisionError):
        actipm.solve(MODEL, log=log)


def by_linopy(is_integer):
    model = linopy.Model()
    x = model.add_variables(0, 5, name="x", integer=is_integer)
    model.add_constraints(x >= 2)
    model.add_objective(3 * x)
    model.solve("actipm", log_fn="solve.log")


def by_pulp(is_integer):
    problem, x = pulp.LpProblem(), pulp.LpVariable("x", 2, 5, ["Continuous", "Integer"][is_integer])
    problem += 3 * x
    problem.solve(actipm.pulp.ACTIPM(msg=False, logPath="solve.log"))


def by_pyomo(is_integer):
    model = pyo.ConcreteModel()
    model.x = pyo.Var(bounds=(2, 5), domain=pyo.Integers if is_integer else pyo.Reals)
    model.cost = pyo.Objective(expr=3 * model.x)
    with open("solve.log", "a") as file:
        actipm.pyomo.ACTIPM().solve(model, tee=[file])


def by_cvxpy(is_integer):
    x = cp.Variable(integer=is_integer)
    with open("solve.log", "a") as file:
        solver = actipm.cvxpy.ACTIPM(log=lambda line: print(line, file=file))
        cp.Problem(cp.Minimize(3 * x), [x >= 2]).solve(solver=solver)


@pytest.mark.parametrize("solve", [by_linopy, by_pulp, by_pyomo, by_cvxpy])
def test_a_tool_s_log_file_says_how_each_solve_ended(solve):
    solve(is_integer=False)
    with pytest.raises(Exception, match="integer"):
        solve(is_integer=True)
    assert endings(Path("solve.log").read_text()) == [("optimal", "6"), ("refused", "none")]


PROBLEM = cp.Problem(cp.Minimize(cp.Variable(nonneg=True)))


@pytest.mark.parametrize(
    ("name", "call", "arguments"),
    [
        ("solve", actipm.solve, [MODEL]),
        ("solve", actipm.Solver().solve, [MODEL]),
        ("Solver", actipm.Solver, []),
        ("solve_qp", actipm.solve_qp, [[[1]], [1]]),
        ("predict", actipm.predict, [MODEL]),
        ("iterates", actipm.iterates, [MODEL]),
        ("Model.replace", MODEL.replace, []),
        ("predict", actipm.cvxpy.predict, [PROBLEM]),
        ("explain", actipm.cvxpy.explain, [PROBLEM]),
    ],
)
def test_an_unknown_keyword_names_the_call(name, call, arguments):
    with pytest.raises(TypeError, match=rf"^colour is no option of {name}\(\)") as raised:
        call(*arguments, colour=1)
    assert isinstance(raised.value, ValueError)
