//! The dense work on one panel: updates from earlier panels, and its own LDLᵀ.
//!
//! Everything here is inlined into a copy for each instruction set, of which one is chosen at run
//! time. The products are scattered straight from the registers: an LP's supernodes are so narrow
//! that forming each product in memory first would cost more than its arithmetic.

use faer::linalg::matmul::matmul;
use faer::{Accum, MatMut, MatRef, Par};
use pulp::Simd;

use crate::parameters::{LARGE_FROM, LARGE_ROWS, PACKED_FROM, ROW_BLOCK};
use crate::team::Team;

/// A block of the product has this many vectors of rows, and this many columns.
const VECTORS: usize = 2;
const COLUMNS: usize = 4;
/// Stands in for a lost pivot, and so sets its unknown to zero.
pub(super) const HUGE_PIVOT: f64 = 1e128;

/// Room for the operands of one update.
pub(super) struct Packs {
    /// It shares the row blocks of a tall update.
    team: Team,
    /// D·Lᵀ, for each group of columns.
    weights: Vec<[f64; COLUMNS]>,
    block: Vec<f64>,
    product: Vec<f64>,
}

impl Packs {
    pub fn new(team: Team) -> Self {
        Self { team, weights: Vec::new(), block: Vec::new(), product: Vec::new() }
    }
}

/// The blocks of rows in an update of this shape. They do not depend on the number of threads.
pub(super) fn row_blocks(rows: usize, width: usize, count: usize) -> usize {
    if width.min(count) >= LARGE_FROM { (rows / ROW_BLOCK).max(1) } else { 1 }
}

/// The first `length` entries of `pack`, which grows to that. A small factor then asks for little memory.
fn room<T: Copy + Default>(pack: &mut Vec<T>, length: usize) -> &mut [T] {
    if pack.len() < length {
        pack.resize(length, T::default());
    }
    &mut pack[..length]
}

/// Finished columns of a panel. Column t starts at `t · stride`, and has its pivot in the row
/// `pivot + t`.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub values: &'a [f64],
    pub stride: usize,
    pub width: usize,
    pub pivot: usize,
    /// The first row that takes part.
    pub first: usize,
}

/// The columns to update: the source's row `first + i` is their row `places[i]`, and for
/// i < `count` also their column `places[i] − skipped`.
pub(super) struct Target<'a> {
    pub values: &'a mut [f64],
    pub stride: usize,
    pub places: &'a [u32],
    pub count: usize,
    pub skipped: usize,
}

/// target ← target − l·d·lᵀ for a single column `l`.
#[inline(always)]
pub(super) fn update_by_column(pivot: f64, l: &[f64], target: Target<'_>) {
    let Target { values, stride, places, count, .. } = target;
    for j in 0..count {
        let (weight, column) = (pivot * l[j], &mut values[places[j] as usize * stride..][..stride]);
        for (&place, entry) in places[j..].iter().zip(&l[j..]) {
            column[place as usize] -= weight * entry;
        }
    }
}

#[inline(always)]
fn product<S: Simd>(
    simd: S,
    block: &[f64],
    stride: usize,
    weights: &[[f64; COLUMNS]],
) -> [[S::f64s; VECTORS]; COLUMNS] {
    let mut sums = [[simd.splat_f64s(0.0); VECTORS]; COLUMNS];
    let mut at = 0;
    for weights in weights {
        let rows = S::as_simd_f64s(&block[at..at + VECTORS * S::F64_LANES]).0;
        for (sums, &weight) in sums.iter_mut().zip(weights) {
            let weight = simd.splat_f64s(weight);
            for v in 0..VECTORS {
                sums[v] = simd.mul_add_e_f64s(rows[v], weight, sums[v]);
            }
        }
        at += stride;
    }
    sums
}

