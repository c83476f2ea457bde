"""The paper's method from Python, against its tables, the command and the experiments."""

import csv
import json
import subprocess
import sys

import numpy as np
import pytest
from conftest import ROOT, random_lp

import actipm

TS1 = actipm.generate("ts1", index=1)


def command(*words):
    line = [sys.executable, "-m", "actipm", *map(str, words), "--json"]
    return json.loads(subprocess.run(line, capture_output=True, text=True).stdout)


def predicted_by_the_command(model, options, *more):
    model.write("model.mps")
    flags = [f"--{name.rstrip('_')}={value}" for name, value in options.items()]
    return command("predict", "model.mps", *flags, *more)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"method": "paper"},
        {"predictor": "cutoff", "cutoff": 1e-2},
        {"predictor": "tapia", "iteration": 4},
        {"method": "large-scale", "predictor": "x-below-s", "iteration": 3},
        {"method": "best", "iteration": 3},
        {"perturbation": 0.1, "mu": 1e-2},
        {"predictor": "paper", "lambda_": 0.1, "phi": 1e-3, "eta": 0.7, "zeta": 0.2},
    ],
)
def test_predict_gives_what_the_command_does(options):
    theirs, ours = predicted_by_the_command(TS1, options), actipm.predict(TS1, **options)
    names = {it["name"] for it in theirs["active"]} & set(TS1.column_names)
    assert names and names == set(np.array(TS1.column_names)[ours.columns.active])
    assert ours.iterations == theirs["iteration"]


@pytest.mark.parametrize("call", [actipm.predict, actipm.iterates])
@pytest.mark.parametrize(
    "options", [{"lambda_": -1}, {"zeta": 1}, {"mu": 0}, {"method": "large-scale", "phi": 1}]
)
def test_a_parameter_is_refused_in_the_command_s_words(call, options):
    with pytest.raises(ValueError) as refusal:
        call(TS1, **options)
    assert str(refusal.value) == predicted_by_the_command(TS1, options)["message"]


def test_other_bad_arguments_are_named():
    curved = actipm.Model([1], Q=[[1]])
    for call, words in (
        (lambda: actipm.predict(TS1, predictor="mine"), "no predictor"),
        (lambda: actipm.predict(TS1, eta="1"), "^eta is"),
        (lambda: actipm.predict(TS1, iteration=1, mu=1), "together"),
        (lambda: actipm.iterates(curved, phi=1), 'method="large-scale"'),
        (lambda: actipm.iterates(TS1).actual("mine"), "^reference"),
        (lambda: actipm.iterates(actipm.Model([1], [[1]], row_upper=-1)), "infeasible"),
        (lambda: actipm.generate("ts3"), "ts1"),
        (lambda: actipm.generate("ts1", index=2**32), "^index"),
        (lambda: actipm.ratios([True], [True, False]), "1 entries"),
        (lambda: actipm.ratios([0, 2], [True, False]), "^predicted"),
    ):
        with pytest.raises(ValueError, match=words):
            call()
    with pytest.warns(actipm.ActipmWarning, match="^cutoff has no effect"):
        actipm.predict(TS1, cutoff=1)


def test_iteration_alone_stays_on_the_large_scale_ipm():
    lines = []
    actipm.predict(TS1, iteration=2, log=lines.append)
    assert lines[0].startswith("Presolved")


def test_the_iterates_give_a_row_of_the_paper_s_table_3(data):
    model = actipm.read(next((data / "netlib").glob("adlittle.*")))
    run = actipm.iterates(model, method="paper", mu=1e-3)
    *_, last = run
    *_, plain = actipm.iterates(model, method="paper", lambda_=0, iteration=last.number)
    assert (run.working_model.shape, last.number) == ((55, 137), 16)
    assert f"{last.mu:.2e} {plain.mu:.2e}" == "3.79e-04 2.23e-04"
    assert np.mean((last.x + last.lambda_) * (last.s + last.phi)) == pytest.approx(last.mu)


@pytest.mark.parametrize("reference", ["simplex", "ipm"])
@pytest.mark.parametrize("test_set", ["ts1", "ts2"])
def test_the_ratios_are_those_of_the_experiments(test_set, reference):
    run = actipm.iterates(actipm.generate(test_set, index=2), method="paper", iteration=18)
    actual = run.actual(reference)
    ours = {it.number: actipm.ratios(it.active, actual) for it in run}
    wanted = [test_set, f"{test_set}-s1-002", "perturbed", reference]
    with open(ROOT / "results/curves_problems.csv") as file:
        rows = [row[4:8] for row in csv.reader(file) if row[:4] == wanted]
    assert len(rows) == 13
    for number, *theirs in rows:
        found = ours[min(int(number), max(ours))]
        assert found == pytest.approx(tuple(map(float, theirs)), abs=1e-6)


BOXED = random_lp(3, 30, 50)


@pytest.mark.parametrize(
    ("model", "method"),
    [
        (BOXED, "paper"),
        (BOXED, "large-scale"),
        (BOXED.replace(Q=np.eye(50)), "large-scale"),
        (BOXED.replace(upper=[1e12, *[10] * 49], c=[1, *BOXED.c[1:]]), "large-scale"),
    ],
)
def test_the_last_iterate_is_optimal_in_the_space_that_it_names(model, method):
    run = actipm.iterates(model, method=method, lambda_=0)
    first, *_, last = run
    assert first.number == 0 and next(run, None) is None and not run.prediction().is_partial

    def distances(result, bounds):
        values = {"column": result.x, "row": result.activities}
        return np.array([abs(values[it.kind][it.index] - it.value) for it in bounds])

    inner = actipm.solve(run.working_model)
    assert last.x == pytest.approx(distances(inner, run.bounds), rel=1e-3, abs=1e-3)
    assert last.y == pytest.approx(inner.duals, abs=1e-3)
    actual = run.actual()
    assert actipm.ratios(last.x < last.s, actual) == (0, 0, 1)
    assert actipm.ratios(last.active, actual).correction_ratio > 0.9
    is_known = np.array([it is not None for it in run.origins])
    outer = distances(actipm.solve(model), filter(None, run.origins))
    assert is_known.mean() > 0.9 and np.array_equal(outer < 1e-9, actual[is_known])


def test_a_step_is_taken_only_when_asked_for():
    run = actipm.iterates(TS1)
    assert [next(run).number for _ in range(4)] == [0, 1, 2, 3]
    so_far, stopped = run.prediction(), actipm.predict(TS1, iteration=3)
    assert so_far.is_partial and so_far.iterations == 3
    assert np.array_equal(so_far.columns.lower_confidence, stopped.columns.lower_confidence)


def test_a_model_that_presolve_settles_has_no_iterates():
    run = actipm.iterates(actipm.Model([1, 2]))
    assert (list(run), run.bounds, run.actual().size) == ([], (), 0)
    assert run.prediction().columns.active.all()


def test_an_ipm_that_fails_raises_once():
    run = actipm.iterates(BOXED.with_rows([np.ones(50)], 1e4), method="paper")
    with pytest.raises(RuntimeError):
        list(run)
    assert next(run, None) is None
