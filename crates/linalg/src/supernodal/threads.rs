//! The factorisation on several threads.
//!
//! The elimination tree is cut into small subtrees, which are independent tasks, and the top above them.
//! A panel of the top takes its updates as their sources finish, and is set aside while it has to wait.
//! It takes them in the same order as on one thread, so the factor is the same to the last bit.

use std::ops::Range;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use rayon::ScopeFifo;

use super::SymmetricMatrix;
use super::kernel::row_blocks;
use super::numeric::{Advance, Subtrees, Unfinished, Workspace};
use super::symbolic::{Panel, Symbolic, cost};
use crate::parameters::TASKS_A_THREAD;
use crate::replay::{self, Batch};
use crate::team::Team;
use crate::tree::NONE;

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// All the work of a factorisation over that of its critical path: no number of threads can make
/// it faster by more. One panel takes its updates in turn, each shared only by its blocks of rows.
pub(super) fn parallelism(symbolic: &Symbolic) -> f64 {
    let flops = |rows: u32, inner: u32, columns: u32| {
        2.0 * f64::from(rows) * f64::from(inner) * f64::from(columns)
    };
    let blocks = |rows: u32, inner: u32, columns: u32| {
        row_blocks(rows as usize, inner as usize, columns as usize) as f64
    };
    let (mut total, mut finished) = (0.0, Vec::<f64>::with_capacity(symbolic.panels.len()));
    for (k, panel) in symbolic.panels.iter().enumerate() {
        let mut time = 0.0f64;
        for update in symbolic.updates(k) {
            let source = symbolic.panels[update.source as usize];
            let own = flops(source.height - update.first, source.width, update.count);
            let shared = own / blocks(source.height - update.first, source.width, update.count);
            (total, time) = (total + own, time.max(finished[update.source as usize]) + shared);
        }
        let own = flops(panel.height, panel.width, panel.width) / 2.0;
        total += own;
        finished.push(time + own / blocks(panel.height, panel.width / 2, panel.width / 2));
    }
    total / finished.into_iter().fold(1.0, f64::max)
}

/// Groups of whole subtrees, each subtree with no more `work` than the `limit` for that of the whole
/// tree, and the panels above them.
pub(super) fn small_subtrees(
    symbolic: &Symbolic,
    work: impl Fn(Panel) -> f64,
    limit: impl Fn(f64) -> f64,
) -> (Vec<Range<usize>>, Vec<usize>) {
    let (panels, parents) = (&symbolic.panels, &symbolic.parents);
    let mut subtree: Vec<_> = panels.iter().map(|&panel| work(panel)).collect();
    let limit = limit(subtree.iter().sum());
    for (k, &parent) in parents.iter().enumerate().filter(|it| *it.1 != NONE) {
        subtree[parent as usize] += subtree[k];
    }
    let is_top = |k: u32| k == NONE || subtree[k as usize] > limit;
    let (mut groups, mut top, mut start, mut gathered) = (Vec::new(), Vec::new(), 0, 0.0);
    for k in 0..panels.len() {
        if is_top(k as u32) {
            top.push(k);
            start = k + 1;
        } else if is_top(parents[k]) {
            gathered += subtree[k];
            if gathered > limit / 2.0 || k + 1 == panels.len() || is_top(k as u32 + 1) {
                groups.push(start..k + 1);
                (start, gathered) = (k + 1, 0.0);
            }
        }
    }
    (groups, top)
}

enum Task {
    Subtrees(Range<usize>),
    Top(usize),
}

impl Task {
    fn panels(&self) -> Range<usize> {
        match self {
            Self::Subtrees(panels) => panels.clone(),
            Self::Top(panel) => *panel..panel + 1,
        }
    }
}

pub(super) struct Schedule {
    /// In the order of their panels.
    tasks: Vec<Task>,
    task_of_panel: Vec<u32>,
    team: Team,
    /// Those not in use. A thread that waits for a block of rows may take up another task, and need a second.
    workspaces: Mutex<Vec<Workspace>>,
}

/// One factorisation.
struct Factoring<'a> {
    schedule: &'a Schedule,
    symbolic: &'a Symbolic,
    matrix: &'a dyn SymmetricMatrix,
    /// For each task that has finished: where its values start in the factor, and those values.
    finished: Vec<OnceLock<(usize, &'a [f64])>>,
    /// For each task, the panels whose next update it holds.
    waiting: Vec<Mutex<Vec<Unfinished<'a>>>>,
}

impl<'a> Factoring<'a> {
    fn task_of(&self, panel: usize) -> usize {
        self.schedule.task_of_panel[panel] as usize
    }

