//! What is kept of a quadratic program while only its costs and bounds change: the proof that it is convex, and the
//! dense method with its factors and its working set.

use actipm_activeset::dense::{Declined, DenseMethod};
use actipm_lp::{CscMatrix, Differences, Model, Sense, Start};
use actipm_predict::Error;

use crate::parameters::dense::{KEPT_SETUP_SHARE, KEPT_SHARE, MAX_RESTS};
use crate::pipeline::run::Run;
use crate::quadratic::dense;
use crate::{Report, SolveOptions};

/// What holds for one A, Q and sense.
struct Structure {
    matrix: CscMatrix<f64>,
    hessian: CscMatrix<f64>,
    sense: Sense,
    is_convex: bool,
    method: Option<DenseMethod>,
    /// Whether the method's working set is that of the solver's start.
    holds_start: bool,
}

#[derive(Default)]
pub struct KeptQuadratic {
    structure: Option<Structure>,
    /// Whether more than costs and bounds may have changed since the last solve.
    pub may_differ: bool,
    /// The solves that the dense method sits out, and how many that will be after its next failure. They double,
    /// so that it costs little on a model that does not suit it.
    rests: usize,
    next_rests: usize,
}

impl KeptQuadratic {
    /// The solver's start is no longer the dense method's last optimum.
    pub fn forget_start(&mut self) {
        self.structure.iter_mut().for_each(|it| it.holds_start = false);
    }

    /// What still holds for `model`, if that is quadratic.
    fn follow(&mut self, model: &Model, start: Option<&Start>) -> Option<&mut Structure> {
        if std::mem::take(&mut self.may_differ) {
            self.structure.take_if(|it| {
                (it.sense, &it.matrix, Some(&it.hessian))
                    != (model.sense(), model.matrix(), model.hessian())
            });
            if start.is_none_or(|it| it.names != *model.names()) {
                self.forget_start();
            }
        }
        let hessian = model.hessian()?;
        Some(self.structure.get_or_insert_with(|| Structure {
            matrix: model.matrix().clone(),
            hessian: hessian.clone(),
            sense: model.sense(),
            is_convex: false,
            method: None,
            holds_start: false,
        }))
    }

    /// The report of the dense method, unless it gives way. The `start` then becomes its optimum.
    pub fn solve(&mut self, run: Run, model: &Model, start: &mut Option<Start>) -> Option<Report> {
        if self.rests > 0 || !dense::is_wanted(model, run.options) {
            return None;
        }
        let structure = self.follow(model, start.as_ref())?;
        match structure.solve(run, model, start) {
            Ok(report) => {
                self.next_rests = 0;
                return Some(report);
            }
            Err(Declined::Halted) => {}
            Err(_) => {
                self.rests = 1 + self.next_rests;
                self.next_rests = (2 * self.next_rests + 1).min(MAX_RESTS);
            }
        }
        None
    }

    /// Hands a solve over to the pipeline: an error unless that takes the model's objective.
    pub fn give_way(
        &mut self,
        model: &Model,
        start: Option<&Start>,
        options: &SolveOptions,
    ) -> Result<(), Error> {
        self.rests = self.rests.saturating_sub(1);
        crate::check_method(model, options)?;
        if let Some(structure) = self.follow(model, start).filter(|it| !it.is_convex) {
            actipm_ipm::check_convexity(model).map_err(Error::of_ipm)?;
            structure.is_convex = true;
        }
        Ok(())
    }
}

impl Structure {
    fn solve(
        &mut self,
        run: Run,
        model: &Model,
        start: &mut Option<Start>,
    ) -> Result<Report, Declined> {
        let (options, is_held) = (run.options, std::mem::take(&mut self.holds_start));
        let setup = &mut dense::budget(model, options, KEPT_SETUP_SHARE);
        let method = match &mut self.method {
            Some(method) => method,
            none => none.insert(DenseMethod::new(model, setup)?),
        };
        self.is_convex = true;
        let differences = if is_held {
            let mut same = Differences::default();
            same.shared = model.column_count() + model.row_count();
            Some(same)
        } else {
            let matched =
                start.as_ref().map(|it| dense::matched(model, it).ok_or(Declined::Unsolved));
            let (earlier, differences) = matched.transpose()?.unzip();
            method.start(model, earlier, setup)?;
            differences
        };
        let budget = &mut dense::budget(model, options, KEPT_SHARE);
        let report = dense::finish(run, model, method, differences.as_ref(), budget)?;
        let held = start.as_mut().filter(|_| is_held).and_then(|it| it.point.as_mut());
        match held.zip(report.active_set_solution()) {
            Some((point, found)) => {
                point.values.clone_from(&found.values);
                point.duals.clone_from(&found.duals);
            }
            None => *start = report.start(model),
        }
        self.holds_start = true;
        Ok(report)
    }
}
