//! The layout of the factor: which columns share a dense panel, and which panels update which.

use std::ops::Range;

use crate::cost::{FLOP, SUPERNODE, SUPERNODE_ROW, SUPERNODE_SCATTERED, SUPERNODE_STORED};
use crate::parameters::MAX_WIDTH;
use crate::tree::{EliminationTree, NONE, postorder};
use crate::{LinalgError, Ordering, Pattern};

/// Adjacent columns that are stored as one dense block, by columns.
#[derive(Clone, Copy, Debug)]
pub(super) struct Panel {
    pub start: u32,
    pub width: u32,
    /// The rows stored, its own first.
    pub height: u32,
    pub first_row: u32,
    pub first_value: usize,
}

impl Panel {
    pub fn columns(self) -> Range<usize> {
        self.start as usize..(self.start + self.width) as usize
    }

    /// The entries stored for it.
    #[inline(always)]
    pub fn length(self) -> usize {
        self.width as usize * self.height as usize
    }
}

/// The rows `first..first + count` of the panel `source` are columns of the panel it updates.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Update {
    pub source: u32,
    pub first: u32,
    pub count: u32,
}

pub(super) struct Symbolic {
    /// When each node of the pattern is eliminated.
    pub position: Vec<u32>,
    /// In postorder.
    pub panels: Vec<Panel>,
    /// The next panel of the same supernode, or else the first of the parent supernode, even where
    /// the panel updates only later ones. So every subtree is a contiguous range.
    pub parents: Vec<u32>,
    rows: Vec<u32>,
    update_offsets: Vec<u32>,
    updates: Vec<Update>,
    pub length: usize,
}

/// The time that a supernode takes.
pub(super) fn cost(width: u32, below: u32) -> f64 {
    let (w, h) = (f64::from(width), f64::from(below));
    FLOP * w * (w * w / 3.0 + w * h + h * h)
        + SUPERNODE_SCATTERED * h * h / 2.0
        + SUPERNODE_STORED * w * (w / 2.0 + h)
        + SUPERNODE_ROW * h
        + SUPERNODE
}

/// Merges each supernode into its parent's wherever that costs less than keeping them apart.
/// Returns the last node of each node's supernode.
fn amalgamate(tree: &EliminationTree) -> Vec<u32> {
    let size = tree.parents.len();
    let below = |node: u32| tree.counts[node as usize] - 1;
    let mut children: Vec<_> =
        (0..size as u32).filter(|&v| tree.parents[v as usize] != NONE).collect();
    children.sort_unstable_by_key(|&v| (tree.parents[v as usize], u32::MAX - below(v), v));
    let (mut widths, mut last) = (vec![1; size], (0..size as u32).collect::<Vec<_>>());
    for child in children {
        let parent = tree.parents[child as usize];
        let (own, theirs) = (widths[child as usize], widths[parent as usize]);
        if cost(own + theirs, below(parent))
            <= cost(own, below(child)) + cost(theirs, below(parent))
        {
            (widths[parent as usize], last[child as usize]) = (own + theirs, parent);
        }
    }
    (0..size).rev().for_each(|node| last[node] = last[last[node] as usize]);
    last
}

/// The supernodes in postorder: each one's parent, and where its columns start. `position` is
/// changed so that they are contiguous, which adds no fill.
fn supernodes(pattern: &Pattern, position: &mut [u32]) -> (Vec<u32>, Vec<u32>) {
    let tree = EliminationTree::new(pattern, position);
    let last = amalgamate(&tree);
    let heads: Vec<_> = (0..last.len()).filter(|&node| last[node] as usize == node).collect();
    let mut number = vec![NONE; last.len()];
    (0..).zip(&heads).for_each(|(k, &head)| number[head] = k);
    let of_node =
        |node: u32| if node == NONE { NONE } else { number[last[node as usize] as usize] };
    let parents: Vec<_> = heads.iter().map(|&head| of_node(tree.parents[head])).collect();
    let renamed = postorder(&parents);
    let final_number = |node: usize| renamed[of_node(node as u32) as usize] as usize;
    let mut starts = vec![0; heads.len() + 1];
    (0..last.len()).for_each(|node| starts[final_number(node) + 1] += 1);
    (0..heads.len()).for_each(|k| starts[k + 1] += starts[k]);
    let mut next = starts.clone();
    let take = |node: usize| {
        next[final_number(node)] += 1;
        next[final_number(node)] - 1
    };
    let moved: Vec<u32> = (0..last.len()).map(take).collect();
    position.iter_mut().for_each(|k| *k = moved[*k as usize]);
    let mut final_parents = vec![NONE; heads.len()];
    for (k, &parent) in parents.iter().enumerate().filter(|it| *it.1 != NONE) {
        final_parents[renamed[k] as usize] = renamed[parent as usize];
    }
    (final_parents, starts)
}

