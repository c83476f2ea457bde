//! The choice of a pivot: Markowitz's least bound on the fill, among entries that pass a threshold.

use super::factors::Factors;
use super::kernel::{Kernel, Rule};
use super::lines::Entry;
use crate::parameters::{MAX_GROWTH, SEARCHED_LINES};

#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub row: u32,
    pub column: u32,
    /// The most entries that it can fill in.
    pub fill: usize,
    /// Its size over that of its column's largest entry, which breaks ties.
    share: f64,
}

#[inline]
fn largest(column: &[Entry]) -> f64 {
    column.iter().map(|entry| { entry.value }.abs()).fold(0.0, |a, b| if b > a { b } else { a })
}

impl Kernel {
    /// Takes an `entry` of column `j` as the `best` if it is better. False if it is too small.
    #[inline]
    fn offer(
        &self,
        (j, largest): (u32, f64),
        Entry { index, value }: Entry,
        rule: Rule,
        best: &mut Option<Choice>,
    ) -> bool {
        let row = &self.rows[index as usize];
        let threshold = rule.threshold.max((f64::from(row.growth) / MAX_GROWTH).min(1.0));
        let is_stable = value.abs() >= threshold * largest && value.abs() >= rule.least_pivot;
        let fill = (row.weight() - 1) * (self.columns[j as usize].len() - 1);
        if is_stable && best.is_none_or(|best| fill <= best.fill) {
            let share = value.abs() / largest;
            if best.is_none_or(|best| fill < best.fill || share > best.share) {
                *best = Some(Choice { row: index, column: j, fill, share });
            }
        }
        is_stable
    }

    /// Searches the shortest columns and rows in turn, and discards the dependent columns that it
    /// meets. None if no column is left.
    pub(super) fn search(&mut self, factors: &mut Factors, rule: Rule) -> Option<Choice> {
        let (mut best, mut searched) = (None, 0);
        // No entry that is still to come fills in less than `least`.
        let mut is_enough = |best: Option<Choice>, least: usize| {
            searched += 1;
            best.is_some_and(|best| searched >= SEARCHED_LINES || best.fill <= least)
        };
        for count in 0..=self.longest {
            let mut next = self.column_buckets.first(count);
            while let Some(j) = next {
                next = self.column_buckets.after(j);
                let column = &self.entries[self.columns[j as usize].range()];
                let (largest, mut has_pivot) = (largest(column), false);
                for &entry in column {
                    has_pivot |= self.offer((j, largest), entry, rule, &mut best);
                }
                self.visited += 2 * count;
                if !has_pivot {
                    self.discard(factors, j);
                } else if is_enough(best, (count - 1).pow(2)) {
                    return best;
                }
            }
            if self.column_count == 0 {
                return None;
            }
            let mut next = self.row_buckets.first(count);
            while let Some(i) = next {
                next = self.row_buckets.after(i);
                if !self.search_row(factors, i, rule, &mut best) {
                    // It is listed again when it changes.
                    self.row_buckets.remove(i);
                } else if is_enough(best, count * (count - 1)) {
                    return best;
                }
            }
        }
        best
    }

    /// False if all of the row's entries are too small.
    fn search_row(
        &mut self,
        factors: &Factors,
        i: u32,
        rule: Rule,
        best: &mut Option<Choice>,
    ) -> bool {
        self.rows[i as usize].extent.prune(&mut self.pattern, &factors.column_steps);
        let (row, mut may_pivot) = (&self.rows[i as usize], false);
        for &j in &self.pattern[row.extent.range()] {
            let column = &self.entries[self.columns[j as usize].range()];
            if best.is_some_and(|best| (row.weight() - 1) * (column.len() - 1) >= best.fill) {
                may_pivot = true;
            } else if let Some(&entry) = column.iter().find(|entry| entry.index == i) {
                may_pivot |= self.offer((j, largest(column)), entry, rule, best);
                self.visited += column.len();
            }
        }
        may_pivot
    }
}
