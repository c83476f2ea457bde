//! The active-set method: solve a face, correct the set, and solve again.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use actipm_ipm::WeightedSystem;
use actipm_lp::dense::add_scaled;
use actipm_lp::sparse::largest_magnitude;
use actipm_lp::{Basis, BasisStatus, Halt, Limits, Model, Point, Side, Solution};

use crate::Guess;
use crate::face::{Face, Sum, Sums, Violation};
use crate::guess::Weights;
use crate::krylov::{improve, precondition};
use crate::parameters::{
    CLEARLY_WRONG, CORRECTION_GAIN, CYCLE_VISITS, FEW_VIOLATIONS, FIRST_GAIN, LAST_DIGIT,
    MAX_REFINEMENTS, MAX_ROW_REGULARISATION, NEAR_LAST_DIGIT, PASSABLE, RAY_IMAGE, RAY_LENGTH,
    REGULARISATION_RISE, ROW_REGULARISATION, SLOW, STALLED, TIED, TOLERANCE,
};

/// How the set is corrected, and how often at most.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Corrections {
    /// Every variable that is on the wrong side changes at once, while their number falls quickly. This
    /// is the primal-dual active-set method: quick where Q is definite, and unsafe where it is not.
    AllAtOnce(usize),
    /// The point moves towards the face's optimum until a variable blocks it, and that one changes.
    OneByOne(usize),
}

/// How the method ended.
pub struct Finished {
    /// The optimum, with each inactive variable basic, if it was found.
    pub solution: Option<Solution>,
    /// The faces that were solved, each with a factorisation.
    pub iterations: usize,
}

struct Method<'a, 'b> {
    face: Face<'a>,
    system: WeightedSystem<'b>,
    weights: Weights,
    /// Of the rows, relative to the sizes of the values and the duals.
    regularisation: f64,
    /// The point from which each face is solved, and the face's optimum as far as it is known.
    centre: Point,
    target: Point,
    /// At the target.
    sums: Sums,
    residual: Vec<f64>,
    violations: Vec<Violation>,
    step: Vec<f64>,
}

/// Where corrections one by one began, and the sets that they have visited since.
struct History {
    centre: Point,
    sides: Vec<Option<Side>>,
    weights: Vec<f64>,
    visited: Vec<u64>,
}

impl History {
    /// Takes in the next set, and says whether the corrections are in a cycle.
    fn cycles_at(&mut self, sides: &[Option<Side>]) -> bool {
        let set = BuildHasherDefault::<DefaultHasher>::default().hash_one(sides);
        self.visited.push(set);
        self.visited.iter().filter(|&&it| it == set).count() >= CYCLE_VISITS
    }
}

fn advance(point: &mut Point, length: f64, step: &[f64]) {
    let (dx, dy) = step.split_at(point.values.len());
    add_scaled(&mut point.values, length, dx);
    add_scaled(&mut point.duals, length, dy);
}

/// The floor under the sizes of `sums`, and their geometric mean with that floor.
fn floor_and_typical(sums: &[Sum]) -> (f64, f64) {
    // A natural unit can be far above anything that the optimum reaches.
    let mean = sums.iter().map(|sum| sum.terms).sum::<f64>() / sums.len() as f64;
    let floor = if mean.is_normal() { mean.min(1.0) } else { 1.0 };
    // A float's bits are nearly its logarithm.
    let logs: u64 = sums.iter().map(|sum| (floor + sum.terms).to_bits() >> 32).sum();
    (floor, f64::from_bits((logs / sums.len().max(1) as u64) << 32))
}

/// The statuses for the active `sides` of so many `columns`, then of the rows. What is inactive is basic.
pub(crate) fn basis_of(sides: &[Option<Side>], columns: usize) -> Basis {
    let statuses = |all: &[Option<Side>]| {
        all.iter().map(|side| side.map_or(BasisStatus::Basic, Side::status)).collect()
    };
    Basis::new(statuses(&sides[..columns]), statuses(&sides[columns..]))
}

