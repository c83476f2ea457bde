"""Has PuLP, Pyomo and HiGHS each write one model, as LP and as MPS, into this folder.

The files here come from PuLP 3.3.2, Pyomo 6.11.0 and highspy 1.16.1.
"""

import os

import highspy
import pulp
import pyomo.environ as pyo

INDEX = [(1, "a"), (2, "b")]


def objective(a, b, c, d, e, f, g):
    return 3 * a + 2 * b - c + 0.5 * d + e + f + g + 7


def write_pulp():
    problem = pulp.LpProblem("blend", pulp.LpMaximize)
    a, b = pulp.LpVariable.dicts("x", INDEX, -2, 4).values()
    c, d = pulp.LpVariable("c"), pulp.LpVariable("d", None, -1)
    e, f = pulp.LpVariable("e", 0, cat="Integer"), pulp.LpVariable("f", cat="Binary")
    g = pulp.LpVariable("g", 2, 2)
    problem += objective(a, b, c, d, e, f, g)
    problem += a + b + 2 * e <= 9.5, "cap 1"
    problem += c - a >= -6
    problem += d + 1e-3 * g + f == -3, "link"
    problem += a - b >= 1, "lo"
    problem += a - b <= 3, "hi"
    problem.writeLP("pulp.lp")
    problem.writeMPS("pulp.mps")


def write_pyomo():
    m = pyo.ConcreteModel()
    m.x = pyo.Var(INDEX, bounds=(-2, 4))
    a, b = m.x.values()
    m.c, m.d = pyo.Var(), pyo.Var(bounds=(None, -1))
    m.e, m.f = pyo.Var(within=pyo.NonNegativeIntegers), pyo.Var(within=pyo.Binary)
    m.g = pyo.Var(bounds=(2, 2))
    m.o = pyo.Objective(expr=objective(a, b, m.c, m.d, m.e, m.f, m.g), sense=pyo.maximize)
    m.cap = pyo.Constraint(expr=a + b + 2 * m.e <= 9.5)
    m.fl = pyo.Constraint(expr=m.c - a >= -6)
    m.link = pyo.Constraint(expr=m.d + 1e-3 * m.g + m.f == -3)
    m.r = pyo.Constraint(expr=(1, a - b, 3))
    for name in ("pyomo.lp", "pyomo.mps"):
        m.write(name, io_options={"symbolic_solver_labels": True})


def write_highs():
    h, inf = highspy.Highs(), highspy.kHighsInf
    h.silent()
    a, b = (h.addVariable(-2, 4, name=f"x({i},{j})") for i, j in INDEX)
    c, d = h.addVariable(-inf, inf, name="c"), h.addVariable(-inf, -1, name="d")
    e, f = h.addIntegral(name="e"), h.addBinary(name="f")
    g = h.addVariable(2, 2, name="g")
    h.addVariable(name="idle")
    h.addConstr(a + b + 2 * e <= 9.5, "cap")
    h.addConstr(c - a >= -6)
    h.addConstr(d + 1e-3 * g + f == -3, "link")
    h.addConstr(1 <= a - b <= 3, "r")
    h.addRow(-1, inf, 0, [], [])
    h.addRow(-inf, inf, 1, [0], [1.0])
    h.maximize(objective(a, b, c, d, e, f, g))
    h.writeModel("highs.lp")
    h.writeModel("highs.mps")


os.chdir(os.path.dirname(os.path.abspath(__file__)))
write_pulp()
write_pyomo()
write_highs()
