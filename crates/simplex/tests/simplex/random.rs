use actipm_lp::{Bounds, Limits};
use actipm_simplex::{Budget, Ending, Failure, Simplex};

use crate::support::{Draw, Verdict, solved};

#[test]
fn every_verdict_comes_with_its_proof() {
    let mut counts = [0; 3];
    for seed in 0..3000 {
        let size = if seed % 20 == 0 { 120 } else { 12 };
        counts[match solved(&Draw::new(seed).any(size).model()) {
            Verdict::Optimal(_) => 0,
            Verdict::Infeasible => 1,
            Verdict::Unbounded => 2,
        }] += 1;
    }
    assert!(counts.iter().all(|&count| count > 300), "{counts:?}");
}

#[test]
fn noise_on_zeros_leaves_the_optimum() {
    for seed in 0..300 {
        let mut draw = Draw::new(seed);
        let mut dense = draw.solvable(40, 50);
        let clean = solved(&dense.model());
        for sides in dense.sides.iter_mut().chain(&mut dense.bounds) {
            *sides = sides.shifted(1e-14 * draw.number());
        }
        dense.costs.iter_mut().for_each(|cost| *cost += 1e-15 * draw.number());
        let model = dense.model();
        let mut simplex = Simplex::new(&model);
        assert_eq!(simplex.run(Budget::iterations(1000), &Limits::default()), Ending::Optimal);
        assert_eq!(Verdict::Optimal(simplex.solution(&model).objective), clean, "seed {seed}");
    }
}

#[test]
fn tiny_numbers_that_matter_count() {
    for seed in 0..200 {
        let mut dense = Draw::new(seed).solvable(10, 12);
        let Verdict::Optimal(objective) = solved(&dense.model()) else { panic!("seed {seed}") };
        let tiny = 0.5f64.powi(30);
        dense.sides.iter_mut().chain(&mut dense.bounds).for_each(|it| *it = it.scaled(tiny));
        dense.costs.iter_mut().for_each(|cost| *cost *= tiny);
        let Verdict::Optimal(small) = solved(&dense.model()) else { panic!("seed {seed}") };
        assert_eq!(Verdict::Optimal(small / (tiny * tiny)), Verdict::Optimal(objective));
    }
}

#[test]
fn crossed_bounds_get_no_verdict() {
    let mut dense = Draw::new(0).solvable(3, 4);
    dense.bounds[2] = Bounds::new(1.0, 0.0);
    let ending = Simplex::new(&dense.model()).run(Budget::UNLIMITED, &Limits::default());
    assert_eq!(ending, Ending::Failed(Failure::CrossedBounds));
}