/// The optimum of `model`, from a `guess`. `system` is that of an IPM on the same rows and columns.
pub fn finish(
    model: &Model,
    system: WeightedSystem,
    guess: Guess,
    corrections: Corrections,
    limits: &Limits,
) -> Result<Finished, Halt> {
    let mut method = Method::new(model, system, guess);
    let (Corrections::AllAtOnce(most) | Corrections::OneByOne(most)) = corrections;
    let is_last = matches!(corrections, Corrections::OneByOne(_));
    let (mut best, mut fewest) = (None, usize::MAX);
    let mut least_error = if is_last { PASSABLE } else { TOLERANCE };
    let mut history = is_last.then(|| method.history());
    let mut iterations = 0;
    while iterations <= most {
        limits.check()?;
        iterations += 1;
        let Some((residual, violation)) = method.solve_face() else { break };
        if residual.max(violation) <= least_error {
            (best, least_error) = (
                Some((method.target.clone(), method.face.sides_met(&method.sums, NEAR_LAST_DIGIT))),
                residual.max(violation),
            );
        }
        let count = method.violations.len();
        let goes_on = match corrections {
            _ if residual.max(violation) <= TOLERANCE => false,
            _ if count == 0 => method.unblock(),
            Corrections::AllAtOnce(_) => {
                method.change_all();
                count <= FEW_VIOLATIONS.max(fewest / CORRECTION_GAIN)
            }
            Corrections::OneByOne(_) => method.change_first(),
        };
        fewest = if count > 0 { fewest.min(count) } else { fewest };
        if !goes_on {
            break;
        }
        history.iter_mut().for_each(|history| method.leave_cycle(history));
    }
    let solution = best.map(|(point, sides)| {
        Solution::new(model, point.values, point.duals, basis_of(&sides, model.column_count()))
    });
    Ok(Finished { solution, iterations })
}

impl<'a, 'b> Method<'a, 'b> {
    fn new(model: &'a Model, system: WeightedSystem<'b>, guess: Guess) -> Self {
        let (mut sums, n) = (Sums::default(), model.column_count());
        sums.measure(model, &guess.point);
        let (values, duals) =
            (floor_and_typical(&sums.values[..n]), floor_and_typical(&sums.duals[..n]));
        sums.floors = (values.0, duals.0);
        let weights = Weights::new(&guess, duals.1 / values.1);
        let Guess { point, mut sides, .. } = guess;
        for (side, variable) in sides.iter_mut().zip(model.variables()) {
            *side = if model.bounds(variable).is_fixed() { Some(Side::Lower) } else { *side };
        }
        let [residual, step] = [(); 2].map(|()| vec![0.0; sides.len()]);
        let (face, target, violations) =
            (Face { model, sides, steepest: 0.0, furthest: 0.0 }, point.clone(), Vec::new());
        let regularisation = ROW_REGULARISATION;
        Self {
            face,
            system,
            weights,
            regularisation,
            centre: point,
            target,
            sums,
            residual,
            violations,
            step,
        }
    }

    fn history(&self) -> History {
        History {
            centre: self.centre.clone(),
            sides: self.face.sides.clone(),
            weights: self.weights.all.clone(),
            visited: Vec::new(),
        }
    }

    /// A factor that rounding has spoilt shows violations that are not there, and correcting those goes round
    /// in a cycle. The method then begins again with more regularisation.
    fn leave_cycle(&mut self, history: &mut History) {
        if self.regularisation < MAX_ROW_REGULARISATION && history.cycles_at(&self.face.sides) {
            self.regularisation *= REGULARISATION_RISE;
            self.centre.clone_from(&history.centre);
            self.face.sides.clone_from(&history.sides);
            self.weights.all.clone_from(&history.weights);
            history.visited.clear();
        }
    }

    /// The residual at the target, and its largest violation.
    fn measure(&mut self) -> (f64, f64) {
        self.sums.measure(self.face.model, &self.target);
        let residual = self.face.residual(&self.sums, &mut self.residual);
        (residual, self.face.violations(&self.sums, TOLERANCE, &mut self.violations))
    }