impl Symbolic {
    pub fn new(pattern: &Pattern, ordering: &Ordering) -> Result<Self, LinalgError> {
        let mut position = ordering.position.clone();
        let (parents, starts) = supernodes(pattern, &mut position);
        let lower = pattern.permuted_lower(&position);
        let (mut rows, mut panels, mut length) = (Vec::<u32>::new(), Vec::new(), 0);
        let mut first_panels = vec![0];
        let mut seen_in = vec![NONE; position.len()];
        // The supernodes whose parent is still to come, each with its rows below itself.
        let mut waiting: Vec<(u32, Range<usize>)> = Vec::new();
        for (k, span) in (0..).zip(starts.windows(2)) {
            let (start, end, first_row) = (span[0], span[1], rows.len());
            rows.extend(start..end);
            let mut is_new =
                |row: u32| row >= end && std::mem::replace(&mut seen_in[row as usize], k) != k;
            while let Some((_, below)) = waiting.pop_if(|child| child.0 == k) {
                for row in below {
                    if is_new(rows[row]) {
                        rows.push(rows[row]);
                    }
                }
            }
            let own = lower.offsets[start as usize] as usize..lower.offsets[end as usize] as usize;
            rows.extend(lower.rows[own].iter().filter(|&&row| is_new(row)));
            let (width, height) = ((end - start) as usize, rows.len() - first_row);
            rows[first_row + width..].sort_unstable();
            waiting.push((parents[k as usize], first_row + width..rows.len()));
            u32::try_from(rows.len()).map_err(|_| LinalgError::TooLarge)?;
            let step = width.div_ceil(width.div_ceil(MAX_WIDTH)).next_multiple_of(4);
            for skipped in (0..width).step_by(step) {
                let panel = Panel {
                    start: start + skipped as u32,
                    width: step.min(width - skipped) as u32,
                    height: (height - skipped) as u32,
                    first_row: (first_row + skipped) as u32,
                    first_value: length,
                };
                length += panel.length();
                panels.push(panel);
            }
            first_panels.push(panels.len() as u32);
        }
        let of_supernode = |(span, &parent): (&[u32], &u32)| {
            let above = if parent == NONE { NONE } else { first_panels[parent as usize] };
            (span[0] + 1..span[1]).chain([above])
        };
        let parents = first_panels.windows(2).zip(&parents).flat_map(of_supernode).collect();
        let (update_offsets, updates) = (Vec::new(), Vec::new());
        let mut symbolic =
            Self { position, panels, parents, rows, update_offsets, updates, length };
        symbolic.list_updates()?;
        Ok(symbolic)
    }

    fn list_updates(&mut self) -> Result<(), LinalgError> {
        let mut owner = vec![0; self.position.len()];
        (0..).zip(&self.panels).for_each(|(k, panel)| owner[panel.columns()].fill(k));
        let mut found = Vec::new();
        let mut offsets = vec![0u32; self.panels.len() + 1];
        for (source, &panel) in (0..).zip(&self.panels) {
            let mut first = panel.width;
            let below = &self.rows(panel)[panel.width as usize..];
            for run in below.chunk_by(|&a, &b| owner[a as usize] == owner[b as usize]) {
                let (target, count): (u32, _) = (owner[run[0] as usize], run.len() as u32);
                found.push((target, Update { source, first, count }));
                offsets[target as usize + 1] += 1;
                first += count;
            }
        }
        u32::try_from(found.len()).map_err(|_| LinalgError::TooLarge)?;
        (0..self.panels.len()).for_each(|k| offsets[k + 1] += offsets[k]);
        let mut next = offsets.clone();
        self.updates = vec![Update::default(); found.len()];
        for (target, update) in found {
            self.updates[next[target as usize] as usize] = update;
            next[target as usize] += 1;
        }
        self.update_offsets = offsets;
        Ok(())
    }

    #[inline(always)]
    pub fn rows(&self, panel: Panel) -> &[u32] {
        &self.rows[panel.first_row as usize..][..panel.height as usize]
    }

    /// The updates of a panel, by increasing source.
    #[inline(always)]
    pub fn updates(&self, panel: usize) -> &[Update] {
        &self.updates[self.update_offsets[panel] as usize..self.update_offsets[panel + 1] as usize]
    }
}
