//! The orderings and factorisations against dense arithmetic.

use actipm_linalg::{
    Ldl, Ordering, Pattern, SparseLu, SupernodalLdl, SymmetricMatrix, independent_columns,
};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// A dense symmetric matrix.
struct Dense(Vec<Vec<f64>>);

impl Dense {
    /// Quasi-definite, with `blocks` of `size` nodes that only the `border` nodes join.
    fn random(seed: u64, (blocks, size, border): (usize, usize, usize), density: f64) -> Self {
        let (rng, n) = (&mut ChaCha8Rng::seed_from_u64(seed), blocks * size + border);
        let mut rows = vec![vec![0.0; n]; n];
        for (i, j) in (0..n).flat_map(|i| (0..i).map(move |j| (i, j))) {
            if (i / size == j / size || i >= blocks * size) && rng.random_bool(density) {
                rows[i][j] = rng.random_range(-1.0..1.0);
                rows[j][i] = rows[i][j];
            }
        }
        for (i, row) in rows.iter_mut().enumerate() {
            let size = 1.0 + row.iter().map(|entry: &f64| entry.abs()).sum::<f64>();
            row[i] = if i % 3 == 0 { -size } else { size };
        }
        Self(rows)
    }

    fn pattern(&self, is_stored: impl Fn(usize, usize) -> bool) -> Pattern {
        let mut pattern = Pattern { offsets: vec![0], rows: Vec::new() };
        for (j, column) in self.0.iter().enumerate() {
            let rows = (0..column.len()).filter(|&i| column[i] != 0.0 && is_stored(i, j));
            pattern.rows.extend(rows.map(|i| i as u32));
            pattern.offsets.push(pattern.rows.len() as u32);
        }
        pattern
    }

    fn lower(&self) -> Pattern {
        self.pattern(|i, j| i >= j)
    }

    fn values(&self, pattern: &Pattern) -> Vec<f64> {
        let column = |j: usize| pattern.span(j).map(move |k| self.0[j][pattern.rows[k] as usize]);
        (0..pattern.size()).flat_map(column).collect()
    }

    fn permuted(&self, position: &[u32]) -> Self {
        let mut order: Vec<_> = (0..position.len()).collect();
        order.sort_by_key(|&node| position[node]);
        Self(order.iter().map(|&i| order.iter().map(|&j| self.0[i][j]).collect()).collect())
    }

    /// Has `solve` find a known vector, and returns what it found.
    fn assert_solved_by(&self, solve: impl FnOnce(&mut [f64])) -> Vec<f64> {
        let known = |j: usize| (j as f64).sin() + 2.0;
        let product = |row: &Vec<f64>| row.iter().enumerate().map(|(j, a)| a * known(j)).sum();
        let mut x: Vec<f64> = self.0.iter().map(product).collect();
        solve(&mut x);
        assert!(x.iter().enumerate().all(|(j, x)| (x - known(j)).abs() < 1e-10), "{x:?}");
        x
    }

    /// The entries of L below the diagonal, by eliminating the pattern itself.
    fn fill(&self) -> usize {
        let mut is_set: Vec<Vec<_>> =
            self.0.iter().map(|row| row.iter().map(|&it| it != 0.0).collect()).collect();
        let eliminate = |k: usize| {
            let below: Vec<_> = (k + 1..self.0.len()).filter(|&i| is_set[i][k]).collect();
            below.iter().for_each(|&i| below.iter().for_each(|&j| is_set[i][j] = true));
            below.len()
        };
        (0..self.0.len()).map(eliminate).sum()
    }
}

impl SymmetricMatrix for Dense {
    fn add_columns(&self, first: usize, places: &[u32], panel: &mut [f64], min_pivots: &mut [f64]) {
        let columns = panel.chunks_mut(panel.len() / min_pivots.len());
        for (j, (column, min_pivot)) in (first..).zip(columns.zip(min_pivots)) {
            let below = (j..self.0.len()).filter(|&i| self.0[j][i] != 0.0);
            below.for_each(|i| column[places[i] as usize] += self.0[j][i]);
            *min_pivot = 1e-12 * self.0[j][j];
        }
    }
}

/// From one node, through narrow supernodes, to ones that are cut into several panels.
fn matrices() -> impl Iterator<Item = Dense> {
    let shapes = [
        ((1, 1, 0), 1.0),
        ((1, 9, 0), 0.0),
        ((1, 60, 0), 0.04),
        ((6, 17, 5), 0.3),
        ((40, 12, 30), 0.1),
        ((5, 90, 150), 0.5),
        ((1, 301, 0), 1.0),
    ];
    (0..).zip(shapes).map(|(seed, (shape, density))| Dense::random(seed, shape, density))
}

fn supernodal_solution(matrix: &Dense, threads: usize) -> Vec<f64> {
    let pattern = matrix.lower();
    let mut ldl =
        SupernodalLdl::new(&pattern, &Ordering::with_hubs_last(&pattern).unwrap(), threads)
            .unwrap();
    assert_eq!(ldl.parallelism().is_some_and(|bound| bound >= 1.0), threads > 1);
    let permuted = matrix.permuted(ldl.position());
    // The second factorisation must not see the first.
    (0..2).for_each(|_| ldl.factor(&permuted));
    permuted.assert_solved_by(|x| ldl.solve(x))
}

