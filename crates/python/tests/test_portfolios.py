"""The models of PyPortfolioOpt and skfolio that are LPs or QPs, against Clarabel."""

import subprocess
import sys

import cvxpy as cp
import numpy as np
import pandas as pd
import pypfopt
import pytest
from skfolio import RiskMeasure, optimization
from skfolio.optimization import MeanRisk, ObjectiveFunction

import actipm.cvxpy

TIGHT = {"tol_gap_abs": 1e-12, "tol_gap_rel": 1e-12}
_rng = np.random.default_rng(0)
_market = _rng.normal(size=(60, 1)) * _rng.uniform(0, 2, 12)
RETURNS = pd.DataFrame(0.01 * (_market + _rng.normal(size=(60, 12))) + np.linspace(0, 0.006, 12))
MEAN = RETURNS.mean() * 252
TARGET = float(MEAN.quantile(0.8))


def assert_same(ours, theirs):
    assert ours == pytest.approx(theirs, abs=2e-5)
    assert np.array_equal(ours == 0, np.abs(ours) < 1e-9)


def frontier(kind, solver, **keywords):
    risk = RETURNS.cov() * 252 if kind == "Frontier" else RETURNS
    options = TIGHT if solver == "CLARABEL" else {"time_limit": 60}
    build = getattr(pypfopt, f"Efficient{kind}")
    return build(MEAN, risk, solver=solver, solver_options=options, **keywords)


@pytest.mark.parametrize(
    ("kind", "method", "arguments"),
    [
        ("Frontier", "min_volatility", []),
        ("Frontier", "max_sharpe", []),
        ("Frontier", "max_quadratic_utility", [20]),
        ("Frontier", "efficient_return", [TARGET]),
        ("Semivariance", "min_semivariance", []),
        ("Semivariance", "max_quadratic_utility", [20]),
        ("Semivariance", "efficient_return", [TARGET]),
        ("CVaR", "min_cvar", []),
        ("CVaR", "efficient_return", [TARGET]),
        ("CVaR", "efficient_risk", [0.015]),
        ("CDaR", "min_cdar", []),
        ("CDaR", "efficient_return", [TARGET]),
        ("CDaR", "efficient_risk", [0.03]),
    ],
)
def test_pyportfolioopt(kind, method, arguments):
    ours, theirs = frontier(kind, "ACTIPM"), frontier(kind, "CLARABEL")
    for model in (ours, theirs):
        getattr(model, method)(*arguments)
    assert_same(ours.weights, theirs.weights)


def test_pyportfolioopt_with_shorts_sectors_and_costs():
    def weights(solver):
        model = frontier("Frontier", solver, weight_bounds=(-0.1, 0.3))
        model.add_sector_constraints({j: j % 3 for j in RETURNS}, {0: 0.5}, {1: 0.1})
        model.add_objective(pypfopt.objective_functions.L2_reg, gamma=0.01)
        model.add_objective(pypfopt.objective_functions.transaction_cost, w_prev=np.ones(12) / 12)
        model.min_volatility()
        return model.weights

    assert_same(weights("ACTIPM"), weights("CLARABEL"))


@pytest.mark.parametrize("kind", ["Frontier", "Semivariance"])
def test_a_cap_on_the_variance_is_told_what_to_do(kind):
    with pytest.raises(cp.SolverError, match="risk, into the objective.* or use Clarabel"):
        frontier(kind, "ACTIPM").efficient_risk(0.3)


def test_a_relaxed_limit_on_the_number_of_assets_gives_a_warning():
    model = frontier("Frontier", actipm.cvxpy.ACTIPM(relax=True))
    held = cp.Variable(12, boolean=True, name="held")
    model.add_constraint(lambda weights: weights <= held)
    model.add_constraint(lambda weights: cp.sum(held) <= 2)
    with pytest.warns(actipm.ActipmWarning, match=r"fractional .* such as held\["):
        model.min_volatility()
    assert np.count_nonzero(model.weights) > 2


def assert_fits_as_clarabel(kind, **keywords):
    ours = kind(solver="ACTIPM", **keywords).fit(RETURNS)
    theirs = kind(solver="CLARABEL", solver_params=TIGHT, **keywords).fit(RETURNS)
    assert_same(ours.weights_, theirs.weights_)


MEASURES = (
    "VARIANCE SEMI_VARIANCE MEAN_ABSOLUTE_DEVIATION FIRST_LOWER_PARTIAL_MOMENT CVAR "
    "WORST_REALIZATION CDAR MAX_DRAWDOWN AVERAGE_DRAWDOWN GINI_MEAN_DIFFERENCE"
).split()


@pytest.mark.parametrize("goal", ["MINIMIZE_RISK", "MAXIMIZE_UTILITY", "MAXIMIZE_RATIO"])
@pytest.mark.parametrize("measure", MEASURES)
def test_skfolio(measure, goal):
    assert_fits_as_clarabel(
        MeanRisk, risk_measure=RiskMeasure[measure], objective_function=ObjectiveFunction[goal]
    )


@pytest.mark.parametrize(
    "keywords",
    [
        {"efficient_frontier_size": 4},
        {"min_return": TARGET / 252, "max_weights": 0.3},
        {"min_weights": -0.1, "l1_coef": 1e-5, "l2_coef": 1e-5, "transaction_costs": 1e-4},
        {"objective_function": ObjectiveFunction.MAXIMIZE_RETURN, "max_cvar": 0.015},
    ],
)
def test_skfolio_with_limits_and_costs(keywords):
    assert_fits_as_clarabel(MeanRisk, **keywords)


def test_skfolio_s_robust_cvar():
    assert_fits_as_clarabel(optimization.DistributionallyRobustCVaR, wasserstein_ball_radius=1e-3)


@pytest.mark.parametrize(
    "model",
    [
        MeanRisk(risk_measure=RiskMeasure.STANDARD_DEVIATION),
        MeanRisk(risk_measure=RiskMeasure.EVAR),
        MeanRisk(max_variance=1e-3),
        MeanRisk(max_semi_variance=1e-3),
        optimization.RiskBudgeting(),
        optimization.MaximumDiversification(),
    ],
)
def test_skfolio_s_cones_are_refused(model):
    with pytest.raises(cp.SolverError) as refusal:
        model.set_params(solver="ACTIPM").fit(RETURNS)
    assert "or use Clarabel" in str(refusal.value.__cause__)


def test_skfolio_may_be_imported_first():
    script = (
        "from skfolio.optimization import MeanRisk; import actipm.cvxpy; "
        "print(MeanRisk(solver='ACTIPM').fit([[1, 2], [2, 1], [0, 0]]).weights_.round(9))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[0.5 0.5]\n"