    /// Publishes the `values` from the panel `first` on. Returns the earliest panel that waited for them, which
    /// is the likeliest to be on the critical path, and leaves the others to any thread.
    fn finish<'s>(
        &'s self,
        scope: &ScopeFifo<'s>,
        first: usize,
        values: &'a [f64],
    ) -> Option<Unfinished<'a>> {
        let task = self.task_of(first);
        self.finished[task].get_or_init(|| (self.symbolic.panels[first].first_value, values));
        let mut woken = std::mem::take(&mut *locked(&self.waiting[task]));
        woken.sort_unstable_by_key(|panel| panel.index);
        let mut woken = woken.into_iter();
        let earliest = woken.next();
        woken.for_each(|panel| scope.spawn_fifo(|scope| self.advance(scope, Some(panel))));
        earliest
    }

    fn advance<'s>(&'s self, scope: &ScopeFifo<'s>, mut next: Option<Unfinished<'a>>) {
        let Self { symbolic, matrix, .. } = *self;
        let finished = &|source: usize| {
            let (start, values) = self.finished[self.task_of(source)].get()?;
            Some(&values[symbolic.panels[source].first_value - start..])
        };
        while let Some(mut own) = next.take() {
            self.schedule.with_workspace(symbolic, |workspace| {
                Advance { symbolic, matrix, finished, panel: &mut own, workspace }.run();
            });
            let Some(update) = own.updates.first() else {
                next = self.finish(scope, own.index, own.values);
                continue;
            };
            let task = self.task_of(update.source as usize);
            // The list is locked first, so the source cannot finish unseen in between.
            let mut waiting = locked(&self.waiting[task]);
            match self.finished[task].get() {
                Some(_) => next = Some(own),
                None => waiting.push(own),
            }
        }
    }
}

impl Schedule {
    pub fn new(symbolic: &Symbolic, threads: usize) -> Self {
        let work = |panel: Panel| cost(panel.width, panel.height - panel.width);
        let (subtrees, top) =
            small_subtrees(symbolic, work, |total| total / (TASKS_A_THREAD * threads as f64));
        let mut tasks: Vec<_> = subtrees
            .into_iter()
            .map(Task::Subtrees)
            .chain(top.into_iter().map(Task::Top))
            .collect();
        tasks.sort_unstable_by_key(|task| task.panels().start);
        let task_of_panel =
            (0..).zip(&tasks).flat_map(|(k, task)| task.panels().map(move |_| k)).collect();
        Self { tasks, task_of_panel, team: Team(threads), workspaces: Mutex::default() }
    }

    fn with_workspace(&self, symbolic: &Symbolic, work: impl FnOnce(&mut Workspace)) {
        let idle = locked(&self.workspaces).pop();
        let mut workspace = idle.unwrap_or_else(|| Workspace::new(symbolic, self.team));
        work(&mut workspace);
        locked(&self.workspaces).push(workspace);
    }

    /// The same tasks, each timed for a [`replay`]. A panel of the top has one for each task that updates it.
    fn factor_in_turn(
        &self,
        symbolic: &Symbolic,
        matrix: &dyn SymmetricMatrix,
        values: &mut [f64],
        workspace: &mut Workspace,
    ) {
        let (mut batch, mut ends) = (Batch::default(), Vec::new());
        for task in &self.tasks {
            let (done, values) =
                values.split_at_mut(symbolic.panels[task.panels().start].first_value);
            let &Task::Top(index) = task else {
                let subtrees =
                    Subtrees { symbolic, matrix, panels: task.panels(), values, workspace };
                ends.push(batch.run([None; 2], || subtrees.run()));
                continue;
            };
            let (values, updates) =
                (&mut values[..symbolic.panels[index].length()], symbolic.updates(index));
            let (done, mut last) = (&*done, None);
            let mut panel = Unfinished { index, values, min_pivots: Vec::new(), updates };
            while last.is_none() || !panel.updates.is_empty() {
                let task_of = |source: usize| self.task_of_panel[source] as usize;
                let awaited = panel.updates.first().map(|it| task_of(it.source as usize));
                let finished = &|source: usize| {
                    (Some(task_of(source)) == awaited)
                        .then(|| &done[symbolic.panels[source].first_value..])
                };
                let step = Advance { symbolic, matrix, finished, panel: &mut panel, workspace };
                last = Some(batch.run([last, awaited.map(|task| ends[task])], || step.run()));
            }
            ends.extend(last);
        }
        batch.close();
    }

    pub fn factor(&self, symbolic: &Symbolic, matrix: &dyn SymmetricMatrix, mut rest: &mut [f64]) {
        if replay::is_recording() {
            return self
                .with_workspace(symbolic, |it| self.factor_in_turn(symbolic, matrix, rest, it));
        }
        let finished = self.tasks.iter().map(|_| OnceLock::new()).collect();
        let waiting = self.tasks.iter().map(|_| Mutex::default()).collect();
        let factoring = &Factoring { schedule: self, symbolic, matrix, finished, waiting };
        let mut subtrees = Vec::new();
        let mut leaves = Vec::new();
        for task in &self.tasks {
            let length = symbolic.panels[task.panels()].iter().map(|panel| panel.length()).sum();
            let values;
            (values, rest) = std::mem::take(&mut rest).split_at_mut(length);
            let &Task::Top(index) = task else {
                subtrees.push((task.panels(), values));
                continue;
            };
            let panel = Unfinished {
                index,
                values,
                min_pivots: Vec::new(),
                updates: symbolic.updates(index),
            };
            match panel.updates.first() {
                Some(first) => {
                    locked(&factoring.waiting[factoring.task_of(first.source as usize)]).push(panel)
                }
                None => leaves.push(panel),
            }
        }
        rayon::in_place_scope_fifo(|scope| {
            leaves
                .into_iter()
                .for_each(|panel| scope.spawn_fifo(|scope| factoring.advance(scope, Some(panel))));
            for (panels, values) in subtrees {
                scope.spawn_fifo(move |scope| {
                    let first = panels.start;
                    self.with_workspace(symbolic, |workspace| {
                        Subtrees { symbolic, matrix, panels, values, workspace }.run()
                    });
                    factoring.advance(scope, factoring.finish(scope, first, values));
                });
            }
        });
    }
}
