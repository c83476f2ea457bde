use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use actipm_lp::{Basis, BasisStatus, Bounds, Halt, Limits};
use actipm_simplex::{Budget, Ending, Infeasibilities, Simplex, Tableau};

use crate::support::{Dense, Draw, Verdict, proved, solved};

#[test]
fn any_basis_leads_to_the_same_verdict() {
    use BasisStatus::*;
    for seed in 0..1500 {
        let mut draw = Draw::new(seed);
        let model = draw.any(if seed % 20 == 0 { 150 } else { 12 }).model();
        let kinds = [AtLower, AtUpper, Free, Basic, Basic, Basic, Basic, Basic];
        let reach = 1 + draw.below(kinds.len());
        let mut statuses = |count| (0..count).map(|_| kinds[draw.below(reach)]).collect();
        let basis = Basis::new(statuses(model.column_count()), statuses(model.row_count()));
        let mut simplex = Simplex::from_basis(&model, &basis);
        assert_eq!(simplex.basis().basic_count(), model.row_count());
        assert_eq!(proved(&mut simplex, &model), solved(&model), "seed {seed}");
    }
}

#[test]
fn a_singular_basis_is_repaired() {
    let dense = Dense {
        rows: vec![vec![1.0, 2.0, 1.0], vec![2.0, 4.0, 1.0]],
        sides: vec![Bounds::fixed(4.0), Bounds::fixed(6.0)],
        costs: vec![1.0, 1.0, 1.0],
        bounds: vec![Bounds::NONNEGATIVE; 3],
    };
    let columns = vec![BasisStatus::Basic, BasisStatus::Basic, BasisStatus::AtLower];
    let (model, basis) = (dense.model(), Basis::new(columns, vec![BasisStatus::AtLower; 2]));
    let mut simplex = Simplex::from_basis(&model, &basis);
    assert_eq!(simplex.basis().rows.iter().filter(|&&it| it == BasisStatus::Basic).count(), 1);
    assert_eq!(proved(&mut simplex, &model), Verdict::Optimal(3.0));
}

#[test]
fn an_optimal_basis_takes_no_iteration() {
    for seed in 0..100 {
        let model = Draw::new(seed).solvable(30, 40).model();
        let mut first = Simplex::new(&model);
        proved(&mut first, &model);
        let mut second = Simplex::from_basis(&model, &first.basis());
        assert_eq!(second.infeasibilities(), Infeasibilities::default());
        assert_eq!(second.run(Budget::iterations(0), &Limits::default()), Ending::Optimal);
    }
}

#[test]
fn a_run_in_pieces_takes_the_same_path() {
    for seed in 0..100 {
        let model = Draw::new(seed).solvable(30, 40).model();
        let mut whole = Simplex::new(&model);
        proved(&mut whole, &model);
        for budget in [Budget::iterations(1), Budget::work(2e3)] {
            let (mut pieces, mut runs) = (Simplex::new(&model), 1);
            while pieces.run(budget, &Limits::default()) == Ending::OutOfBudget {
                runs += 1;
            }
            assert!(runs > 1);
            assert_eq!((pieces.iterations(), pieces.basis()), (whole.iterations(), whole.basis()));
        }
    }
}

#[test]
fn an_interrupted_run_goes_on_in_another_thread() {
    let model = Draw::new(0).solvable(30, 40).model();
    let mut simplex = Simplex::new(&model);
    assert_eq!(simplex.run(Budget::iterations(5), &Limits::default()), Ending::OutOfBudget);
    let limits = Limits::new(None, Some(Arc::new(AtomicBool::new(true))));
    assert_eq!(simplex.run(Budget::UNLIMITED, &limits), Ending::Halted(Halt::Interrupted));
    assert_eq!(simplex.iterations(), 5);
    let expected = solved(&model);
    assert_eq!(std::thread::spawn(move || proved(&mut simplex, &model)).join().unwrap(), expected);
}

#[test]
fn the_optimum_of_a_nearby_model_is_a_start() {
    for seed in 0..200 {
        let mut draw = Draw::new(seed);
        let mut dense = draw.solvable(20, 30);
        let mut nearby = Simplex::new(&dense.model());
        proved(&mut nearby, &dense.model());
        let vertex = nearby.vertex();
        dense.costs.iter_mut().for_each(|cost| *cost += draw.number() / 8.0);
        dense.sides.iter_mut().for_each(|sides| *sides = sides.shifted(draw.number() / 8.0));
        let model = dense.model();
        let tableau = Tableau::spanning(model.matrix(), vertex.tableau.basic(), 1e-9);
        let (values, duals) = (vertex.values.to_vec(), vertex.duals.to_vec());
        let mut simplex = Simplex::from_tableau(&model, tableau, values, duals);
        assert_eq!(proved(&mut simplex, &model), solved(&model), "seed {seed}");
    }
}

#[test]
fn rows_and_columns_of_the_tableau_agree() {
    let mut draw = Draw::new(0);
    let (m, n) = (20, 30);
    let mut tableau = Tableau::spanning(draw.feasible(m, n).model().matrix(), &[0, 1, 2], 1e-3);
    for _ in 0..200 {
        let position = draw.below(m);
        tableau.load_row(position);
        let row = tableau.row().to_vec();
        for variable in (0..m + n).filter(|&v| tableau.position(v).is_none()).collect::<Vec<_>>() {
            tableau.load_column(variable);
            let in_column = tableau.column().find(|it| it.0 == position).map_or(0.0, |it| it.1);
            let in_row = row.iter().find(|it| it.0 == variable).map_or(0.0, |it| it.1);
            assert!((in_row - in_column).abs() < 1e-9);
        }
        if let Some(&(variable, _)) = row.iter().max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())) {
            tableau.exchange(variable, position);
            assert_eq!(tableau.position(variable), Some(position));
        }
    }
}
