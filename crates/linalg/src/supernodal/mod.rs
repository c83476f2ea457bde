//! Sparse LDLᵀ of a quasi-definite matrix by dense panels, made for the many narrow supernodes of
//! an LP, and parallel over the elimination tree.

mod kernel;
mod memory;
mod numeric;
mod stages;
mod substitution;
mod symbolic;
mod threads;

use self::memory::Values;
use self::numeric::{Subtrees, Workspace};
use self::stages::Stages;
use self::symbolic::Symbolic;
use self::threads::Schedule;
use crate::parameters::PARALLEL_FROM_ENTRIES;
use crate::team::Team;
use crate::{LinalgError, Ordering, Pattern};

/// A matrix that writes itself straight into the factor. Its nodes are in elimination order.
pub trait SymmetricMatrix: Sync {
    /// Adds the columns from `first` on, one for each entry of `min_pivots`, to the dense columns
    /// of `panel`, which start as zero. Row i, from the diagonal down, goes to `places[i]`.
    ///
    /// It sets `min_pivots` to the least pivot to accept in each, with the pivot's expected sign.
    fn add_columns(&self, first: usize, places: &[u32], panel: &mut [f64], min_pivots: &mut [f64]);
}

enum Workers {
    One(Workspace),
    Several(Schedule),
}

/// The factors. One symbolic analysis serves many factorisations.
pub struct SupernodalLdl {
    symbolic: Symbolic,
    values: Values,
    stages: Stages,
    workers: Workers,
    parallelism: Option<f64>,
}

impl SupernodalLdl {
    /// Analyses `pattern`, which holds each entry once, in either triangle. More than one thread
    /// runs in the current rayon pool.
    pub fn new(
        pattern: &Pattern,
        ordering: &Ordering,
        threads: usize,
    ) -> Result<Self, LinalgError> {
        let symbolic = Symbolic::new(pattern, ordering)?;
        let values = Values::new(symbolic.length)?;
        let workers = match threads > 1 && symbolic.length >= PARALLEL_FROM_ENTRIES {
            true => Workers::Several(Schedule::new(&symbolic, threads)),
            false => Workers::One(Workspace::new(&symbolic, Team::ALONE)),
        };
        let parallelism = (threads > 1).then(|| threads::parallelism(&symbolic));
        Ok(Self { stages: Stages::new(&symbolic, threads), symbolic, values, workers, parallelism })
    }

    /// When each node of the pattern is eliminated: the ordering given, rearranged with no more fill.
    pub fn position(&self) -> &[u32] {
        &self.symbolic.position
    }

    /// The entries stored for the factor.
    pub fn stored_entries(&self) -> usize {
        self.values.len()
    }

    /// The work of a factorisation over that of its critical path: a bound on what threads gain.
    /// It is worked out only if there are several.
    pub fn parallelism(&self) -> Option<f64> {
        self.parallelism
    }

    /// Factors. A pivot that falls short of its least is lost: its unknown is zero in every solve.
    pub fn factor(&mut self, matrix: &dyn SymmetricMatrix) {
        let Self { symbolic, values, workers, .. } = self;
        match workers {
            Workers::One(workspace) => {
                let panels = 0..symbolic.panels.len();
                Subtrees { symbolic, matrix, panels, values, workspace }.run();
            }
            Workers::Several(schedule) => schedule.factor(symbolic, matrix, values),
        }
    }

    /// The first node, in elimination order, whose pivot the last factorisation lost.
    pub fn first_lost_pivot(&self) -> Option<usize> {
        self.symbolic.panels.iter().find_map(|panel| {
            let pivots = self.values[panel.first_value..].iter().step_by(panel.height as usize + 1);
            panel.columns().zip(pivots).find(|it| *it.1 == kernel::HUGE_PIVOT).map(|it| it.0)
        })
    }

    /// v ← (LDLᵀ)⁻¹v, in elimination order.
    pub fn solve(&mut self, x: &mut [f64]) {
        let position = &self.symbolic.position;
        self.stages.solve(&self.values, |node| x[position[node] as usize]);
        position.iter().enumerate().for_each(|(node, &k)| x[k as usize] = self.stages.found(node));
    }

    /// out ← (LDLᵀ)⁻¹v, in the order of the pattern.
    #[doc(hidden)]
    pub fn solve_into(&mut self, vector: &[f64], out: &mut [f64]) {
        self.stages.solve(&self.values, |node| vector[node]);
        let stages = &self.stages;
        stages.team.fill(out, |nodes, out| {
            out.iter_mut().zip(nodes).for_each(|(entry, node)| *entry = stages.found(node));
        });
    }
}
