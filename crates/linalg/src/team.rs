//! Loops over long vectors, shared among the threads of the current rayon pool.
//!
//! Every sum takes its terms in an order that the number of threads does not change, so neither do the results.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use crate::parameters::MIN_THREAD_PART;
use crate::replay::{self, Batch};

/// So many threads.
#[derive(Clone, Copy, Debug)]
pub struct Team(pub usize);

/// It is not generic, so rayon's loop is compiled once.
fn each_index(count: usize, work: &(dyn Fn(usize) + Sync)) {
    if !replay::is_recording() {
        return (0..count).into_par_iter().with_max_len(1).for_each(work);
    }
    let mut batch = Batch::default();
    (0..count).for_each(|k| _ = batch.run([None; 2], || work(k)));
    batch.close();
}

impl Team {
    /// The calling thread.
    pub const ALONE: Self = Self(1);

    /// Calls `work` on each of the `tasks`, side by side.
    #[inline]
    pub fn each<T: Send>(self, tasks: impl Iterator<Item = T>, work: impl Fn(T) + Sync) {
        if self.0 <= 1 {
            return tasks.for_each(work);
        }
        let tasks: Vec<_> = tasks.map(|task| Mutex::new(Some(task))).collect();
        each_index(tasks.len(), &|k| {
            let task = tasks[k].lock().unwrap_or_else(PoisonError::into_inner).take();
            task.into_iter().for_each(&work);
        });
    }

    /// How many threads a loop over so many `entries` is worth.
    pub fn parts(self, entries: usize) -> usize {
        self.0.min(entries / MIN_THREAD_PART).max(1)
    }

    /// Calls `work` on each part of `out`, with its range.
    #[inline]
    pub fn fill<T: Send>(self, out: &mut [T], work: impl Fn(Range<usize>, &mut [T]) + Sync) {
        self.fill_from(out.len(), out, work);
    }

    /// As [`Self::fill`], for work that visits so many `entries` in all.
    #[inline]
    pub fn fill_from<T: Send>(
        self,
        entries: usize,
        out: &mut [T],
        work: impl Fn(Range<usize>, &mut [T]) + Sync,
    ) {
        let part = out.len().div_ceil(self.parts(entries));
        if part == out.len() {
            return work(0..part, out);
        }
        self.each(out.chunks_mut(part).enumerate(), |(k, out)| {
            work(k * part..k * part + out.len(), out)
        });
    }

    /// The results of `work` on the parts of `0..length`, combined in order. The parts have a fixed length.
    #[inline]
    pub fn fold<T: Send>(
        self,
        length: usize,
        work: impl Fn(Range<usize>) -> T + Sync,
        combine: impl Fn(T, T) -> T,
    ) -> T {
        let part = |k: usize| work(k * MIN_THREAD_PART..length.min((k + 1) * MIN_THREAD_PART));
        let count = length.div_ceil(MIN_THREAD_PART);
        let combined = if self.parts(length) > 1 {
            let mut results: Vec<_> = (0..count).map(|_| None).collect();
            self.fill_from(length, &mut results, |range, results| {
                results.iter_mut().zip(range).for_each(|(result, k)| *result = Some(part(k)));
            });
            results.into_iter().flatten().reduce(combine)
        } else {
            (0..count).map(part).reduce(combine)
        };
        combined.unwrap_or_else(|| work(0..0))
    }

    /// out ← v.
    pub fn copy(self, out: &mut [f64], vector: &[f64]) {
        self.fill(out, |range, out| out.copy_from_slice(&vector[range]));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_number_of_threads_gives_the_same_sum_and_fills_every_entry() {
        let x: Vec<_> = (0..5 * MIN_THREAD_PART + 1).map(|j| (j as f64).sin()).collect();
        let sum = |team: Team| team.fold(x.len(), |part| x[part].iter().sum::<f64>(), |a, b| a + b);
        for team in [1, 2, 3, 64].map(Team) {
            let mut copy = vec![0.0; x.len()];
            team.copy(&mut copy, &x);
            assert!(copy == x && sum(team) == sum(Team::ALONE), "{team:?}");
        }
        assert!((sum(Team::ALONE) - x.iter().sum::<f64>()).abs() < 1e-9);
    }
}
