//! The basis's LU, judged by the residuals of its solves and by ranks that are known.

use actipm_linalg::{BasisLu, Member, UnstableUpdate, WorkVector};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

type Column = Vec<(usize, f64)>;

/// About `count` small whole numbers, which often cancel, and one in row `strong`.
fn column(size: usize, strong: usize, count: usize, random: &mut ChaCha8Rng) -> Column {
    let mut rows: Vec<_> = (0..count).map(|_| random.random_range(0..size)).collect();
    rows.push(strong);
    rows.sort_unstable();
    rows.dedup();
    rows.into_iter().map(|i| (i, [-1.0, 1.0, 2.0, 0.5][random.random_range(0..4)])).collect()
}

/// Factors the `matrix`, and repairs it as the factors did. Returns the number of repairs.
fn factor(lu: &mut BasisLu, matrix: &mut [Column]) -> usize {
    let replaced = lu.factor(matrix.iter().map(|column| column.iter().copied()));
    replaced.iter().for_each(|unit| matrix[unit.column] = vec![(unit.row, 1.0)]);
    replaced.len()
}

/// Asserts that Bx = b, or Bᵀx = b, relative to the sizes of x and b.
#[track_caller]
fn assert_solution(matrix: &[Column], transposed: bool, x: &[f64], b: &[f64]) {
    let mut residual = b.to_vec();
    for (j, column) in matrix.iter().enumerate() {
        for &(i, entry) in column {
            let (equation, unknown) = if transposed { (j, i) } else { (i, j) };
            residual[equation] -= entry * x[unknown];
        }
    }
    let scale = x.iter().chain(b).fold(0.0, |largest, entry| entry.abs().max(largest));
    let worst = residual.iter().find(|entry| entry.is_nan() || entry.abs() > 1e-9 * scale);
    assert_eq!(worst, None, "at a scale of {scale}");
}

/// Checks all four solves, with a right-hand side of about `count` entries.
fn assert_solves(lu: &mut BasisLu, matrix: &[Column], count: usize, random: &mut ChaCha8Rng) {
    let mut b = WorkVector::new(matrix.len());
    b.assign(column(matrix.len(), random.random_range(0..matrix.len()), count, random));
    for transposed in [false, true] {
        let (mut sparse, mut dense) = (b.clone(), b.values.clone());
        if transposed {
            lu.btran(&mut sparse);
            lu.btran_dense(&mut dense);
        } else {
            lu.ftran(&mut sparse);
            lu.ftran_dense(&mut dense);
        }
        assert_solution(matrix, transposed, &sparse.values, &b.values);
        assert_solution(matrix, transposed, &dense, &b.values);
        sparse.indices.sort_unstable();
        let nonzeros = (0..).zip(&sparse.values).filter(|it| *it.1 != 0.0).map(|it| it.0);
        assert_eq!(sparse.indices, nonzeros.collect::<Vec<u32>>());
    }
}

/// One object serves every size, from triangular matrices to dense ones.
#[test]
fn solves_stay_right_through_updates_and_refactorisations() {
    let (mut lu, random) = (BasisLu::new(), &mut ChaCha8Rng::seed_from_u64(0));
    let shapes = [(1, 0), (2, 1), (7, 2), (5000, 1), (70, 70), (300, 3), (40, 2), (150, 8)];
    for (size, count) in shapes {
        let mut matrix: Vec<_> = (0..size).map(|j| column(size, j, count, random)).collect();
        matrix.shuffle(random);
        factor(&mut lu, &mut matrix);
        let (mut entering, mut row) = (WorkVector::new(size), WorkVector::new(size));
        let mut refactorisations = 0;
        for step in 0..300 {
            let new = column(size, random.random_range(0..size), count, random);
            entering.assign(new.iter().copied());
            lu.ftran_entering(&mut entering);
            let largest = entering.entries().max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()));
            let (position, pivot) = largest.unwrap();
            if step % 2 == 0 {
                let other = (position + step % 4) % size;
                lu.btran_leaving(other, &mut row);
                let unit: Vec<_> = (0..size).map(|k| f64::from(k == other)).collect();
                assert_solution(&matrix, true, &row.values, &unit);
            } else {
                lu.mark_entering(new.iter().copied());
            }
            assert_solves(&mut lu, &matrix, [0, 3, size][step % 3], random);
            lu.update(position, pivot).unwrap();
            matrix[position] = new;
            if lu.should_refactor(0.0) {
                assert_eq!((factor(&mut lu, &mut matrix), lu.updates()), (0, 0));
                refactorisations += 1;
            }
        }
        assert!(size > 300 || (1..150).contains(&refactorisations), "{size}: {refactorisations}");
    }
}