#[test]
fn the_supernodal_factor_gives_the_same_bits_on_any_number_of_threads() {
    for matrix in matrices() {
        let alone = supernodal_solution(&matrix, 1);
        for threads in [2, 5, 8] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            assert!(
                pool.install(|| supernodal_solution(&matrix, threads)) == alone,
                "{threads} threads"
            );
        }
    }
}

#[test]
fn tall_panels_are_shared_by_blocks_of_rows_with_the_same_bits() {
    // Wide blocks that each meet part of a tall border, so that their updates have gaps.
    let (blocks, size, border) = (3, 40, 1300);
    let mut matrix = Dense::random(0, (blocks, size, border), 1.0);
    for (i, j) in (0..border).flat_map(|i| (0..blocks * size).map(move |j| (i, j))) {
        if i % blocks == j / size {
            let i = blocks * size + i;
            (matrix.0[i][j], matrix.0[j][i]) = (0.0, 0.0);
        }
    }
    assert!(supernodal_solution(&matrix, 5) == supernodal_solution(&matrix, 1));
}

#[test]
fn subtrees_may_join_a_wide_supernode_at_any_of_its_panels() {
    let (blocks, size, border) = (60, 12, 400);
    let mut matrix = Dense::random(0, (blocks, size, border), 1.0);
    for (i, j) in (0..border).flat_map(|i| (0..blocks * size).map(move |j| (i, j))) {
        if i != j / size * 151 % border {
            let i = blocks * size + i;
            (matrix.0[i][j], matrix.0[j][i]) = (0.0, 0.0);
        }
    }
    for threads in [2, 8, 64] {
        assert!(supernodal_solution(&matrix, threads) == supernodal_solution(&matrix, 1));
    }
}

#[test]
fn a_dependent_row_loses_its_pivot() {
    let twice = Dense(vec![vec![1.0; 2]; 2]);
    let ordering = Ordering::minimum_degree(&twice.lower()).unwrap();
    let (mut ldl, mut x) = (SupernodalLdl::new(&twice.lower(), &ordering, 1).unwrap(), [3.0; 2]);
    ldl.factor(&twice);
    ldl.solve(&mut x);
    assert_eq!(x, [3.0, 0.0]);

    let mut ldl = Ldl::new(twice.lower(), &ordering, 1).unwrap();
    ldl.factor(&[1.0; 3], &[1; 2], 1e-12).unwrap();
    assert_eq!(ldl.lost_pivots(), [false, true]);
}

#[test]
fn faers_factors_solve() {
    for matrix in matrices() {
        let ordering = Ordering::minimum_degree(&matrix.lower()).unwrap();
        let (mut ldl, permuted) =
            (Ldl::new(matrix.lower(), &ordering, 1).unwrap(), matrix.permuted(ordering.position()));
        let signs: Vec<_> =
            permuted.0.iter().enumerate().map(|(k, row)| row[k].signum() as i8).collect();
        ldl.factor(&permuted.values(ldl.pattern()), &signs, 1e-12).unwrap();
        permuted.assert_solved_by(|x| ldl.solve(x));

        let whole = matrix.pattern(|_, _| true);
        let mut lu = SparseLu::new(whole.clone()).unwrap();
        lu.factor(&matrix.values(&whole)).unwrap();
        matrix.assert_solved_by(|x| lu.solve(x));
    }
}

#[test]
fn an_ordering_knows_its_fill() {
    for matrix in matrices().filter(|matrix| matrix.0.len() < 550) {
        let backwards =
            |offsets: &[u32], _: &[u32]| Some((0..offsets.len() as u32 - 1).rev().collect());
        let ordering = Ordering::nested_dissection(&matrix.lower(), backwards).unwrap();
        assert_eq!(ordering.nonzeros(), matrix.permuted(ordering.position()).fill() as f64);
    }
}

#[test]
fn the_minimum_fill_order_knows_its_fill_and_leaves_none_in_a_tree() {
    for seed in 0..300 {
        let shape = (1 + seed % 4, 2 + seed % 23, seed % 7);
        let matrix = Dense::random(seed as u64, shape, [0.05, 0.15, 0.4, 0.9, 1.0][seed % 5]);
        let ordering = Ordering::with_hubs_last(&matrix.lower()).unwrap();
        let mut places = ordering.position().to_vec();
        places.sort_unstable();
        assert!(places.into_iter().eq(0..matrix.0.len() as u32), "{seed}");
        assert_eq!(ordering.nonzeros(), matrix.permuted(ordering.position()).fill() as f64);
    }
    let mut tree = Dense::random(0, (1, 100, 0), 0.0);
    (1..100).for_each(|i| (tree.0[i / 3][i], tree.0[i][i / 3]) = (1.0, 1.0));
    assert_eq!(Ordering::with_hubs_last(&tree.lower()).unwrap().nonzeros(), 99.0);
}

#[test]
fn a_hub_comes_last() {
    let mut star = Dense::random(0, (1, 200, 0), 0.0);
    (1..200).for_each(|i| (star.0[0][i], star.0[i][0]) = (1.0, 1.0));
    let ordering = Ordering::with_hubs_last(&star.lower()).unwrap();
    assert_eq!((ordering.position()[0], ordering.nonzeros()), (199, 199.0));
}

#[test]
fn qr_takes_the_longest_independent_columns() {
    let entries = [(0, 0, 1.0), (0, 1, 3.0), (1, 2, 2.0), (0, 3, 1.0), (1, 3, 1.0)];
    assert_eq!(independent_columns(3, 4, &entries, 1e-9), [1, 2]);
}
