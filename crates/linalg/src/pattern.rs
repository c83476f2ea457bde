//! The nonzero pattern of one triangle of a symmetric matrix.

use faer::sparse::SymbolicSparseColMatRef;

/// A square pattern by columns: column j has the rows `rows[offsets[j]..offsets[j + 1]]`.
#[derive(Clone, Debug)]
pub struct Pattern {
    /// Where each column starts, and where the last one ends.
    pub offsets: Vec<u32>,
    /// The row indices.
    pub rows: Vec<u32>,
}

impl Pattern {
    /// The number of columns.
    pub fn size(&self) -> usize {
        self.offsets.len() - 1
    }

    /// The positions in `rows` of column `j`.
    #[inline]
    pub fn span(&self, j: usize) -> std::ops::Range<usize> {
        self.offsets[j] as usize..self.offsets[j + 1] as usize
    }

    fn pairs(&self) -> impl Iterator<Item = (u32, u32)> + Clone + '_ {
        (0..self.size()).flat_map(|j| self.rows[self.span(j)].iter().map(move |&i| (i, j as u32)))
    }

    /// Buckets `(row, column)` pairs by column, keeping their order.
    fn from_pairs(size: usize, pairs: impl Iterator<Item = (u32, u32)> + Clone) -> Self {
        let mut offsets = vec![0; size + 1];
        pairs.clone().for_each(|(_, j)| offsets[j as usize + 1] += 1);
        (0..size).for_each(|j| offsets[j + 1] += offsets[j]);
        let mut next = offsets.clone();
        let mut rows = vec![0; offsets[size] as usize];
        pairs.for_each(|(i, j)| {
            rows[next[j as usize] as usize] = i;
            next[j as usize] += 1;
        });
        Self { offsets, rows }
    }

    /// The transpose, with sorted columns.
    pub(crate) fn transposed(&self) -> Self {
        Self::from_pairs(self.size(), self.pairs().map(|(i, j)| (j, i)))
    }

    /// The upper triangle after node v is renamed `position[v]`.
    pub(crate) fn permuted_upper(&self, position: &[u32]) -> Self {
        let renamed = self.pairs().map(|(i, j)| (position[i as usize], position[j as usize]));
        Self::from_pairs(self.size(), renamed.map(|(i, j)| (i.min(j), i.max(j))))
    }

    /// The lower triangle after node v is renamed `position[v]`.
    pub(crate) fn permuted_lower(&self, position: &[u32]) -> Self {
        let renamed = self.pairs().map(|(i, j)| (position[i as usize], position[j as usize]));
        Self::from_pairs(self.size(), renamed.map(|(i, j)| (i.max(j), i.min(j))))
    }

    /// The neighbours of each node.
    pub(crate) fn degrees(&self) -> Vec<u32> {
        let mut degrees = vec![0; self.size()];
        for (i, j) in self.pairs().filter(|(i, j)| i != j) {
            degrees[i as usize] += 1;
            degrees[j as usize] += 1;
        }
        degrees
    }

    /// The pattern among the increasing `nodes`.
    pub(crate) fn restricted(&self, nodes: &[u32]) -> Self {
        let mut renamed = vec![None; self.size()];
        (0..).zip(nodes).for_each(|(k, &node)| renamed[node as usize] = Some(k));
        let mut kept = Self { offsets: vec![0], rows: Vec::with_capacity(self.rows.len()) };
        for &node in nodes {
            let rows = &self.rows[self.span(node as usize)];
            kept.rows.extend(rows.iter().filter_map(|&row| renamed[row as usize]));
            kept.offsets.push(kept.rows.len() as u32);
        }
        kept
    }

    /// Both triangles without the diagonal.
    pub(crate) fn neighbours(&self) -> Self {
        let edges = self.pairs().filter(|(i, j)| i != j).flat_map(|(i, j)| [(i, j), (j, i)]);
        Self::from_pairs(self.size(), edges)
    }

    /// Both triangles without the diagonal, with each column sorted.
    pub(crate) fn adjacency(&self) -> Self {
        self.neighbours().transposed()
    }

    pub(crate) fn as_faer(&self) -> SymbolicSparseColMatRef<'_, u32> {
        let size = self.size();
        SymbolicSparseColMatRef::new_unsorted_checked(size, size, &self.offsets, None, &self.rows)
    }
}
