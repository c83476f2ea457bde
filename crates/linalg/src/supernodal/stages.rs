//! The triangular solves, cut into tasks that threads can share.
//!
//! A task is a group of small subtrees, or a chain of the panels above those. The tasks of one *stage* do not
//! depend on each other. In the forward pass each sums what it adds to later rows apart, and those sums are added
//! in order. The tasks depend on the factor alone, so any number of threads gives the same x to the last bit.

use std::ops::Range;

use rayon::prelude::*;

use super::substitution::{Pass, Substitution};
use super::symbolic::{Panel, Symbolic};
use super::threads::{PerThread, small_subtrees};
use crate::parameters::{LEAST_SOLVE_TASK, PARALLEL_FROM_ENTRIES, SOLVE_TASKS};
use crate::tree::NONE;

struct Task {
    panels: Vec<Panel>,
    columns: Vec<Range<usize>>,
    /// The rows of its panels that are columns of later tasks, and a number for each.
    boundary: Vec<u32>,
    sums: Vec<f64>,
    /// With several threads, its columns' entries of x.
    own: Vec<f64>,
}

/// A thread's copy of x, and of a panel's part of it.
struct Scratch {
    x: Vec<f64>,
    gathered: Vec<f64>,
}

pub(super) struct Stages {
    stages: Vec<Vec<Task>>,
    gathered: Vec<f64>,
    scratch: Option<PerThread<Scratch>>,
}

/// The panels of each task, with its stage.
fn tasks(symbolic: &Symbolic) -> Vec<(usize, Vec<Panel>)> {
    let panels = &symbolic.panels;
    if symbolic.length < PARALLEL_FROM_ENTRIES {
        return vec![(0, panels.clone())];
    }
    let work = |panel: Panel| (panel.length() + 4 * panel.height as usize) as f64;
    let limit = |total: f64| (total / SOLVE_TASKS).max(LEAST_SOLVE_TASK);
    let (subtrees, top) = small_subtrees(symbolic, work, limit);
    let mut tasks: Vec<_> = subtrees.into_iter().map(|range| (0, panels[range].to_vec())).collect();
    // For each panel of the top, the tasks of its children there.
    let mut below = vec![Vec::new(); top.len()];
    for (place, &k) in top.iter().enumerate() {
        let task = match below[place][..] {
            [only] => only,
            ref several => {
                let last = several.iter().map(|&task: &usize| tasks[task].0).max();
                tasks.push((1 + last.unwrap_or(0), Vec::new()));
                tasks.len() - 1
            }
        };
        tasks[task].1.push(panels[k]);
        if symbolic.parents[k] != NONE {
            below[top.partition_point(|&it| it < symbolic.parents[k] as usize)].push(task);
        }
    }
    tasks
}

impl Task {
    /// `seen` holds no `mark`.
    fn new(symbolic: &Symbolic, panels: Vec<Panel>, seen: &mut [u32], mark: u32) -> Self {
        let runs = panels.chunk_by(|a, b| a.columns().end == b.columns().start);
        let columns: Vec<_> =
            runs.map(|run| run[0].columns().start..run[run.len() - 1].columns().end).collect();
        columns.iter().for_each(|range| seen[range.clone()].fill(mark));
        let rows = panels.iter().flat_map(|&panel| symbolic.rows(panel)).copied();
        let boundary: Vec<_> =
            rows.filter(|&i| std::mem::replace(&mut seen[i as usize], mark) != mark).collect();
        Self { sums: vec![0.0; boundary.len()], panels, columns, boundary, own: Vec::new() }
    }

    /// Exchanges `sums` with the boundary's entries of x.
    fn swap(&mut self, x: &mut [f64]) {
        self.boundary
            .iter()
            .zip(&mut self.sums)
            .for_each(|(&i, sum)| std::mem::swap(&mut x[i as usize], sum));
    }

    fn add_sums(&self, x: &mut [f64]) {
        self.boundary.iter().zip(&self.sums).for_each(|(&i, sum)| x[i as usize] += sum);
    }
}

impl Stages {
    pub fn new(symbolic: &Symbolic, threads: usize) -> Self {
        let size = symbolic.position.len();
        let tallest = symbolic.panels.iter().map(|panel| panel.height as usize).max().unwrap_or(0);
        let (mut stages, mut seen) = (Vec::<Vec<Task>>::new(), vec![NONE; size]);
        for (mark, (stage, panels)) in (0..).zip(tasks(symbolic)) {
            stages.resize_with(stages.len().max(stage + 1), Vec::new);
            stages[stage].push(Task::new(symbolic, panels, &mut seen, mark));
        }
        let is_shared = threads > 1 && stages.iter().any(|tasks| tasks.len() > 1);
        let scratch = || Scratch { x: vec![0.0; size], gathered: vec![0.0; tallest] };
        Self {
            stages,
            gathered: vec![0.0; tallest],
            scratch: is_shared.then(|| PerThread::new(threads, scratch)),
        }
    }

    /// x ← (LDLᵀ)⁻¹x.
    pub fn solve(&mut self, symbolic: &Symbolic, values: &[f64], x: &mut [f64]) {
        let count = self.stages.len();
        let forward = (0..count).map(|stage| (stage, Pass::Forward));
        for (stage, pass) in forward.chain((0..count).rev().map(|stage| (stage, Pass::Backward))) {
            let run = |task: &mut Task, x: &mut [f64], gathered: &mut [f64]| {
                if pass == Pass::Forward {
                    task.sums.fill(0.0);
                    task.swap(x);
                }
                Substitution { symbolic, values, panels: &task.panels, pass, x, gathered }.run();
                if pass == Pass::Forward {
                    task.swap(x);
                }
            };
            let tasks = &mut self.stages[stage];
            match self.scratch.as_ref().filter(|_| tasks.len() > 1) {
                Some(scratch) => shared(tasks, scratch, x, run),
                None => tasks.iter_mut().for_each(|task| run(task, x, &mut self.gathered)),
            }
            if pass == Pass::Forward {
                tasks.iter().for_each(|task| task.add_sums(x));
            }
        }
    }
}

/// Runs the `tasks` side by side, each on a copy of its part of x.
fn shared(
    tasks: &mut [Task],
    scratch: &PerThread<Scratch>,
    x: &mut [f64],
    run: impl Fn(&mut Task, &mut [f64], &mut [f64]) + Sync,
) {
    tasks.par_iter_mut().with_max_len(1).for_each(|task| {
        let Scratch { x: copy, gathered } = &mut *scratch.own();
        task.columns
            .iter()
            .for_each(|range| copy[range.clone()].copy_from_slice(&x[range.clone()]));
        task.boundary.iter().for_each(|&i| copy[i as usize] = x[i as usize]);
        run(task, copy, gathered);
        task.own.clear();
        task.columns.iter().for_each(|range| task.own.extend_from_slice(&copy[range.clone()]));
    });
    for task in tasks {
        let mut rest = &task.own[..];
        for range in &task.columns {
            let own;
            (own, rest) = rest.split_at(range.len());
            x[range.clone()].copy_from_slice(own);
        }
    }
}