/// target ← target − L·D·Lᵀ. Entries just above the target's diagonal are spoilt, and never read.
#[inline(always)]
pub(super) fn update<S: Simd>(simd: S, source: Source<'_>, target: Target<'_>, packs: &mut Packs) {
    if source.width.min(target.count) >= LARGE_FROM && target.places.len() >= 2 * LARGE_FROM {
        return large_update(source, target, packs);
    }
    let Source { values: l, stride, width, pivot, first } = source;
    let Target { values, places, count, skipped, .. } = target;
    let block_rows = VECTORS * S::F64_LANES;
    let weights = room(&mut packs.weights, width * count.div_ceil(COLUMNS));
    for (group, weights) in weights.chunks_exact_mut(width).enumerate() {
        for (t, weights) in weights.iter_mut().enumerate() {
            let (d, row) = (l[t * stride + pivot + t], t * stride + first + group * COLUMNS);
            match l[row..].first_chunk::<COLUMNS>() {
                Some(entries) => *weights = entries.map(|entry| d * entry),
                None => weights.iter_mut().zip(&l[row..]).for_each(|(it, entry)| *it = d * entry),
            }
        }
    }
    for (index, rows) in places.chunks(block_rows).enumerate() {
        let start = index * block_rows;
        let columns = &places[..count.min(start + rows.len())];
        let (mut block, mut block_stride) = (&l[first + start..], stride);
        if columns.len() > PACKED_FROM || block.len() < (width - 1) * stride + block_rows {
            for (t, packed) in
                room(&mut packs.block, block_rows * width).chunks_exact_mut(block_rows).enumerate()
            {
                match block[t * stride..].get(..block_rows) {
                    Some(entries) => packed.copy_from_slice(entries),
                    None => {
                        packed[..rows.len()].copy_from_slice(&block[t * stride..][..rows.len()])
                    }
                }
            }
            (block, block_stride) = (&packs.block, block_rows);
        }
        let top = rows[0] as usize;
        let is_adjacent =
            rows[rows.len() - 1] as usize + 1 == top + block_rows && rows.len() == block_rows;
        for (columns, weights) in columns.chunks(COLUMNS).zip(weights.chunks_exact(width)) {
            let sums = product(simd, block, block_stride, weights);
            for (&place, sums) in columns.iter().zip(&sums) {
                let column = &mut values[(place as usize - skipped) * target.stride..];
                if is_adjacent {
                    let vectors = S::as_mut_simd_f64s(&mut column[top..top + block_rows]).0;
                    (0..VECTORS).for_each(|v| vectors[v] = simd.sub_f64s(vectors[v], sums[v]));
                } else {
                    let sums: &[f64] = pulp::bytemuck::cast_slice(sums);
                    rows.iter().zip(sums).for_each(|(&row, sum)| column[row as usize] -= sum);
                }
            }
        }
    }
}

fn large_update(source: Source<'_>, target: Target<'_>, packs: &mut Packs) {
    let Source { values, stride, width, pivot, first } = source;
    let Target { places, count, skipped, .. } = target;
    let l = MatRef::from_column_major_slice(&values[..stride * width], stride, width);
    let weights = &mut room(&mut packs.weights, width * count.div_ceil(COLUMNS)).as_flattened_mut()
        [..count * width];
    for (weights, column) in weights.chunks_exact_mut(count).zip(0..width) {
        let (d, entries) = (l[(pivot + column, column)], &values[column * stride + first..]);
        weights.iter_mut().zip(entries).for_each(|(weight, entry)| *weight = d * entry);
    }
    let weights = MatRef::from_column_major_slice(weights, count, width).transpose();
    let columns = places[count - 1] as usize + 1 - skipped;
    let out = MatMut::from_column_major_slice_mut(
        &mut target.values[..columns * target.stride],
        target.stride,
        columns,
    );
    let (blocks, mut rest) = (
        row_blocks(places.len(), width, count),
        Some(out.subrows_mut(places[0] as usize, target.stride - places[0] as usize)),
    );
    let length = places.len().div_ceil(blocks);
    let parts = places.chunks(length).enumerate().filter_map(|(k, rows)| {
        let end = places.get((k + 1) * length).map_or(target.stride, |&next| next as usize);
        let (out, below) = rest.take()?.split_at_row_mut(end - rows[0] as usize);
        rest = Some(below);
        Some((l.subrows(first + k * length, rows.len()), rows, out))
    });
    let columns = (&places[..count], skipped);
    if blocks == 1 || packs.team.0 == 1 {
        parts.for_each(|part| subtract_block(part, weights, columns, &mut packs.product));
    } else {
        packs.team.each(parts, |part| subtract_block(part, weights, columns, &mut Vec::new()));
    }
}

