"""PuLP's own tests, from the installed package, and ours."""

import unittest
from pathlib import Path

import pulp
import pytest
from pulp.tests import test_pulp as theirs

import actipm
from actipm.pulp import ACTIPM


class TestTheirs(theirs.BaseSolverTest.PuLPTest):
    solveInst = ACTIPM


WITH_INTEGERS = (
    "export_dict_MIP feasibility_only fixed_value initial_value integer_infeasible "
    "integer_infeasible_2 mip mip_floats_objective "
    "pulp_020 pulp_021 pulp_022 pulp_023 pulp_040 pulp_060 pulp_061"
)
# PuLP 2 has the same tests by number.
for name in (it for it in WITH_INTEGERS.split() if hasattr(TestTheirs, f"test_{it}")):
    skip = unittest.skip("it has integer variables, which we refuse")
    setattr(TestTheirs, f"test_{name}", skip(getattr(TestTheirs, f"test_{name}")))


def variable(problem, *arguments):
    """Before PuLP 3.3.1, a variable is made on its own."""
    return getattr(problem, "add_variable", pulp.LpVariable)(*arguments)


def example(sense, category="Continuous"):
    problem = pulp.LpProblem("example", sense)
    x, y, z = (variable(problem, name, 0, 4, category) for name in "xyz")
    problem += sense * (x + 4 * y + 9 * z) + 2
    problem += x + y <= 9, "loose"
    problem += x + 2 * z >= 5, "tight"
    problem += z - y >= -3, "far"
    problem += 2 * y - z == 0.25, "link"
    return problem


@pytest.mark.parametrize("sense", [pulp.LpMinimize, pulp.LpMaximize])
def test_duals_and_slacks_have_the_signs_of_cbc(sense):
    def answer(solver):
        problem = example(sense)
        assert problem.solve(solver) == pulp.LpStatusOptimal
        rows = actipm.pulp._constraints(problem).values()
        columns = [number for it in problem.variables() for number in (it.varValue, it.dj)]
        return columns + [number for it in rows for number in (it.pi, it.slack)]

    assert answer(ACTIPM(msg=False)) == pytest.approx(
        answer(pulp.PULP_CBC_CMD(msg=False)), abs=1e-6
    )


def test_a_fractional_relaxation_gives_a_warning():
    problem, x = pulp.LpProblem(), pulp.LpVariable("x", 0, 5, "Integer")
    problem += x
    problem += 2 * x >= 3
    with pytest.warns(actipm.ActipmWarning, match="fractional .* x = 1.5;"):
        problem.solve(ACTIPM(msg=False, mip=False))


def test_integers_are_refused_unless_relaxed():
    problem = example(pulp.LpMinimize, "Integer")
    with pytest.raises(pulp.PulpSolverError, match="x is an integer"):
        problem.solve(ACTIPM(msg=False))
    solver = ACTIPM(msg=False, mip=False, warmStart=True)
    assert [problem.solve(solver), problem.solve(solver)] == [pulp.LpStatusOptimal] * 2
    assert (problem.objective.value(), problem.solverModel.start_use) == (12, "basis")


def test_the_prediction_has_the_problem_s_names():
    table = actipm.pulp.predict(example(pulp.LpMinimize)).to_pandas()
    assert table[table["prediction"] == "active"].index.tolist() == ["x", "tight", "link"]


@pytest.mark.parametrize(
    "change",
    [
        lambda problem, x: problem.setObjective(pulp.LpAffineExpression(constant=3)),
        lambda problem, x: problem.addConstraint(0 * x >= 1),
        lambda problem, x: problem.addConstraint(x <= 1e30),
        lambda problem, x: x.bounds(3, 2),
        lambda problem, x: problem.addVariable(variable(problem, "unused", 1, 2)),
    ],
)
def test_an_odd_problem_ends_as_with_highs(change):
    def ending(solver):
        problem = example(pulp.LpMinimize)
        change(problem, problem.variables()[0])
        status = problem.solve(solver(msg=False, gapRel=0.01, timeLimit=60))
        return status, status == pulp.LpStatusOptimal and problem.objective.value()

    assert ending(ACTIPM) == pytest.approx(ending(pulp.HiGHS))


def test_a_conflict_has_the_problem_s_names():
    problem = example(pulp.LpMinimize)
    problem += problem.variables()[2] <= 0.25, "small"
    assert {it.name for it in actipm.pulp.explain(problem).bounds} == {"x", "tight", "small"}


@pytest.mark.parametrize("solver", [pulp.PULP_CBC_CMD, ACTIPM])
def test_the_log_goes_to_a_file_as_that_of_cbc_does(solver, capfd):
    problem = example(pulp.LpMinimize)
    assert problem.solve(solver(msg=False, logPath="solve.log", keepFiles=False)) == 1
    assert "presolve" in Path("solve.log").read_text().lower() and not capfd.readouterr().out
