//! The triangular solves, cut into tasks that threads can share.
//!
//! A task is a group of small subtrees, or a chain of the panels above those. The tasks of one *stage* do not
//! depend on each other. Each works on a stretch of *slots* of its own: one for each of its columns, and one for
//! each of its rows that is a column of a later task. On the way forward those gather what it adds to such a row,
//! and the later task adds them up in order. The tasks depend on the factor alone, so any number of threads gives
//! the same x to the last bit.

use super::substitution::{Pass, Substitution};
use super::symbolic::{Panel, Symbolic};
use super::threads::small_subtrees;
use crate::parameters::{LEAST_SOLVE_TASK, PARALLEL_FROM_ENTRIES, SOLVE_TASKS};
use crate::team::Team;
use crate::tree::NONE;

#[derive(Default)]
struct Task {
    /// Their rows are in `rows`, as places in the task's stretch.
    panels: Vec<Panel>,
    rows: Vec<u32>,
    /// The pattern's node for each of its columns.
    nodes: Vec<u32>,
    /// For each of its further rows, the slot of that column in a later task.
    owners: Vec<u32>,
    /// The slots of earlier tasks that add to its columns, each with the place of that column.
    incoming: Vec<(u32, u32)>,
    /// As long as its tallest panel.
    gathered: Vec<f64>,
}

pub(super) struct Stages {
    pub team: Team,
    stages: Vec<Vec<Task>>,
    /// The stretches, stage by stage.
    x: Vec<f64>,
    /// The slot of each node of the pattern.
    slots: Vec<u32>,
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
    /// Its `owners` are still columns. `places` is all [`NONE`], before and after.
    fn new(symbolic: &Symbolic, mut panels: Vec<Panel>, order: &[u32], places: &mut [u32]) -> Self {
        let mut columns: Vec<_> = panels.iter().flat_map(|panel| panel.columns()).collect();
        (0..).zip(&columns).for_each(|(place, &column)| places[column] = place);
        let nodes: Vec<_> = columns.iter().map(|&column| order[column]).collect();
        let heights = panels.iter().map(|panel| panel.height as usize);
        let gathered = vec![0.0; heights.clone().max().unwrap_or(0)];
        let mut rows = Vec::with_capacity(heights.sum());
        for panel in &mut panels {
            let own = symbolic.rows(*panel);
            panel.first_row = rows.len() as u32;
            for &row in own {
                if places[row as usize] == NONE {
                    places[row as usize] = columns.len() as u32;
                    columns.push(row as usize);
                }
                rows.push(places[row as usize]);
            }
        }
        columns.iter().for_each(|&column| places[column] = NONE);
        let owners = columns[nodes.len()..].iter().map(|&column| column as u32).collect();
        Self { panels, rows, nodes, owners, gathered, ..Self::default() }
    }

    fn length(&self) -> usize {
        self.nodes.len() + self.owners.len()
    }

    fn substitute(&mut self, values: &[f64], pass: Pass, x: &mut [f64]) {
        let Self { panels, rows, gathered, .. } = self;
        Substitution { rows, values, panels, pass, x, gathered }.run();
    }
}

/// Runs the `tasks` of a stage side by side, each on its stretch of `x`.
fn run(
    team: Team,
    tasks: &mut [Task],
    mut x: &mut [f64],
    work: impl Fn(&mut Task, &mut [f64]) + Sync,
) {
    let team = Team(team.0.min(tasks.len()));
    let stretches = tasks.iter_mut().map(|task| {
        let stretch = x.split_off_mut(..task.length()).unwrap_or_default();
        (task, stretch)
    });
    team.each(stretches, |(task, x)| work(task, x));
}

impl Stages {
    pub fn new(symbolic: &Symbolic, threads: usize) -> Self {
        let size = symbolic.position.len();
        let (mut order, mut places) = (vec![0; size], vec![NONE; size]);
        (0..).zip(&symbolic.position).for_each(|(node, &k)| order[k as usize] = node);
        let mut stages = Vec::<Vec<Task>>::new();
        for (stage, panels) in tasks(symbolic) {
            stages.resize_with(stages.len().max(stage + 1), Vec::new);
            stages[stage].push(Task::new(symbolic, panels, &order, &mut places));
        }
        let mut all: Vec<_> = stages.iter_mut().flatten().collect();
        let (mut slots, mut starts) = (places, vec![0]);
        for (k, task) in all.iter().enumerate() {
            (starts[k]..).zip(&task.nodes).for_each(|(slot, &node)| slots[node as usize] = slot);
            starts.push(starts[k] + task.length() as u32);
        }
        for k in 0..all.len() {
            let mut owners = std::mem::take(&mut all[k].owners);
            for (slot, owner) in (starts[k] + all[k].nodes.len() as u32..).zip(&mut owners) {
                *owner = slots[order[*owner as usize] as usize];
                let later = starts.partition_point(|&start| start <= *owner) - 1;
                all[later].incoming.push((slot, *owner - starts[later]));
            }
            all[k].owners = owners;
        }
        let x = vec![0.0; starts[all.len()] as usize];
        Self { team: Team(threads), stages, x, slots }
    }

    /// Solves for the right-hand side that has the entry `given` at each node.
    pub fn solve(&mut self, values: &[f64], given: impl Fn(usize) -> f64 + Sync) {
        let length = |tasks: &[Task]| tasks.iter().map(Task::length).sum::<usize>();
        let mut end = 0;
        for tasks in &mut self.stages {
            let (earlier, rest) = self.x.split_at_mut(end);
            run(self.team, tasks, rest, |task, x| {
                let (own, sums) = x.split_at_mut(task.nodes.len());
                own.iter_mut().zip(&task.nodes).for_each(|(it, &node)| *it = given(node as usize));
                sums.fill(0.0);
                for &(slot, place) in &task.incoming {
                    own[place as usize] += earlier[slot as usize];
                }
                task.substitute(values, Pass::Forward, x);
            });
            end += length(tasks);
        }
        for tasks in self.stages.iter_mut().rev() {
            let ((rest, later), start) = (self.x.split_at_mut(end), end - length(tasks));
            run(self.team, tasks, &mut rest[start..], |task, x| {
                let known = x[task.nodes.len()..].iter_mut().zip(&task.owners);
                known.for_each(|(it, &slot)| *it = later[slot as usize - end]);
                task.substitute(values, Pass::Backward, x);
            });
            end = start;
        }
    }

    /// The last solution's entry at this `node`.
    #[inline]
    pub fn found(&self, node: usize) -> f64 {
        self.x[self.slots[node] as usize]
    }
}
