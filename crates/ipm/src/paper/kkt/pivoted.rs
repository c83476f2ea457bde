//! The whole augmented system by LU with partial pivoting: slow, stable, not regularised.

use actipm_linalg::{Pattern, SparseLu};

use crate::IpmError;
use crate::columns::Columns;
use crate::kkt::{AugmentedSystem, Blocks};

pub(super) struct Pivoted {
    lu: SparseLu,
    values: Vec<f64>,
    diagonal_slots: Vec<u32>,
    vector: Vec<f64>,
}

impl Pivoted {
    pub fn new(a: &Columns) -> Result<Self, IpmError> {
        let (m, n) = (a.row_count, a.count());
        let mut whole = Columns::with_capacity(n + m, 2 * a.values.len() + n);
        for (j, column) in a.iter().enumerate() {
            whole.push(
                [(j, 0.0)].into_iter().chain(column.entries().map(|(i, value)| (n + i, value))),
            );
        }
        a.transposed(m, |i| i).iter().for_each(|row| whole.push(row.entries()));
        let diagonal_slots = whole.offsets[..n].to_vec();
        let lu = SparseLu::new(Pattern { offsets: whole.offsets, rows: whole.rows })?;
        Ok(Self { lu, values: whole.values, diagonal_slots, vector: vec![0.0; n + m] })
    }
}

impl AugmentedSystem for Pivoted {
    fn update(&mut self, _: &Columns, diagonal: &[f64]) -> Result<(), IpmError> {
        self.diagonal_slots.iter().zip(diagonal).for_each(|(&k, d)| self.values[k as usize] = -d);
        Ok(self.lu.factor(&self.values)?)
    }

    fn solve(
        &mut self,
        _: &Columns,
        rhs: Blocks<&[f64]>,
        _: f64,
        out: Blocks<&mut [f64]>,
    ) -> Result<(), IpmError> {
        let n = rhs.x.len();
        self.vector[..n].copy_from_slice(rhs.x);
        self.vector[n..].copy_from_slice(rhs.y);
        self.lu.solve(&mut self.vector);
        out.x.copy_from_slice(&self.vector[..n]);
        out.y.copy_from_slice(&self.vector[n..]);
        Ok(())
    }
}
