//! A by rows, each with its nonbasic columns first, so that a row of the tableau visits no others.

use super::matrix::Matrix;

#[derive(Clone, Copy, Default)]
struct Span {
    start: usize,
    nonbasic: u32,
    len: u32,
}

#[derive(Clone)]
pub(super) struct Rows {
    spans: Vec<Span>,
    columns: Vec<u32>,
    values: Vec<f64>,
}

/// Where `column` is in a list that has it. Whole chunks are compared at once.
#[inline]
fn find(columns: &[u32], column: u32) -> usize {
    const CHUNK: usize = 16;
    let lacks = |chunk: &&[u32; CHUNK]| !chunk.iter().fold(false, |has, &j| has | (j == column));
    let skipped = CHUNK * columns.as_chunks().0.iter().take_while(lacks).count();
    skipped + columns[skipped..].iter().take_while(|&&j| j != column).count()
}

impl Rows {
    pub fn new(matrix: &Matrix, is_basic: impl Fn(usize) -> bool) -> Self {
        let (m, n) = (matrix.row_count(), matrix.column_count());
        let mut spans = vec![Span::default(); m];
        (0..n).for_each(|j| matrix.entries(j).for_each(|(i, _)| spans[i].len += 1));
        let mut size = 0;
        for span in &mut spans {
            span.start = size;
            size += std::mem::take(&mut span.len) as usize;
        }
        let (mut columns, mut values) = (vec![0; size], vec![0.0; size]);
        for basic in [false, true] {
            spans.iter_mut().for_each(|span| span.nonbasic = span.len);
            for j in (0..n).filter(|&j| is_basic(j) == basic) {
                for (i, entry) in matrix.entries(j) {
                    let k = spans[i].start + spans[i].len as usize;
                    (columns[k], values[k]) = (j as u32, entry);
                    spans[i].len += 1;
                }
            }
        }
        Self { spans, columns, values }
    }

    /// The `(column, entry)` pairs of a row's nonbasic columns.
    #[inline]
    pub fn nonbasic(&self, row: usize) -> impl ExactSizeIterator<Item = (usize, f64)> {
        let Span { start, nonbasic, .. } = self.spans[row];
        let span = start..start + nonbasic as usize;
        self.columns[span.clone()].iter().zip(&self.values[span]).map(|(&j, &it)| (j as usize, it))
    }

    /// Moves to the other part of each of its rows a variable that becomes basic, or ceases to be.
    pub fn set_basic(&mut self, matrix: &Matrix, variable: usize, basic: bool) {
        if variable >= matrix.column_count() {
            return;
        }
        for (i, _) in matrix.entries(variable) {
            let span = &mut self.spans[i];
            let (split, end) =
                (span.start + span.nonbasic as usize, span.start + span.len as usize);
            let (part, to) =
                if basic { (span.start..split, split - 1) } else { (split..end, split) };
            span.nonbasic = if basic { span.nonbasic - 1 } else { span.nonbasic + 1 };
            let from = part.start + find(&self.columns[part], variable as u32);
            self.columns.swap(from, to);
            self.values.swap(from, to);
        }
    }
}
