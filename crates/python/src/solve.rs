//! Solving, and what follows from an answer: ranging and explanations.

use std::path::PathBuf;

use actipm::files::{ReadOptions, read_start_path};
use actipm::{
    Adjusted, Adjustment, Basis, BasisStatus, Certificate, Crossover, Event, Explanation, Keep,
    Limits, Method, Names, Point, Presolve, Report, Side, SolveOptions, Start, StartUse, Status,
    Tolerances, Variable,
};
use numpy::{PyArray1, PyReadonlyArray1, ToPyArray};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::model::{Model, Reals, ends, read_error, set_bounds, vector};
use crate::worker::{Link, Watch};
use crate::{Member, member, place, raised, stopped, strictness, value_error};

/// In the order of their numbers in Python's `BasisStatus`.
const STATUSES: [BasisStatus; 4] =
    [BasisStatus::AtLower, BasisStatus::Basic, BasisStatus::AtUpper, BasisStatus::Free];

type Codes<'py> = PyReadonlyArray1<'py, i8>;
type Arrays<'py, T> = (Bound<'py, PyArray1<T>>, Bound<'py, PyArray1<T>>);

fn basis_of((columns, rows): &(Codes, Codes)) -> PyResult<Basis> {
    let statuses = |codes: &Codes| {
        let status = |&code: &i8| STATUSES.get(usize::try_from(code).ok()?).copied();
        let all: Option<_> = codes.as_array().iter().map(status).collect();
        all.ok_or_else(|| value_error("basis holds a number that is no BasisStatus"))
    };
    Ok(Basis::new(statuses(columns)?, statuses(rows)?))
}

pub fn codes_of<'py>(py: Python<'py>, basis: &Basis) -> Arrays<'py, i8> {
    let code = |status| (0..).zip(&STATUSES).find(|it| it.1 == status).map_or(0, |it| it.0);
    [&basis.columns, &basis.rows].map(|all| PyArray1::from_iter(py, all.iter().map(code))).into()
}

/// The numbers of Python's `BoundStatus`, for a quadratic program's exact optimum.
pub fn active_set_of<'py>(py: Python<'py>, report: &Report) -> Option<Arrays<'py, i8>> {
    let set = &report.active_set_solution()?.active_set;
    let code = |side: Option<Side>| side.map_or(0, |it| if it == Side::Lower { -1 } else { 1 });
    let both = [&set.columns, &set.rows];
    Some(both.map(|all| PyArray1::from_iter(py, all.iter().map(|it| code(it.side())))).into())
}

fn arrays_of<'py>(py: Python<'py>, point: &Point) -> Arrays<'py, f64> {
    (point.values.to_pyarray(py), point.duals.to_pyarray(py))
}

/// A method that Python has named.
struct MethodName(Method);

impl<'py> FromPyObject<'_, 'py> for MethodName {
    type Error = PyErr;

    fn extract(name: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        Ok(Self(match name.extract::<String>()?.as_str() {
            "simplex" => Method::Simplex,
            "working-set" => Method::WorkingSet,
            _ => Method::LargeScale,
        }))
    }
}

#[derive(FromPyObject)]
pub struct Settings {
    method: MethodName,
    strict: bool,
    threads: usize,
    crossover: bool,
    presolve: bool,
    prediction: bool,
    feasibility_tolerance: f64,
    gap_tolerance: f64,
    iteration_limit: Option<usize>,
}

impl Settings {
    fn options(&self, limits: &Limits) -> SolveOptions {
        let mut options = SolveOptions::default()
            .with_limits(limits.clone())
            .with_method(self.method.0.clone())
            .with_strictness(strictness(self.strict))
            .with_keep(Keep::Iterate)
            .with_threads(self.threads)
            .with_crossover(if self.crossover { Crossover::On } else { Crossover::Off })
            .with_presolve(if self.presolve { Presolve::On } else { Presolve::Off })
            .with_tolerances(Tolerances::new(self.feasibility_tolerance, self.gap_tolerance));
        options.iteration_limit = self.iteration_limit;
        if self.prediction { options } else { options.without_prediction() }
    }
}

#[derive(FromPyObject)]
pub struct GivenStart<'py> {
    column_names: Option<Vec<String>>,
    row_names: Option<Vec<String>>,
    basis: Option<(Codes<'py>, Codes<'py>)>,
    point: Option<(Reals<'py>, Reals<'py>)>,
    iterate: Option<(Reals<'py>, Reals<'py>)>,
    is_unfinished: bool,
}

impl GivenStart<'_> {
    fn into_start(self) -> PyResult<Start> {
        let names =
            Names::new(self.column_names.unwrap_or_default(), self.row_names.unwrap_or_default());
        let [point, iterate] = [self.point, self.iterate]
            .map(|it| it.map(|(x, y)| Point::new(vector(&x), vector(&y))));
        let mut start = Start::new(names, self.basis.as_ref().map(basis_of).transpose()?, point);
        start.is_unfinished = self.is_unfinished;
        Ok(start.with_iterate(iterate))
    }
}

