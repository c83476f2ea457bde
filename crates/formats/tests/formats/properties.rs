//! Seeded properties: writing then reading changes nothing, and no input panics.

use actipm_formats::{write_lp, write_mps};
use actipm_lp::sparse::ColumnBuilder;
use actipm_lp::{Bounds, Model, Names, Sense, Variable};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::support::{fixture, nameless, try_read, written};

pub fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(0);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

fn coefficient() -> impl Strategy<Value = f64> {
    prop_oneof![Just(0.0), Just(1.0), -1e3..1e3, proptest::num::f64::NORMAL]
}

fn bounds() -> impl Strategy<Value = Bounds> {
    let side = || prop_oneof![Just(0.0), -1e3..1e3_f64];
    (side(), side(), 0..5).prop_map(|(a, b, kind)| match kind {
        0 => Bounds::FREE,
        1 => Bounds::at_least(a),
        2 => Bounds::at_most(a),
        3 => Bounds::fixed(a),
        _ => Bounds::new(a.min(b), a.max(b)),
    })
}

pub fn awkward_name() -> impl Strategy<Value = String> {
    prop_oneof![
        "RHS|BND|ENDATA|'MARKER'|obj|end|st|free|inf|NaN|e1|S1|row 1|1|\\$|\\*",
        "~|~range1|~constant|~empty|\\+|-|FREE|RANGES|NAME|OBJSENSE|MAX|s\\.t\\.|int|semi|x{300}",
        "[ -~]{0,3}",
        "[a-z]{7,13}",
        "(?s).{0,3}",
    ]
}

/// Small models, whose k-th name is made from a drawn one by `name`.
fn models(name: fn(usize, String) -> String) -> impl Strategy<Value = Model> {
    let sizes = (0..5_usize, 0..9_usize);
    let parts = sizes.prop_flat_map(|(m, n)| {
        let sides = (vec(bounds(), n), vec(bounds(), m));
        let products = vec((any::<[Index; 2]>(), coefficient()), 0..=n);
        let objective = (vec(coefficient(), n), products, coefficient(), any::<bool>());
        (vec(vec(coefficient(), m), n), sides, objective, vec(awkward_name(), m + n + 1))
    });
    parts.prop_map(move |(dense, (columns, rows), (costs, products, offset, maximize), drawn)| {
        let mut matrix = ColumnBuilder::with_capacity(0);
        dense.into_iter().for_each(|column| matrix.push(column.into_iter().enumerate()));
        let mut all = drawn.into_iter().enumerate().map(|(k, drawn)| name(k, drawn));
        let mut take = |count| all.by_ref().take(count).collect::<Vec<_>>();
        let mut names = Names::new(take(columns.len()), take(rows.len()));
        (names.objective, names.model) = (take(1).concat(), "a model".into());
        let mut model = Model::new(matrix.finish(rows.len()), costs, columns, rows).unwrap();
        for (places, value) in products {
            let [i, j] = places.map(|place| place.index(model.column_count()));
            // An LP file doubles it.
            model.set_hessian_entries(&[(i, j, value / 2.0)]).unwrap();
        }
        let sense = if maximize { Sense::Maximize } else { Sense::Minimize };
        model.with_sense(sense).with_offset(offset).unwrap().with_names(names).unwrap()
    })
}

/// The model through LP and through MPS, whose ranges are checked to a rounding and then restored.
fn round_trips(model: &Model) -> [Model; 2] {
    let reread = |text: String| try_read(&text).unwrap_or_else(|it| panic!("{it}\n{text}")).model;
    let mut mps = reread(written(|out| write_mps(model, out)));
    assert_eq!(mps.row_count(), model.row_count());
    for (found, given) in mps.row_bounds().iter().zip(model.row_bounds()) {
        let width = given.upper - given.lower;
        let error = (found.lower - given.lower).abs() + (found.upper - given.upper).abs();
        assert!(found == given || (width.is_finite() && error <= 2.0 * f64::EPSILON * width));
    }
    for (i, &sides) in model.row_bounds().iter().enumerate() {
        mps.set_bounds(Variable::Row(i), sides).unwrap();
    }
    [reread(written(|out| write_lp(model, out))), mps]
}

fn samples() -> Vec<Vec<u8>> {
    let folders =
        ["cases", "qp", "written"].map(|folder| std::fs::read_dir(fixture(folder)).unwrap());
    let mut paths: Vec<_> = folders.into_iter().flatten().map(|it| it.unwrap().path()).collect();
    paths.sort();
    paths.iter().map(|path| std::fs::read(path).unwrap()).collect()
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn writing_then_reading_gives_the_same_model(model in models(|k, _| format!("n({k})"))) {
        for found in round_trips(&model) {
            prop_assert_eq!(&found, &model);
        }
    }

    #[test]
    fn no_name_changes_the_numbers(model in models(|_, drawn| drawn)) {
        for found in round_trips(&model) {
            prop_assert_eq!(nameless(&found), nameless(&model));
        }
    }

    #[test]
    fn a_mangled_file_is_read_or_refused_in_one_line(
        mut bytes in select(samples()),
        edits in vec((any::<Index>(), 0..12_usize, "(?s)[ -~\n]{0,3}|.", any::<Option<u8>>()), 1..4),
    ) {
        for (place, removed, text, byte) in edits {
            let start = place.index(bytes.len() + 1);
            bytes.splice(start..bytes.len().min(start + removed), text.bytes().chain(byte));
        }
        if let Err(error) = try_read(&bytes) {
            let message = error.to_string();
            prop_assert!(message.starts_with("input") && !message.contains(char::is_control));
        }
    }
}

#[test]
fn a_model_with_enough_names_to_prefetch_reads_back() {
    let size = 70_000;
    let mut matrix = ColumnBuilder::with_capacity(size);
    (0..size).for_each(|j| matrix.push([(j * 7919 % size, j as f64 + 1.0)]));
    let bounds = vec![Bounds::NONNEGATIVE; size];
    let model = Model::new(matrix.finish(size), vec![1.0; size], bounds.clone(), bounds).unwrap();
    assert!(round_trips(&model).iter().all(|found| nameless(found) == model));
}

#[test]
fn a_file_cut_short_anywhere_is_refused() {
    for file in
        ["written/highs.mps", "written/highs.lp", "cases/spaces-in-names.mps", "qp/brackets.lp"]
    {
        let bytes = std::fs::read(fixture(file)).unwrap();
        for length in 0..bytes.trim_ascii_end().len() {
            assert!(try_read(&bytes[..length]).is_err(), "{file} cut at {length}");
        }
    }
}
