use actipm_lp::{Bounds, Limits, Variable};
use actipm_simplex::{Budget, Simplex};

use crate::support::{Dense, Draw, nonzeros, proved, solved};

/// Makes the same random change to both.
fn edit(draw: &mut Draw, dense: &mut Dense, simplex: &mut Simplex) {
    let (m, n) = (dense.rows.len(), dense.costs.len());
    let (i, j, number) = (draw.below(m), draw.below(n), draw.number());
    let bounds = draw.bounds_around(number);
    match draw.below(5) {
        0 => {
            dense.bounds[j] = bounds;
            simplex.set_bounds(Variable::Column(j), bounds);
        }
        1 => {
            dense.sides[i] = bounds;
            simplex.set_bounds(Variable::Row(i), bounds);
        }
        2 => {
            dense.costs[j] = number;
            simplex.set_cost(j, number);
        }
        3 => {
            let (column, cost) = (draw.line(m), draw.number());
            dense.rows.iter_mut().zip(&column).for_each(|(row, &entry)| row.push(entry));
            dense.costs.push(cost);
            dense.bounds.push(bounds);
            simplex.add_column(cost, bounds, &nonzeros(&column));
        }
        _ => {
            let rows = [draw.line(n), draw.line(n)];
            let sides = Bounds::at_most(5.0 + number);
            simplex.add_rows(&rows.each_ref().map(|row| (sides, nonzeros(row))));
            dense.rows.extend(rows);
            dense.sides.extend([sides; 2]);
        }
    }
}

#[test]
fn an_edited_model_is_solved_as_a_fresh_one() {
    let (mut warm, mut cold) = (0, 0);
    for seed in 0..300 {
        let mut draw = Draw::new(seed);
        let mut dense = draw.solvable(15, 25);
        let mut simplex = Simplex::new(&dense.model());
        proved(&mut simplex, &dense.model());
        let first = simplex.iterations();
        for _ in 0..10 {
            edit(&mut draw, &mut dense, &mut simplex);
            let model = dense.model();
            let mut fresh = Simplex::new(&model);
            assert_eq!(proved(&mut simplex, &model), proved(&mut fresh, &model), "seed {seed}");
            cold += fresh.iterations();
        }
        warm += simplex.iterations() - first;
    }
    assert!(4 * warm < cold, "{warm} iterations, and {cold} from scratch");
}

#[test]
fn a_model_may_be_edited_in_the_middle_of_a_run() {
    for seed in 0..300 {
        let mut draw = Draw::new(seed);
        let mut dense = draw.solvable(15, 25);
        let mut simplex = Simplex::new(&dense.model());
        for _ in 0..4 {
            simplex.run(Budget::iterations(draw.below(5)), &Limits::default());
            edit(&mut draw, &mut dense, &mut simplex);
        }
        let model = dense.model();
        assert_eq!(proved(&mut simplex, &model), solved(&model), "seed {seed}");
    }
}
