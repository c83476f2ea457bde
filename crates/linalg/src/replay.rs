//! An estimate of what many threads would gain, for a machine that has few.
//!
//! During [`on`], the tasks that threads would share run in turn on the calling thread, and are timed. Each batch is
//! then scheduled on the given numbers of workers. No result depends on those times.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::time::Instant;

/// A number of workers, and the seconds that they have saved so far.
type Account = (usize, f64);

thread_local! {
    static ACCOUNTS: RefCell<Vec<Account>> = const { RefCell::new(Vec::new()) };
}

/// The result of `work`, and the seconds by which each number of `workers` would have shortened it.
pub fn on<T, const N: usize>(workers: [usize; N], work: impl FnOnce() -> T) -> (T, [f64; N]) {
    ACCOUNTS.set(workers.map(|count| (count.max(1), 0.0)).into());
    let result = work();
    let accounts = ACCOUNTS.take();
    (result, std::array::from_fn(|k| accounts.get(k).map_or(0.0, |it| it.1)))
}

/// Whether this thread is within [`on`].
pub fn is_recording() -> bool {
    ACCOUNTS.with_borrow(|accounts| !accounts.is_empty())
}

/// A task's time, and the earlier tasks of its batch that it has to wait for.
struct Timed {
    seconds: f64,
    /// What each number of workers would save within it, if they were all free.
    within: Vec<Account>,
    needs: [Option<usize>; 2],
}

impl Timed {
    fn seconds_on(&self, workers: usize) -> f64 {
        let saved = self.within.iter().find(|it| it.0 == workers).map_or(0.0, |it| it.1);
        (self.seconds - saved).max(0.0)
    }
}

/// Tasks that all end before the caller goes on.
#[derive(Default)]
pub(crate) struct Batch(Vec<Timed>);

impl Batch {
    /// Times `task`, and gives its number.
    pub fn run(&mut self, needs: [Option<usize>; 2], task: impl FnOnce()) -> usize {
        let fresh = ACCOUNTS.with_borrow(|all| all.iter().map(|it| (it.0, 0.0)).collect());
        let (accounts, started) = (ACCOUNTS.replace(fresh), Instant::now());
        task();
        let seconds = started.elapsed().as_secs_f64();
        self.0.push(Timed { seconds, within: ACCOUNTS.replace(accounts), needs });
        self.0.len() - 1
    }

    /// When the last task ends, if each goes to the first free worker in the order in which they become ready.
    fn makespan(&self, workers: usize) -> f64 {
        let (mut followers, mut missing) = (vec![Vec::new(); self.0.len()], vec![0; self.0.len()]);
        for (k, task) in self.0.iter().enumerate() {
            for &need in task.needs.iter().flatten() {
                followers[need].push(k);
                missing[k] += 1;
            }
        }
        // The bits of nonnegative floats keep their order.
        let mut free = BinaryHeap::from(vec![Reverse(0u64); workers]);
        let mut ready: BinaryHeap<_> =
            (0..self.0.len()).filter(|&k| missing[k] == 0).map(|k| Reverse((0u64, k))).collect();
        let (mut ready_at, mut last) = (vec![0u64; self.0.len()], 0.0f64);
        while let Some((Reverse((from, k)), Reverse(worker))) = ready.pop().zip(free.pop()) {
            let end = f64::from_bits(from.max(worker)) + self.0[k].seconds_on(workers);
            free.push(Reverse(end.to_bits()));
            last = last.max(end);
            for &follower in &followers[k] {
                ready_at[follower] = ready_at[follower].max(end.to_bits());
                missing[follower] -= 1;
                ready.extend(
                    (missing[follower] == 0).then_some(Reverse((ready_at[follower], follower))),
                );
            }
        }
        last.max(self.total() / workers as f64)
    }

    fn total(&self) -> f64 {
        self.0.iter().map(|it| it.seconds).sum()
    }

    /// Enters what the workers would have saved. The time that this takes is no part of a real solve either.
    pub fn close(self) {
        let (total, started) = (self.total(), Instant::now());
        ACCOUNTS.with_borrow_mut(|accounts| {
            accounts
                .iter_mut()
                .for_each(|(workers, saved)| *saved += total - self.makespan(*workers));
            let own = started.elapsed().as_secs_f64();
            accounts.iter_mut().for_each(|(_, saved)| *saved += own);
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_schedule_keeps_to_the_workers_and_the_dependencies() {
        let task =
            |seconds, first, second| Timed { seconds, within: Vec::new(), needs: [first, second] };
        let batch = Batch(vec![
            task(2.0, None, None),
            task(1.0, None, None),
            task(3.0, None, None),
            task(4.0, Some(0), Some(2)),
        ]);
        assert_eq!([1, 2, 3, 9].map(|workers| batch.makespan(workers)), [10.0, 8.0, 7.0, 7.0]);
    }
}
