//! The factorisation and the solves on several threads.
//!
//! The elimination tree is cut into subtrees, which are independent tasks, and the top above them.
//! The top is factored in rounds: in each, every panel takes the updates of the sources that have
//! finished. Each panel takes its updates in the same order as on one thread, so the factor is the
//! same to the last bit.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::SymmetricMatrix;
use super::numeric::{Advance, Subtrees, Unfinished, Workspace};
use super::substitution::{Pass, Substitution};
use super::symbolic::{Panel, Symbolic, cost};
use crate::parameters::TASKS_A_THREAD;
use crate::tree::NONE;

/// One thread's subtrees in a solve, and its own copy of the vector.
struct Share {
    panels: Vec<Range<usize>>,
    entries: usize,
    x: Vec<f64>,
    gathered: Vec<f64>,
}

pub(super) struct Schedule {
    tasks: Vec<Range<usize>>,
    top: Vec<Panel>,
    shares: Vec<Share>,
    workspaces: Vec<Mutex<Workspace>>,
}

fn work(panel: Panel) -> f64 {
    cost(panel.width, panel.height - panel.width)
}

/// All the work of a factorisation over that of its longest chain of rounds: no number of threads
/// can make it faster by more. A round lasts as long as one panel's update of the next, and that
/// one's own factorisation.
pub(super) fn parallelism(symbolic: &Symbolic) -> f64 {
    let flops = |rows: u32, inner: u32, columns: u32| {
        2.0 * f64::from(rows) * f64::from(inner) * f64::from(columns)
    };
    let (mut total, mut finished) = (0.0, Vec::<f64>::with_capacity(symbolic.panels.len()));
    for (k, panel) in symbolic.panels.iter().enumerate() {
        let mut time = 0.0f64;
        for update in symbolic.updates(k) {
            let source = symbolic.panels[update.source as usize];
            let own = flops(source.height - update.first, source.width, update.count);
            (total, time) = (total + own, time.max(finished[update.source as usize]) + own);
        }
        let own = flops(panel.height, panel.width, panel.width) / 2.0;
        total += own;
        finished.push(time + own);
    }
    total / finished.into_iter().fold(1.0, f64::max)
}

/// The columns of a range of panels.
fn columns(panels: &[Panel]) -> Range<usize> {
    panels[0].columns().start..panels[panels.len() - 1].columns().end
}

impl Schedule {
    pub fn new(symbolic: &Symbolic, threads: usize, tallest: usize) -> Self {
        let (panels, parents) = (&symbolic.panels, &symbolic.parents);
        let mut subtree: Vec<_> = panels.iter().map(|&panel| work(panel)).collect();
        let limit = subtree.iter().sum::<f64>() / (TASKS_A_THREAD * threads as f64);
        for (k, &parent) in parents.iter().enumerate().filter(|it| *it.1 != NONE) {
            subtree[parent as usize] += subtree[k];
        }
        let is_top = |k: u32| k == NONE || subtree[k as usize] > limit;
        let (mut tasks, mut top, mut start, mut gathered) = (Vec::new(), Vec::new(), 0, 0.0);
        for k in 0..panels.len() {
            if is_top(k as u32) {
                top.push(panels[k]);
                start = k + 1;
            } else if is_top(parents[k]) {
                gathered += subtree[k];
                if gathered > limit / 2.0 || k + 1 == panels.len() || is_top(k as u32 + 1) {
                    tasks.push(start..k + 1);
                    (start, gathered) = (k + 1, 0.0);
                }
            }
        }
        let share = |_| {
            let (x, gathered) = (vec![0.0; symbolic.position.len()], vec![0.0; tallest]);
            Share { panels: Vec::new(), entries: 0, x, gathered }
        };
        let mut shares: Vec<_> = (0..threads.min(tasks.len())).map(share).collect();
        let entries = |task: &Range<usize>| {
            panels[task.clone()]
                .iter()
                .map(|panel| panel.length() + 4 * panel.height as usize)
                .sum()
        };
        let mut by_size: Vec<(usize, _)> =
            tasks.iter().map(|it| (entries(it), it.clone())).collect();
        by_size.sort_by_key(|task| std::cmp::Reverse(task.0));
        for (entries, task) in by_size {
            if let Some(lightest) = shares.iter_mut().min_by_key(|share| share.entries) {
                lightest.entries += entries;
                lightest.panels.push(task);
            }
        }
        let workspaces = (0..threads).map(|_| Mutex::new(Workspace::new(symbolic))).collect();
        Self { tasks, top, shares, workspaces }
    }