/// The arcs of a graph have the rank of its nodes less its components: here, two.
fn arcs(nodes: usize, extra: usize, random: &mut ChaCha8Rng) -> Vec<Column> {
    let mut heads: Vec<_> = (2..nodes).collect();
    heads.extend((0..extra).map(|_| random.random_range(2..nodes)));
    heads.shuffle(random);
    let arc = |i: usize| vec![(i, 1.0), (i - 2 * random.random_range(1..=i / 2), -1.0)];
    heads.into_iter().map(arc).collect()
}

/// Dense columns of this rank: a triangle with a strong diagonal, and sums of its columns.
fn of_rank(size: usize, count: usize, rank: usize, random: &mut ChaCha8Rng) -> Vec<Column> {
    let mut entry =
        |i, j| if i == j { 9.0 } else { random.random_range(-1.0..1.0) * f64::from(i > j) };
    let base: Vec<Vec<_>> = (0..rank).map(|j| (0..size).map(|i| entry(i, j)).collect()).collect();
    let sum = |j: usize| {
        (0..size).map(|i| (i, base[j % rank][i] + 0.5 * base[j / 2 % rank][i])).collect()
    };
    let mut columns: Vec<_> = (0..count).map(sum).collect();
    columns.shuffle(random);
    columns
}

#[test]
fn the_rank_is_found_and_unit_columns_make_up_for_it() {
    let (mut lu, random) = (BasisLu::new(), &mut ChaCha8Rng::seed_from_u64(1));
    let mut cases = vec![(3, vec![], 0), (3, vec![vec![]; 3], 0)];
    for (size, extra) in [(9, 0), (9, 2), (200, 2), (200, 900)] {
        cases.push((size, arcs(size, extra, random), size - 2));
    }
    for (size, count, rank) in [(5, 5, 3), (100, 100, 71), (100, 60, 45), (70, 150, 70)] {
        cases.push((size, of_rank(size, count, rank, random), rank));
    }
    for (size, mut candidates, rank) in cases {
        let members = lu.factor_spanning(size, candidates.iter().map(|it| it.iter().copied()));
        assert_eq!(members.iter().filter(|it| matches!(it, Member::Candidate(_))).count(), rank);
        let column = |member| match member {
            Member::Candidate(j) => candidates[j].clone(),
            Member::Unit(i) => vec![(i, 1.0)],
        };
        assert_solves(&mut lu, &members.into_iter().map(column).collect::<Vec<_>>(), 3, random);
        if candidates.len() == size {
            assert_eq!(factor(&mut lu, &mut candidates), size - rank);
            assert_solves(&mut lu, &candidates, 3, random);
        }
    }
}

/// Pivots down the chain would multiply the long columns by 1.5 at each step.
#[test]
fn long_columns_do_not_grow_along_a_chain() {
    let (size, random) = (3000, &mut ChaCha8Rng::seed_from_u64(2));
    for link in [[1.0, -1.5], [-1.5, 1.0]] {
        let mut matrix: Vec<_> =
            (0..size - 1).map(|j| vec![(j, link[0]), (j + 1, link[1])]).collect();
        matrix.push((0..size).map(|i| (i, random.random_range(0.5..1.0))).collect());
        let mut lu = BasisLu::new();
        assert_eq!(factor(&mut lu, &mut matrix), 0);
        assert!(lu.entries() < 4 * size);
        assert_solves(&mut lu, &matrix, size, random);
    }
}

#[test]
fn a_refused_update_leaves_the_factors_whole() {
    let (mut lu, random) = (BasisLu::new(), &mut ChaCha8Rng::seed_from_u64(3));
    let mut matrix = [vec![(0, 2.0), (1, 1.0)], vec![(1, 4.0)]];
    factor(&mut lu, &mut matrix);
    assert_eq!(lu.update(0, 1.0), Err(UnstableUpdate), "no column was named");
    lu.mark_entering([(1, 1.0)]);
    for (position, pivot) in [(0, 0.0), (0, 1.0), (1, 0.26), (1, f64::NAN)] {
        assert_eq!(lu.update(position, pivot), Err(UnstableUpdate));
    }
    assert_solves(&mut lu, &matrix, 2, random);
    assert_eq!(lu.update(1, 0.25), Ok(()));
}

#[test]
fn a_matrix_without_rows_has_factors() {
    let mut lu = BasisLu::new();
    assert_eq!(factor(&mut lu, &mut []), 0);
    lu.ftran(&mut WorkVector::new(0));
    lu.btran_dense(&mut []);
    assert_eq!((lu.size(), lu.tighten(), lu.tighten(), lu.tighten()), (0, true, true, false));
}
