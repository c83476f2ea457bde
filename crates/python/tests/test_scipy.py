"""SciPy's own tests of `linprog`, from the installed package, and ours of what it leaves out."""

import numpy as np
import pytest
import scipy.optimize
from scipy.optimize.tests import test_linprog as theirs

import actipm
from actipm import _linprog


@pytest.fixture(autouse=True)
def _with_our_linprog(monkeypatch):
    monkeypatch.setattr(theirs, "linprog", actipm.linprog)


class TestCommon(theirs.LinprogCommonTests):
    method = "highs-ipm"
    options = {}

    test_marginals = theirs.LinprogHiGHSTests.test_marginals
    test_dual_feasibility = theirs.LinprogHiGHSTests.test_dual_feasibility
    test_complementary_slackness = theirs.LinprogHiGHSTests.test_complementary_slackness
    test_invalid_option_values = theirs.LinprogHiGHSTests.test_invalid_option_values

    @pytest.mark.skip(reason="it wants x at each iteration, as only SciPy's legacy methods give")
    def test_callback(self):
        super().test_callback()

    @pytest.mark.skip(reason="it wants integers relaxed unasked, and we refuse them")
    def test_integrality_without_highs(self):
        super().test_integrality_without_highs()

    @pytest.mark.skip(reason="it wants three iterations to be too few, and they solve its problem")
    def test_maxiter(self):
        super().test_maxiter()

    def test_zero_column_2(self):
        """It gives up on any method named after HiGHS."""
        self.method = "actipm"
        super().test_zero_column_2()


def test_maxiter_is_a_limit():
    problem = theirs.very_random_gen(seed=1)
    found = actipm.linprog(*problem, options={"maxiter": 2, "use_last_iterate": "never"})
    assert (found.status, found.success, found.nit, found.x) == (1, False, 2, None)


def test_integers_are_refused_unless_relaxed():
    problem = {"c": [-1, 0], "A_ub": [[2, 1]], "b_ub": [3], "integrality": [1, 0]}
    with pytest.raises(ValueError, match="integrality x.0. is an integer"):
        actipm.linprog(**problem)
    for kinds in ([1, 0], 1):
        with pytest.warns(actipm.ActipmWarning, match=r"fractional .* x\[0\] = 1.5;"):
            found = actipm.linprog(**problem | {"integrality": kinds}, options={"relax": True})
        assert found.fun == -1.5


def test_the_result_has_scipy_s_fields_and_the_basis():
    problem = theirs.very_random_gen(seed=0)
    seen = []
    ours, other = actipm.linprog(*problem, callback=seen.append), scipy.optimize.linprog(*problem)
    assert other.keys() - ours.keys() <= {"mip_node_count", "mip_dual_bound", "mip_gap"}
    for part in ("ineqlin", "eqlin", "lower", "upper"):
        assert ours[part].marginals == pytest.approx(other[part].marginals, abs=1e-8)
        assert ours[part].residual == pytest.approx(other[part].residual, abs=1e-8)
    assert np.count_nonzero(np.append(*ours.basis) == 1) == ours.basis.rows.size
    assert [at.nit for at in seen] == list(range(1, ours.nit + 1))


@pytest.mark.parametrize("name", ["c", "A_ub", "b_ub", "A_eq", "b_eq"])
def test_nan_is_refused_by_name(name):
    problem = {"c": [1], "A_ub": [[1]], "b_ub": [1], "A_eq": [[1]], "b_eq": [1]}
    with pytest.raises(ValueError, match=f"^{name}"):
        actipm.linprog(**problem | {name: np.array(problem[name]) * np.nan})


@pytest.mark.parametrize("options", [{"tol": 1e-9}, {"ipm_optimality_tolerance": 0.5}])
def test_an_option_that_means_nothing_here_gives_a_warning(options):
    with pytest.warns(scipy.optimize.OptimizeWarning, match="is ignored"):
        assert actipm.linprog([1], options=options).success


@pytest.mark.parametrize("side", [1e25, -1e25])
@pytest.mark.parametrize("kind", ["eq", "ub"])
def test_a_side_beyond_infinity_has_scipy_s_status(kind, side):
    problem = {"c": [1], f"A_{kind}": [[1]], f"b_{kind}": [side]}
    ours, other = actipm.linprog(**problem), scipy.optimize.linprog(**problem)
    assert (ours.status, ours.fun) == (other.status, other.fun)
    assert ours.status == 2 or ours.slack == pytest.approx(other.slack)


@pytest.mark.parametrize("name", ["primal_feasibility_tolerance", "dual_feasibility_tolerance"])
@pytest.mark.parametrize(("given", "expected"), [(1e-4, 1e-8), (1e-9, 1e-11)])
def test_scipy_s_absolute_tolerances_only_tighten_ours(name, given, expected):
    found = _linprog._options({name: given})
    assert found == {"feasibility_tolerance": pytest.approx(expected, rel=1e-12, abs=0)}