    fn with_workspace(&self, work: impl FnOnce(&mut Workspace)) {
        let own = rayon::current_thread_index().unwrap_or(0) % self.workspaces.len();
        work(&mut self.workspaces[own].lock().unwrap_or_else(PoisonError::into_inner));
    }

    pub fn factor(
        &self,
        symbolic: &Symbolic,
        matrix: &dyn SymmetricMatrix,
        mut values: &mut [f64],
    ) {
        let all = &symbolic.panels;
        let (mut subtrees, mut pending, mut index) = (Vec::new(), Vec::new(), 0);
        let mut tasks = self.tasks.iter().peekable();
        while index < all.len() {
            let task = tasks.next_if(|task| task.start == index);
            let end = task.map_or(index + 1, |task| task.end);
            let length = all[end - 1].first_value + all[end - 1].length() - all[index].first_value;
            let own;
            (own, values) = std::mem::take(&mut values).split_at_mut(length);
            if task.is_some() {
                subtrees.push((index..end, own));
            } else {
                let updates = symbolic.updates(index);
                pending.push(Unfinished { index, values: own, min_pivots: Vec::new(), updates });
            }
            index = end;
        }
        subtrees.par_iter_mut().with_max_len(1).for_each(|(panels, values)| {
            let panels = panels.clone();
            self.with_workspace(|workspace| {
                Subtrees { symbolic, matrix, panels, values, workspace }.run()
            });
        });
        let mut finished: Vec<&[f64]> = vec![&[]; all.len()];
        for (panels, values) in subtrees {
            let (base, values) = (all[panels.start].first_value, &*values);
            panels.for_each(|k| finished[k] = &values[all[k].first_value - base..]);
        }
        while !pending.is_empty() {
            let can_advance = |panel: &&mut Unfinished| {
                panel.updates.first().is_none_or(|next| !finished[next.source as usize].is_empty())
            };
            let mut ready: Vec<_> = pending.iter_mut().filter(can_advance).collect();
            ready.par_iter_mut().with_max_len(1).for_each(|panel| {
                let finished = &finished;
                self.with_workspace(|workspace| {
                    Advance { symbolic, matrix, finished, panel, workspace }.run()
                });
            });
            for panel in pending.extract_if(.., |panel| panel.updates.is_empty()) {
                finished[panel.index] = panel.values;
            }
        }
    }

    /// x ← (LDLᵀ)⁻¹x. The subtrees run side by side, and the top on one thread.
    pub fn solve(
        &mut self,
        symbolic: &Symbolic,
        values: &[f64],
        x: &mut [f64],
        gathered: &mut [f64],
    ) {
        let (all, top) = (&symbolic.panels, &self.top);
        let run = |panels: &[Panel], pass, x: &mut [f64], gathered: &mut [f64]| {
            Substitution { symbolic, values, panels, pass, x, gathered }.run();
        };
        self.shares.par_iter_mut().for_each(|share| {
            top.iter().for_each(|panel| share.x[panel.columns()].fill(0.0));
            for panels in share.panels.iter().map(|task| &all[task.clone()]) {
                share.x[columns(panels)].copy_from_slice(&x[columns(panels)]);
                run(panels, Pass::Forward, &mut share.x, &mut share.gathered);
            }
        });
        for share in &self.shares {
            top.iter().flat_map(|panel| panel.columns()).for_each(|j| x[j] += share.x[j]);
        }
        run(top, Pass::Forward, x, gathered);
        run(top, Pass::Backward, x, gathered);
        self.shares.par_iter_mut().for_each(|share| {
            top.iter().for_each(|it| share.x[it.columns()].copy_from_slice(&x[it.columns()]));
            for task in &share.panels {
                run(&all[task.clone()], Pass::Backward, &mut share.x, &mut share.gathered);
            }
        });
        for share in &self.shares {
            for span in share.panels.iter().map(|task| columns(&all[task.clone()])) {
                x[span.clone()].copy_from_slice(&share.x[span]);
            }
        }
    }
}