    /// Moves the target to the face's optimum, until that is exact or is seen to be wrong. Returns what
    /// [`Self::measure`] does, unless the factor broke down.
    fn solve_face(&mut self) -> Option<(f64, f64)> {
        let regularisation = self.regularisation / self.weights.typical;
        self.system.factor(&self.weights.all, regularisation).ok()?;
        self.face.place(&mut self.centre);
        self.target.clone_from(&self.centre);
        self.sums.measure(self.face.model, &self.target);
        let mut residual = self.face.residual(&self.sums, &mut self.residual);
        let (mut violation, mut is_slow) = (0.0, false);
        for round in 0..MAX_REFINEMENTS {
            if is_slow {
                let n = self.face.model.column_count();
                let sums = self.sums.duals[..n].iter().chain(&self.sums.values[n..]);
                let sizes: Vec<_> = sums.map(|it| it.terms).collect();
                improve(&self.face, &mut self.system, (&self.residual, &sizes), &mut self.step);
            } else {
                precondition(&self.face, &mut self.system, &self.residual, &mut self.step);
            }
            advance(&mut self.target, 1.0, &self.step);
            let before = residual;
            (residual, violation) = self.measure();
            let is_wrong = violation > TOLERANCE
                && violation > CLEARLY_WRONG * residual
                && (round > 0 || residual < FIRST_GAIN * before);
            let is_stuck =
                residual > STALLED * before && (is_slow || residual < NEAR_LAST_DIGIT) && round > 0;
            if residual <= LAST_DIGIT || is_wrong || is_stuck || !residual.is_finite() {
                break;
            }
            is_slow |= round > 0 && residual > SLOW * before && residual > NEAR_LAST_DIGIT;
        }
        residual.is_finite().then_some((residual, violation))
    }

    fn change(&mut self, Violation { variable, side, .. }: Violation) {
        self.face.sides[variable] = side;
        self.weights.set(variable, side, self.weights.typical);
    }

    fn change_all(&mut self) {
        (0..self.violations.len()).for_each(|k| self.change(self.violations[k]));
    }

    /// Moves the centre towards the target as far as the first violation allows. Returns whether there is one.
    fn change_first(&mut self) -> bool {
        self.sums.measure(self.face.model, &self.centre);
        let length = |it: &Violation| {
            let slack = self.face.slack(&self.sums, it.variable, it.side).max(0.0);
            slack / (slack - it.slack)
        };
        let lengths: Vec<_> = self.violations.iter().map(length).collect();
        let shortest = lengths.iter().copied().fold(1.0, f64::min);
        for (k, _) in lengths.iter().enumerate().filter(|it| *it.1 <= TIED * shortest) {
            self.change(self.violations[k]);
        }
        let values = self.centre.values.iter_mut().zip(&self.target.values);
        let all = values.chain(self.centre.duals.iter_mut().zip(&self.target.duals));
        all.for_each(|(centre, target)| *centre += shortest * (target - *centre));
        !lengths.is_empty()
    }

    /// For a face whose equations stay unsolved. If the next step leaves the residual as it is, they have
    /// no solution: that step is a ray, of the values or of the duals, and what blocks it has to change.
    /// Otherwise rounding has spoilt the factor. Returns whether anything changed.
    fn unblock(&mut self) -> bool {
        precondition(&self.face, &mut self.system, &self.residual, &mut self.step);
        let mut image = vec![0.0; self.step.len()];
        self.face.multiply(&self.step, &mut image);
        let is_ray =
            largest_magnitude(image) < RAY_IMAGE * largest_magnitude(self.residual.iter().copied());
        if !is_ray && self.regularisation < MAX_ROW_REGULARISATION {
            self.regularisation *= REGULARISATION_RISE;
            return true;
        }
        self.centre.clone_from(&self.target);
        advance(&mut self.target, RAY_LENGTH, &self.step);
        self.measure();
        self.change_first()
    }
}
