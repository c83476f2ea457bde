//! A solver that is kept between solves.

pub mod follower;
mod quadratic;
mod start;
mod warm;

use actipm_ipm::iteration_work;
use actipm_lp::{Bounds, Differences, Model, ModelError, Start, Variable};
use actipm_predict::Error;

use self::quadratic::KeptQuadratic;
use self::warm::{Tried, Warm};
use crate::pipeline::Memory;
use crate::pipeline::answer::Answer;
use crate::pipeline::run::Run;
use crate::{Keep, Method, Report, Restart, SolveEvent, SolveOptions, StartUse};

/// A model to solve again and again. Each solve starts from the last optimum.
///
/// While only costs and bounds change, and rows and columns are added at the end, the simplex method
/// goes on with its scaling, its factors and its edge weights. Where the IPM is needed, it takes the
/// last ordering if the presolved matrix has kept its pattern. On the working-set route, it keeps the set.
/// A quadratic program keeps its proof of convexity, and the factors of the dense active-set method.
pub struct Solver {
    model: Model,
    start: Option<Start>,
    memory: Memory,
    warm: Option<Warm>,
    /// The work of the IPM when it last ran.
    ipm_work: Option<f64>,
    quadratic: KeptQuadratic,
}

impl Solver {
    /// A solver whose first solve is a cold one.
    pub fn new(model: Model) -> Self {
        let (memory, quadratic) = Default::default();
        Self { model, start: None, memory, warm: None, ipm_work: None, quadratic }
    }

    /// The model.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The model, to change or to replace. The last optimum is matched to it by name.
    pub fn model_mut(&mut self) -> &mut Model {
        self.quadratic.may_differ = true;
        &mut self.model
    }

    /// As [`Model::set_cost`]. Unlike [`Self::model_mut`], it spares the next solve a comparison of the matrices.
    pub fn set_cost(&mut self, column: usize, cost: f64) -> Result<(), ModelError> {
        self.model.set_cost(column, cost)
    }

    /// As [`Model::set_bounds`]. Unlike [`Self::model_mut`], it spares the next solve a comparison of the matrices.
    pub fn set_bounds(&mut self, variable: Variable, bounds: Bounds) -> Result<(), ModelError> {
        self.model.set_bounds(variable, bounds)
    }

    /// What the next solve starts from.
    pub fn start(&self) -> Option<&Start> {
        self.start.as_ref()
    }

    /// Replaces that; with none, the next solve is a cold one.
    pub fn set_start(&mut self, start: Option<Start>) {
        (self.start, self.warm, self.memory.working_set) = (start, None, Default::default());
        self.quadratic.forget_start();
    }

    /// As [`solve_from`](crate::solve_from). After a solve that was stopped, the next goes on from there.
    /// Any other that finds no optimum keeps the older start.
    pub fn solve(&mut self, options: &SolveOptions) -> Result<Report, Error> {
        self.solve_with(options, |_| {})
    }