fn tell(link: &Link, event: Event, is_unrelated: &mut bool) {
    link.log.event(event);
    match event {
        Event::Iteration { progress, unsettled, .. } => link.iteration(progress, unsettled),
        other => note(other, is_unrelated),
    }
}

fn note(event: Event, is_unrelated: &mut bool) {
    if let Event::Matched(differences) = event {
        *is_unrelated = differences.is_unrelated();
    }
}

/// The fields of Python's `Iterations`.
pub fn counts_of(report: &Report) -> (usize, usize, usize, usize, usize) {
    let work = report.statistics();
    (
        work.ipm_iterations,
        work.pushes.primal + work.pushes.dual,
        work.simplex_iterations,
        work.active_set_iterations,
        work.working_set_rounds,
    )
}

fn described<'py>(
    py: Python<'py>,
    model: &actipm::Model,
    (report, exception): (Report, Option<PyErr>),
    is_unrelated: bool,
) -> PyResult<Bound<'py, PyAny>> {
    let report = &report;
    if !is_unrelated
        && exception.is_none()
        && let Some(answer) = crate::plain::answer(py, report)
    {
        return answer;
    }
    let (found, work) = (PyDict::new(py), report.statistics());
    let status = match report.status() {
        Status::Optimal => "optimal",
        Status::Infeasible => "infeasible",
        Status::Unbounded => "unbounded",
        Status::TimeLimit => "time_limit",
        Status::IterationLimit => "iteration_limit",
        Status::Interrupted => "interrupted",
        _ => "numerical_failure",
    };
    let start = work.start.map(StartUse::name);
    let vertex =
        report.solution().map(|it| [&it.values, &it.activities, &it.duals, &it.reduced_costs]);
    let interior =
        report.interior().map(|it| [&it.values, &it.activities, &it.duals, &it.reduced_costs]);
    let exact = report.active_set_solution();
    let exact = exact.map(|it| [&it.values, &it.activities, &it.duals, &it.reduced_costs]);
    let optimum = vertex.or(exact).or(interior);
    found.set_item("status", status)?;
    found.set_item("message", report.failure())?;
    found.set_item("objective", report.objective())?;
    found.set_item("optimum", optimum.map(|all| all.map(|it| it.to_pyarray(py))))?;
    found.set_item("basis", report.solution().map(|it| codes_of(py, &it.basis)))?;
    found.set_item("active_set", active_set_of(py, report))?;
    found.set_item("start", start)?;
    found.set_item("iterate", report.iterate.as_ref().map(|it| arrays_of(py, it)))?;
    found.set_item("is_unrelated", is_unrelated)?;
    let adjusted = |it: &Adjustment| match it.number {
        Adjusted::Bound(variable) => Some((place(variable), "bound", it.amount)),
        Adjusted::Cost(j) => Some((("column", j), "cost", it.amount)),
        _ => None,
    };
    found.set_item(
        "adjustments",
        report.adjustments.iter().filter_map(adjusted).collect::<Vec<_>>(),
    )?;
    found.set_item("warnings", report.warnings(model))?;
    found.set_item("is_in_doubt", report.doubt.is_some())?;
    found.set_item("iterations", counts_of(report))?;
    if let Some(last) = &report.last_iterate {
        found.set_item("last_iterate", stopped::described(py, model, last)?)?;
    }
    if let Some(it) = report.shortfall(model) {
        found.set_item("shortfall", (place(it.variable), it.amount))?;
    }
    if let Some(exception) = exception {
        found.set_item("exception", exception.into_value(py))?;
    }
    match report.certificate() {
        Some(Certificate::DualRay(ray)) => found.set_item("dual_ray", ray.to_pyarray(py))?,
        Some(Certificate::PrimalRay { point, direction }) => {
            found.set_item("primal_ray", (point.to_pyarray(py), direction.to_pyarray(py)))?;
        }
        _ => {}
    }
    Ok(found.into_any())
}

/// Solves once.
#[pyfunction]
pub fn solve<'py>(
    py: Python<'py>,
    model: &Model,
    start: Option<GivenStart>,
    settings: Settings,
    mut watch: Watch,
) -> PyResult<Bound<'py, PyAny>> {
    let (start, mut is_unrelated) = (start.map(GivenStart::into_start).transpose()?, false);
    let solve = |limits: &Limits, observer: &mut (dyn FnMut(Event) + Send)| match &start {
        Some(start) => actipm::solve_from(&model.0, start, &settings.options(limits), observer),
        None => actipm::solve_with(&model.0, &settings.options(limits), observer),
    };
    let unwatched = |limits: &Limits| solve(limits, &mut |event| note(event, &mut is_unrelated));
    let report = match watch.if_small(py, &model.0, unwatched) {
        Some(report) => (report.map_err(raised)?, py.check_signals().err()),
        None => stopped::run_keeping_report(py, &watch, |link| {
            solve(&link.limits, &mut |event| tell(link, event, &mut is_unrelated))
        })?,
    };
    described(py, &model.0, report, is_unrelated)
}

