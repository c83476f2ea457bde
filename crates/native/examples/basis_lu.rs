//! Times our basis LU beside BASICLU. The arguments are pairs of a model and its optimal basis, as
//! `actipm solve --basis` writes it.
//!
//! Both factor that basis. Then both take the same pivots, which bring up to 2000 of its columns
//! back in, each with the three solves of a dual simplex iteration. Each refactors by its own rule.

use std::error::Error;
use std::time::Instant;

use actipm_linalg::{BasisLu, WorkVector};
use actipm_lp::{BasisStatus, Scaling, sparse};
use actipm_native::{BasisFactor, PackedColumns};
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

const MAX_PIVOTS: usize = 2000;

type Column = Vec<(usize, f64)>;
/// An entering column, its position and its pivot.
type Exchange<'a> = (&'a Column, usize, f64);

fn entries<'a>(basis: &[&'a Column]) -> impl Iterator<Item = impl Iterator<Item = (usize, f64)>> {
    basis.iter().map(|column| column.iter().copied())
}

fn least_seconds(mut work: impl FnMut()) -> f64 {
    let timed = |_| {
        let started = Instant::now();
        work();
        started.elapsed().as_secs_f64()
    };
    (0..3).map(timed).fold(f64::INFINITY, f64::min)
}

fn factor_theirs(theirs: &mut BasisFactor, packed: &mut PackedColumns, basis: &[&Column]) {
    packed.clear();
    entries(basis).for_each(|column| packed.push(column));
    theirs.factor(packed, 1e-10).expect("the basis fits");
}

/// A basis that lacks some of the `optimal` columns, and the pivots that bring them back.
fn path<'a>(optimal: &'a [Column], units: &'a [Column]) -> (Vec<&'a Column>, Vec<Exchange<'a>>) {
    let mut missing: Vec<_> = (0..optimal.len()).filter(|&k| optimal[k].len() > 1).collect();
    missing.shuffle(&mut ChaCha8Rng::seed_from_u64(0));
    missing.truncate(MAX_PIVOTS);
    let (empty, mut lu) = (Vec::new(), BasisLu::new());
    let mut start: Vec<_> = optimal.iter().collect();
    missing.iter().for_each(|&k| start[k] = &empty);
    let (repairs, mut is_unit) = (lu.factor(entries(&start)), vec![false; optimal.len()]);
    let mut start: Vec<_> = optimal.iter().collect();
    for unit in repairs {
        (start[unit.column], is_unit[unit.column]) = (&units[unit.row], true);
    }
    let (mut basis, mut column) = (start.clone(), WorkVector::new(optimal.len()));
    let exchange = |k: usize| {
        column.assign(optimal[k].iter().copied());
        lu.ftran_entering(&mut column);
        let open = column.entries().filter(|it| is_unit[it.0] && it.1.abs() > 1e-5);
        let (position, pivot) = open.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))?;
        (basis[position], is_unit[position]) = (&optimal[k], false);
        if lu.update(position, pivot).is_err() || lu.should_refactor(0.0) {
            lu.factor(entries(&basis));
        }
        Some((&optimal[k], position, pivot))
    };
    (start, missing.into_iter().filter_map(exchange).collect())
}

/// Our time over BASICLU's: for the factorisation, and for the pivots.
fn compare(name: &str, optimal: &[Column]) -> Result<[f64; 2], Box<dyn Error>> {
    let size = optimal.len();
    let (mut ours, mut theirs) = (BasisLu::new(), BasisFactor::new(size)?);
    let (mut packed, whole) = (PackedColumns::default(), optimal.iter().collect::<Vec<_>>());
    let factoring = [
        least_seconds(|| drop(ours.factor(entries(&whole)))),
        least_seconds(|| factor_theirs(&mut theirs, &mut packed, &whole)),
    ];
    let (fill, factor_work) = (ours.entries(), ours.work());
    let units: Vec<_> = (0..size).map(|i| vec![(i, 1.0)]).collect();
    let (start, exchanges) = path(optimal, &units);
    let (mut column, mut row) = (WorkVector::new(size), WorkVector::new(size));
    let our_pivots = least_seconds(|| {
        let mut basis = start.clone();
        ours.factor(entries(&basis));
        for &(entering, position, pivot) in &exchanges {
            ours.btran_leaving(position, &mut row);
            ours.ftran(&mut row);
            column.assign(entering.iter().copied());
            ours.ftran_entering(&mut column);
            basis[position] = entering;
            if ours.update(position, pivot).is_err() || ours.should_refactor(0.0) {
                ours.factor(entries(&basis));
            }
        }
    });
    let mut copy = Vec::new();
    let their_pivots = least_seconds(|| {
        let mut basis = start.clone();
        factor_theirs(&mut theirs, &mut packed, &basis);
        for &(entering, position, pivot) in &exchanges {
            copy.clear();
            copy.extend(theirs.leaving(position).expect("a position").entries());
            theirs.entering(copy.iter().copied()).expect("a row");
            theirs.entering(entering.iter().copied()).expect("a column");
            basis[position] = entering;
            if theirs.update(pivot).is_err() || theirs.is_stale() {
                factor_theirs(&mut theirs, &mut packed, &basis);
            }
        }
    });
    let [a, b] = factoring.map(|seconds| 1e3 * seconds);
    let [c, d] = [our_pivots, their_pivots].map(|seconds| 1e6 * seconds / exchanges.len() as f64);
    let counted = [factor_work / factoring[0], (ours.work() - factor_work) / our_pivots];
    let [e, f] = counted.map(|work| work / 3e9);
    println!("{name:32} {size:7} {fill:8} {a:8.2} {b:8.2} {c:8.1} {d:8.1} {e:6.2} {f:6.2}");
    Ok([a / b, c / d])
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("model, rows, our entries; ms to factor and µs a pivot (ours, BASICLU); work / time");
    let (arguments, mut ratios) = (std::env::args().skip(1).collect::<Vec<_>>(), Vec::new());
    for pair in arguments.chunks_exact(2) {
        let model = actipm_formats::read_path(&pair[0], &Default::default())?.model;
        let start = actipm_formats::read_start_path(&pair[1], &model, &Default::default())?;
        let basis = start.matched(&model).0.basis.ok_or("the file has no basis")?;
        let model = Scaling::new(&model).apply(&model)?;
        let column = |v: usize| match v.checked_sub(model.column_count()) {
            None => sparse::entries(model.matrix(), v).collect(),
            Some(i) => vec![(i, 1.0)],
        };
        let statuses = basis.columns.iter().chain(&basis.rows).enumerate();
        let basic = statuses.filter(|it| *it.1 == BasisStatus::Basic).map(|it| column(it.0));
        let name = pair[0].rsplit('/').next().unwrap_or_default();
        ratios.push(compare(name, &basic.collect::<Vec<_>>())?);
    }
    let mean =
        |k: usize| (ratios.iter().map(|it| it[k].ln()).sum::<f64>() / ratios.len() as f64).exp();
    println!("geometric mean over BASICLU: {:.2} to factor, {:.2} a pivot", mean(0), mean(1));
    Ok(())
}
