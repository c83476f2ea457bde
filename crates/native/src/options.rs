//! The HiGHS options actipm uses, as types.

use crate::{Highs, HighsError};

/// A way for HiGHS to solve an LP.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// The dual simplex method.
    DualSimplex,
    /// The primal simplex method.
    PrimalSimplex,
    /// IPX, then its crossover to a basis.
    IpxWithCrossover,
    /// IPX alone, to 10⁻¹⁰: a point inside the optimal face.
    IpxInterior,
}

/// One choice about how HiGHS runs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Setting {
    /// The method.
    Algorithm(Algorithm),
    /// No presolve. A run from a basis has none anyway.
    NoPresolve,
    /// Devex pricing in the dual simplex. Steepest edge starts with one solve a row, which a
    /// short run from a good basis never earns back.
    Devex,
    /// No scaling in the simplex method.
    NoScaling,
    /// The primal and dual feasibility tolerance.
    Tolerance(f64),
    /// The most simplex iterations.
    IterationLimit(u32),
    /// Solve on the caller's thread, which saves the tenth of a millisecond of starting one. It is
    /// for timing HiGHS, in a program that never runs it on several threads.
    CallersThread,
}

impl Highs {
    /// Applies `settings`, failing if HiGHS rejects one.
    pub fn configure(&mut self, settings: &[Setting]) -> Result<&mut Self, HighsError> {
        for &setting in settings {
            match setting {
                Setting::Algorithm(algorithm) => self.choose(algorithm)?,
                Setting::NoPresolve => self.set("presolve", "off")?,
                Setting::CallersThread => self.uses_callers_thread = true,
                Setting::Devex => self.set("simplex_dual_edge_weight_strategy", 1)?,
                Setting::NoScaling => self.set("simplex_scale_strategy", 0)?,
                Setting::Tolerance(tolerance) => {
                    self.set("primal_feasibility_tolerance", tolerance)?;
                    self.set("dual_feasibility_tolerance", tolerance)?;
                }
                Setting::IterationLimit(limit) => {
                    self.set("simplex_iteration_limit", i32::try_from(limit).unwrap_or(i32::MAX))?;
                }
            }
        }
        Ok(self)
    }

    fn choose(&mut self, algorithm: Algorithm) -> Result<(), HighsError> {
        match algorithm {
            Algorithm::DualSimplex | Algorithm::PrimalSimplex => {
                self.set("solver", "simplex")?;
                self.set(
                    "simplex_strategy",
                    if algorithm == Algorithm::DualSimplex { 1 } else { 4 },
                )
            }
            Algorithm::IpxWithCrossover => {
                self.set("solver", "ipx")?;
                self.set("run_crossover", "on")
            }
            Algorithm::IpxInterior => {
                self.set("solver", "ipx")?;
                self.set("run_crossover", "off")?;
                // Presolve would push the point to the boundary of the face.
                self.set("presolve", "off")?;
                self.set("ipm_optimality_tolerance", 1e-10)
            }
        }
    }
}