/// A model that is edited in place, with all that its last solve left. One thread has it at a time.
#[pyclass(module = "actipm._actipm")]
pub struct Solver(actipm::Solver);

#[pymethods]
impl Solver {
    #[new]
    fn new(py: Python<'_>, model: &Model) -> Self {
        Self(actipm::Solver::new(py.detach(|| model.0.clone())))
    }

    fn set_model(&mut self, model: &Model) {
        self.0.model_mut().clone_from(&model.0);
    }

    fn set_costs(&mut self, costs: Reals) -> PyResult<()> {
        let set = |(j, &cost): (usize, &f64)| self.0.set_cost(j, cost);
        costs.as_slice()?.iter().enumerate().try_for_each(set).map_err(value_error)
    }

    fn set_column_bounds(&mut self, lower: Reals, upper: Reals) -> PyResult<()> {
        set_bounds(&mut self.0, Variable::Column, &lower, &upper)
    }

    fn set_row_bounds(&mut self, lower: Reals, upper: Reals) -> PyResult<()> {
        set_bounds(&mut self.0, Variable::Row, &lower, &upper)
    }

    fn set_start(&mut self, start: Option<GivenStart>) -> PyResult<()> {
        self.0.set_start(start.map(GivenStart::into_start).transpose()?);
        Ok(())
    }

    fn solve<'py>(
        &mut self,
        py: Python<'py>,
        settings: Settings,
        mut watch: Watch,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (solver, mut is_unrelated) = (&mut self.0, false);
        let report = match watch.briefly(py, |limits| solver.try_warm(&settings.options(limits))) {
            Some(report) => (report, py.check_signals().err()),
            None => stopped::run_keeping_report(py, &watch, |link| {
                let options = settings.options(&link.limits);
                solver.solve_with(&options, |event| tell(link, event, &mut is_unrelated))
            })?,
        };
        described(py, solver.model(), report, is_unrelated)
    }
}

/// The fields of Python's `Start`, from a solution file or a basis file.
#[pyfunction]
pub fn read_start<'py>(
    py: Python<'py>,
    path: PathBuf,
    model: &Model,
) -> PyResult<Bound<'py, PyDict>> {
    let start = py.detach(|| read_start_path(path, &model.0, &ReadOptions::default()));
    let (start, found) = (start.map_err(read_error)?, PyDict::new(py));
    found.set_item("column_names", start.names.columns)?;
    found.set_item("row_names", start.names.rows)?;
    found.set_item("basis", start.basis.map(|basis| codes_of(py, &basis)))?;
    found.set_item("point", start.point.map(|it| arrays_of(py, &it)))?;
    found.set_item("is_unfinished", start.is_unfinished)?;
    found.set_item("iterate", start.iterate.map(|it| arrays_of(py, &it)))?;
    Ok(found)
}

/// The ends of the ranges of the costs, of the lower sides and of the upper sides.
#[pyfunction]
pub fn ranging<'py>(
    py: Python<'py>,
    model: &Model,
    basis: (Codes, Codes),
    watch: Watch,
) -> PyResult<[Arrays<'py, f64>; 3]> {
    let basis = basis_of(&basis)?;
    let found =
        watch.run(py, |link| actipm::ranging(&model.0, &basis, &link.limits))?.map_err(raised)?;
    Ok([&found.costs, &found.lower_sides, &found.upper_sides].map(|all| ends(py, all)))
}

/// The bounds of a conflict, or the absent bounds that let columns run away; and whether each is
/// known to be needed.
#[pyfunction]
pub fn explain(
    py: Python<'_>,
    model: &Model,
    dual_ray: Option<Reals>,
    primal_ray: Option<(Reals, Reals)>,
    watch: Watch,
) -> PyResult<(Vec<Member>, bool)> {
    let unproved = || PyRuntimeError::new_err("the result's ray proves nothing about its model");
    let certificate = match (dual_ray, primal_ray) {
        (Some(ray), _) => Certificate::DualRay(vector(&ray)),
        (_, Some((x, ray))) => {
            Certificate::PrimalRay { point: vector(&x), direction: vector(&ray) }
        }
        _ => Certificate::crossed_bounds(&model.0).ok_or_else(unproved)?,
    };
    match watch.run(py, |link| actipm::explain(&model.0, &certificate, &link.limits))? {
        Explanation::Conflict(it) => {
            Ok((it.bounds.into_iter().map(member).collect(), it.is_irreducible))
        }
        Explanation::Runaway(it) => {
            let columns = it.columns.into_iter().map(|(j, side)| (Variable::Column(j), side));
            Ok((columns.map(member).collect(), false))
        }
        _ => Err(unproved()),
    }
}
