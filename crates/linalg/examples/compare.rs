//! Times our supernodal LDLᵀ beside faer's, on the pattern of each given model's normal equations.
//! Both get the same ordering, and one thread.

use std::error::Error;
use std::time::Instant;

use actipm_linalg::{Ldl, Ordering, Pattern, SupernodalLdl, SymmetricMatrix};

/// Longer columns are left out, as the solver keeps them apart.
const DENSE: usize = 100;

/// A diagonally dominant matrix on a lower triangle.
struct Dominant(Pattern);

fn entry(size: usize, i: usize, j: usize) -> f64 {
    if i == j { size as f64 } else { -1.0 }
}

impl SymmetricMatrix for Dominant {
    fn add_columns(&self, first: usize, places: &[u32], panel: &mut [f64], min_pivots: &mut [f64]) {
        for (j, column) in (first..).zip(panel.chunks_mut(panel.len() / min_pivots.len())) {
            for i in self.0.rows[self.0.span(j)].iter().map(|&i| i as usize) {
                column[places[i] as usize] = entry(self.0.size(), i, j);
            }
        }
        min_pivots.fill(1e-12);
    }
}

/// The lower triangle of AAᵀ + I, with row i at `position[i]`.
fn normal(columns: &[Vec<usize>], position: &[u32]) -> Pattern {
    let mut below: Vec<_> = (0..position.len() as u32).map(|i| vec![i]).collect();
    for column in columns {
        let rows = || column.iter().map(|&i| position[i]);
        rows().for_each(|j| below[j as usize].extend(rows().filter(|&i| i > j)));
    }
    let mut pattern = Pattern { offsets: vec![0], rows: Vec::new() };
    for mut rows in below {
        rows.sort_unstable();
        rows.dedup();
        pattern.rows.extend(rows);
        pattern.offsets.push(pattern.rows.len() as u32);
    }
    pattern
}

fn least_seconds(mut work: impl FnMut()) -> f64 {
    let timed = |_| {
        let started = Instant::now();
        work();
        started.elapsed().as_secs_f64()
    };
    (0..5).map(timed).fold(f64::INFINITY, f64::min)
}

/// Our time over faer's, for a factorisation and for a solve.
fn ratios(path: &str) -> Result<[f64; 2], Box<dyn Error>> {
    let model = actipm_formats::read_path(path, &Default::default())?.model;
    let columns = model.matrix().col_iter().map(|column| column.row_indices().to_vec());
    let (columns, size): (Vec<_>, _) =
        (columns.filter(|it| it.len() <= DENSE).collect(), model.row_count());
    let pattern = normal(&columns, &(0..size as u32).collect::<Vec<_>>());
    let ordering = Ordering::minimum_degree(&pattern)?;
    let mut ours = SupernodalLdl::new(&pattern, &ordering, 1)?;
    let matrix = Dominant(normal(&columns, ours.position()));
    let mut faers = Ldl::new(pattern, &ordering, 1)?;
    let held = faers.pattern();
    let values =
        (0..size).flat_map(|j| held.span(j).map(move |k| entry(size, held.rows[k] as usize, j)));
    let (values, signs): (Vec<_>, _) = (values.collect(), vec![1; size]);
    faers.factor(&values, &signs, 1e-12)?;
    Ok([
        least_seconds(|| ours.factor(&matrix))
            / least_seconds(|| _ = faers.factor(&values, &signs, 1e-12)),
        least_seconds(|| ours.solve(&mut vec![1.0; size]))
            / least_seconds(|| faers.solve(&mut vec![1.0; size])),
    ])
}

fn main() -> Result<(), Box<dyn Error>> {
    let (paths, mut logs): (Vec<_>, _) = (std::env::args().skip(1).collect(), [0.0; 2]);
    if paths.is_empty() {
        return Err("give some MPS or LP files".into());
    }
    for path in &paths {
        let [factor, solve] = ratios(path)?;
        println!("{path}: factor {factor:.2}, solve {solve:.2}");
        logs = [logs[0] + factor.ln(), logs[1] + solve.ln()];
    }
    let [factor, solve] = logs.map(|sum| (sum / paths.len() as f64).exp());
    println!("Our time over faer's, geometric mean: factor {factor:.2}, solve {solve:.2}");
    Ok(())
}