/// Subtracts `l` times the `weights` from these `rows` and `columns` of `out`, which starts at the first of the rows.
fn subtract_block(
    (l, rows, mut out): (MatRef<'_, f64>, &[u32], MatMut<'_, f64>),
    weights: MatRef<'_, f64>,
    (columns, skipped): (&[u32], usize),
    product: &mut Vec<f64>,
) {
    let is_adjacent =
        |places: &[u32]| (places[places.len() - 1] - places[0]) as usize + 1 == places.len();
    if is_adjacent(rows) && is_adjacent(columns) {
        let out = out.submatrix_mut(0, columns[0] as usize - skipped, rows.len(), columns.len());
        return matmul(out, Accum::Add, l, weights, -1.0, Par::Seq);
    }
    let top = rows[0];
    for (index, rows) in rows.chunks(LARGE_ROWS).enumerate() {
        let product = room(product, rows.len() * columns.len());
        let sums = MatMut::from_column_major_slice_mut(product, rows.len(), columns.len());
        matmul(
            sums,
            Accum::Replace,
            l.subrows(index * LARGE_ROWS, rows.len()),
            weights,
            1.0,
            Par::Seq,
        );
        for (&place, sums) in columns.iter().zip(product.chunks_exact(rows.len())) {
            let column = out.as_mut().col_mut(place as usize - skipped).try_as_col_major_mut();
            let column = column.expect("a panel is stored by columns").as_slice_mut();
            rows.iter().zip(sums).for_each(|(&row, sum)| column[(row - top) as usize] -= sum);
        }
    }
}

/// Keeps the pivot of `column` if it is beyond `min_pivot`, on that side of zero, and divides the
/// entries below by it.
#[inline(always)]
pub(super) fn divide(column: &mut [f64], min_pivot: f64) {
    let is_sound = if min_pivot < 0.0 { column[0] < min_pivot } else { column[0] > min_pivot };
    let (pivot, inverse) = if is_sound { (column[0], 1.0 / column[0]) } else { (HUGE_PIVOT, 0.0) };
    column[1..].iter_mut().for_each(|entry| *entry *= inverse);
    column[0] = pivot;
}

/// LDLᵀ of a panel that has had all its updates. `identity` holds 0, 1, 2, ….
#[inline(always)]
pub(super) fn factor<S: Simd>(
    simd: S,
    values: &mut [f64],
    min_pivots: &[f64],
    identity: &[u32],
    packs: &mut Packs,
) {
    let (width, height) = (min_pivots.len(), identity.len());
    for start in (0..width).step_by(COLUMNS) {
        let end = (start + COLUMNS).min(width);
        for j in start..end {
            let (done, rest) = values.split_at_mut(j * height);
            let column = &mut rest[j..height];
            for (t, earlier) in done.chunks_exact(height).enumerate().skip(start) {
                let weight = earlier[t] * earlier[j];
                column.iter_mut().zip(&earlier[j..]).for_each(|(it, entry)| *it -= weight * entry);
            }
            divide(column, min_pivots[j]);
        }
        if end < width {
            // The order of a recursion by halves: the last 2ᵏ columns update the next 2ᵏ.
            let span = 1 << end.trailing_zeros();
            let (done, rest) = values.split_at_mut(end * height);
            let (l, pivot) = (&done[(end - span) * height..], end - span);
            let source = Source { values: l, stride: height, width: span, pivot, first: end };
            let (places, count) = (&identity[end..], span.min(width - end));
            let target = Target { values: rest, stride: height, places, count, skipped: end };
            update(simd, source, target, packs);
        }
    }
}