    /// As [`Self::solve`], telling `observer` as it goes.
    pub fn solve_with(
        &mut self,
        options: &SolveOptions,
        mut observer: impl FnMut(SolveEvent) + Send,
    ) -> Result<Report, Error> {
        options.validate()?;
        if let Some(report) = self.by_dense_method(Run::new(options, &mut observer)) {
            return Ok(report);
        }
        self.quadratic.give_way(&self.model, self.start.as_ref(), options)?;
        let mut run = Run::new(options, &mut observer);
        let mut without_basis = None;
        if let Some(differences) = self.growth(options) {
            if !self.follow() {
                let basis = self.start.as_ref().and_then(|it| it.matched(&self.model).0.basis);
                self.warm = basis.and_then(|basis| Warm::new(&self.model, &basis));
            }
            match self.attempt(&mut run) {
                Tried::Optimal(answer) => return Ok(self.report(run, &differences, *answer)),
                Tried::TooFar => without_basis = self.start.clone().filter(|it| it.point.is_some()),
                Tried::Undecided => {}
            }
            without_basis.iter_mut().for_each(|start| start.basis = None);
            self.conclude(&mut run);
        }
        let spent = run.statistics;

        let Self { model, start, memory, .. } = self;
        let (from, options) =
            (without_basis.as_ref().or(start.as_ref()), options.clone().with_keep(Keep::Iterate));
        let mut report = crate::launch(model, from, Some(memory), &options, &mut observer)?;
        report.statistics.simplex_iterations += spent.simplex_iterations;
        report.statistics.times.presolve += spent.times.presolve;
        report.statistics.times.simplex += spent.times.simplex;
        if let iterations @ 1.. = report.statistics.ipm_iterations {
            self.ipm_work =
                Some(iterations as f64 * iteration_work(model, report.statistics.factor));
        }
        // Without a new optimum, the simplex method is as well placed as the older start, unless it gave up.
        let is_placed = self.warm.is_some() && without_basis.is_none();
        let stopped = || Some(report.last_iterate.as_ref()?.start(model)).filter(|_| !is_placed);
        if let Some(start) = report.start(model).or_else(stopped) {
            (self.start, self.warm) = (Some(start), None);
            self.quadratic.forget_start();
        }
        Ok(report)
    }

    /// The first part of [`Self::solve`] alone: simplex iterations on factors that are at hand, or the dense
    /// method. It needs little stack, and polls the limits all the time. If it gives no report, a solve goes on
    /// from where it stopped.
    #[doc(hidden)]
    pub fn try_warm(&mut self, options: &SolveOptions) -> Option<Report> {
        options.validate().ok()?;
        let observer = &mut |_: SolveEvent| {};
        let mut run = Run::new(options, observer);
        if self.model.is_quadratic() {
            return self.by_dense_method(run);
        }
        let differences = self.growth(options).filter(|_| self.follow())?;
        let Tried::Optimal(answer) = self.attempt(&mut run) else { return None };
        Some(self.report(run, &differences, *answer))
    }

    fn by_dense_method(&mut self, run: Run) -> Option<Report> {
        let report = self.quadratic.solve(run, &self.model, &mut self.start)?;
        self.warm = None;
        Some(report)
    }

    /// How the model has grown since the start, if the simplex method is to go on from its basis.
    fn growth(&self, options: &SolveOptions) -> Option<Differences> {
        let is_wanted = match options.method {
            Method::LargeScale => options.restart == Restart::Automatic,
            Method::Simplex => true,
            _ => false,
        };
        let is_wanted = is_wanted
            && !crate::working_set::is_wanted(&self.model, options, &self.memory.working_set);
        let start = self.start.as_ref().filter(|_| is_wanted && self.model.row_count() > 0)?;
        let start = Some(start).filter(|_| !self.model.is_quadratic())?;
        start::growth(start, &self.model)
    }

    fn follow(&mut self) -> bool {
        self.warm.as_mut().is_some_and(|warm| warm.follow(&self.model))
    }

    fn attempt(&mut self, run: &mut Run) -> Tried {
        run.lap(|times| &mut times.presolve);
        let Some(warm) = &mut self.warm else { return Tried::Undecided };
        warm.attempt(run, &self.model, self.ipm_work)
    }

    fn conclude(&mut self, run: &mut Run) {
        if let Some(iterations @ 1..) = self.warm.as_mut().map(Warm::conclude) {
            run.tell(SolveEvent::Simplex(iterations));
        }
    }

    fn report(&mut self, mut run: Run, differences: &Differences, answer: Answer) -> Report {
        run.tell(SolveEvent::Matched(differences));
        self.conclude(&mut run);
        run.tell(SolveEvent::Started(StartUse::Basis));
        let mut report = run.report(&self.model, Ok(answer));
        if let (Some(start), Some(solution)) = (&mut self.start, report.solution()) {
            start::advance(start, &self.model, solution);
            report.iterate.clone_from(&start.iterate);
        }
        report
    }
}
