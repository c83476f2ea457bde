//! The IPM on one model, with both bases tried at each of its later iterates.

use actipm_ipm::PredictorCorrector;
use actipm_lp::{Limits, Model, Units};
use actipm_predict::{Driver, default_factoring};
use actipm_presolve::{Factors, Preparation, Reductions};
use anyhow::Result;
use cpu_time::ThreadTime;

use crate::basis::Basis;
use crate::gradients;
use crate::system::System;

/// A factor is nearly dense from so many flops for each nonzero of the presolved model.
const DENSE: f64 = 5e3;
/// The later iterates have an error between these. The default solve leaves the IPM among them.
const LATER: std::ops::Range<f64> = 1e-6..1e-1;
const MAX_ITERATIONS: usize = 100;

/// One basis at one iterate.
pub struct Attempt {
    /// The processor's seconds for choosing and factoring it.
    pub choosing: f64,
    /// Those for one solve.
    pub solving: f64,
    /// `None` if the solve was given up.
    pub steps: Option<usize>,
}

pub struct Iterate {
    /// The seconds of the IPM's own iteration from it.
    pub direct: f64,
    pub predicted: Attempt,
    pub improved: Attempt,
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let started = ThreadTime::now();
    (work(), started.elapsed().as_secs_f64())
}

fn attempt(system: &System, choose: impl FnOnce() -> Basis) -> (Basis, Attempt) {
    let (mut basis, choosing) = timed(choose);
    let (solved, solving) = timed(|| gradients::solve(system, &mut basis));
    (basis, Attempt { choosing, solving, steps: solved.map(|it| it.1) })
}

/// The variables with no bound predicted active, the heaviest first.
fn inactive(model: &Model, system: &System, driver: &Driver<PredictorCorrector>) -> Vec<usize> {
    let mut is_inactive: Vec<_> =
        model.variables().map(|it| !model.bounds(it).is_fixed()).collect();
    for ((variable, _), &score) in driver.method().origins().zip(driver.forecast().scores()) {
        is_inactive[model.position(variable)] &= score > 0.0;
    }
    let mut all: Vec<_> = (0..is_inactive.len()).filter(|&v| is_inactive[v]).collect();
    all.sort_by(|&a, &b| system.weights[b].total_cmp(&system.weights[a]));
    all
}

/// Nothing unless the model is an LP with a nearly dense factor.
pub fn later_iterates(original: &Model) -> Result<Vec<Iterate>> {
    let reductions = Reductions::All(Units::GivenIfSound);
    let prepared = match Preparation::new(original, reductions, Factors::PowersOfTwo) {
        Preparation::Ready(it) if it.model().row_count() > 0 && !original.is_quadratic() => it,
        _ => return Ok(Vec::new()),
    };
    let model = prepared.model();
    let mut ipm = PredictorCorrector::new(model, 0.0, &default_factoring())?;
    if ipm.factor_size().flops < DENSE * model.matrix().nnz() as f64 {
        return Ok(Vec::new());
    }
    ipm.start_thinning();
    let mut driver = Driver::new(ipm, &Limits::default());
    let (mut iterates, mut carried) = (Vec::new(), None);
    for _ in 0..MAX_ITERATIONS {
        let error = driver.method().progress().error();
        if error < LATER.start {
            break;
        } else if error >= LATER.end {
            driver.step()?;
            continue;
        }
        let system = System::at(model, driver.method());
        let predict = || Basis::predicted(&system, &inactive(model, &system, &driver));
        let (_, predicted) = attempt(&system, predict);
        let (basis, improved) = attempt(&system, || {
            let mut basis = carried.take().unwrap_or_else(predict);
            basis.improve(&system);
            basis
        });
        carried = Some(basis);
        let (stepped, direct) = timed(|| driver.step());
        stepped?;
        iterates.push(Iterate { direct, predicted, improved });
    }
    Ok(iterates)
}
