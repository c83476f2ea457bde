//! A quadratic program in double-double arithmetic, for where doubles cannot settle it.
//!
//! With a penalty of 10¹² beside a curvature of 1, the slope that decides the optimum is in the last digits
//! of the gradient. So here the point, the residuals and the factor all have about 32 digits. A guess at the
//! active set is corrected as in double precision. If that fails, an interior point method (IPM) finds one.

mod embedding;
mod face;
mod system;

use actipm_lp::extended::{rounded, widened};
use actipm_lp::{Halt, Limits, Model, Point, Side, Solution};

use self::embedding::Embedding;
use self::system::{Stop, System};
use crate::Guess;
use crate::parameters::extended::{MAX_ITERATIONS, TRIED_AFTER, USUAL_ITERATIONS};

/// What the methods came to.
pub enum Found {
    /// The optimum, with each inactive variable basic.
    Optimum {
        /// Each number is rounded once, at the end.
        solution: Box<Solution>,
        /// How much of the objective rests on raising Q's diagonal, where rounding has left Q indefinite.
        shifted: f64,
    },
    /// The IPM's last point, which has no active set.
    Point(Point),
    /// Its x and y, of which one should be a ray.
    Rays(Point),
    /// The work ran out, or Q is indefinite by more than double-precision rounding.
    Nothing,
}

/// What the methods may use.
pub struct Resources<'a> {
    /// The counted work that is left; they take theirs from it.
    pub work: &'a mut f64,
    /// The most that the factor may need.
    pub bytes: u64,
    /// The deadline and the interrupt flag.
    pub limits: &'a Limits,
}

/// Solves the scaled minimisation `model`, trying the `guess` first.
pub fn solve(model: &Model, guess: Option<Guess>, resources: Resources) -> Result<Found, Halt> {
    match System::new(model, resources).and_then(|mut system| search(&mut system, guess)) {
        Ok(found) => Ok(found),
        Err(Stop::Halted(halt)) => Err(halt),
        Err(Stop::GivenUp) => Ok(Found::Nothing),
    }
}

fn search(system: &mut System, guess: Option<Guess>) -> Result<Found, Stop> {
    if let Some(Guess { point, sides, .. }) = guess
        && let Some(found) =
            face::optimum(system, (widened(&point.values), widened(&point.duals)), sides)?
    {
        return Ok(found);
    }
    if !system.can_afford(USUAL_ITERATIONS) {
        return Ok(Found::Nothing);
    }
    let mut ipm = Embedding::new(system.model);
    let (mut earlier, mut tried_at): (Vec<Option<Side>>, _) = (Vec::new(), 1.0);
    for iteration in 1..=MAX_ITERATIONS {
        let is_last = !ipm.step(system)? || iteration == MAX_ITERATIONS;
        let is_due = ipm.sides == earlier && ipm.mu() < TRIED_AFTER * tried_at;
        if (is_due || is_last) && !ipm.shows_a_ray() {
            tried_at = ipm.mu();
            if let Some(found) = face::optimum(system, ipm.point(), ipm.sides.clone())? {
                return Ok(found);
            }
        }
        if is_last {
            break;
        }
        earlier.clone_from(&ipm.sides);
    }
    let (x, y) = ipm.point();
    let point = Point::new(rounded(&x), rounded(&y));
    Ok(if ipm.shows_a_ray() { Found::Rays(point) } else { Found::Point(point) })
}
