use actipm_lp::{Bounds, Certificate, CooMatrix, CscMatrix, Limits, Model};
use actipm_simplex::{Budget, Ending, Simplex};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// A model by its dense rows.
#[derive(Clone, Debug, Default)]
pub struct Dense {
    pub rows: Vec<Vec<f64>>,
    pub sides: Vec<Bounds>,
    pub costs: Vec<f64>,
    pub bounds: Vec<Bounds>,
}

impl Dense {
    pub fn model(&self) -> Model {
        let mut matrix = CooMatrix::new(self.rows.len(), self.costs.len());
        for (i, row) in self.rows.iter().enumerate() {
            nonzeros(row).into_iter().for_each(|(j, entry)| matrix.push(i, j, entry));
        }
        let Self { costs, bounds, sides, .. } = self.clone();
        Model::new(CscMatrix::from(&matrix), costs, bounds, sides).unwrap()
    }
}

pub fn nonzeros(line: &[f64]) -> Vec<(usize, f64)> {
    line.iter().copied().enumerate().filter(|entry| entry.1 != 0.0).collect()
}

/// Draws small integers, which make for many ties.
pub struct Draw(pub ChaCha8Rng);

impl Draw {
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.0.random_range(0..count)
    }

    pub fn number(&mut self) -> f64 {
        self.below(7) as f64 - 3.0
    }

    pub fn line(&mut self, len: usize) -> Vec<f64> {
        let entry = |_| if self.below(len) < 6 { self.number() } else { 0.0 };
        (0..len).map(entry).collect()
    }

    /// Bounds of any kind that hold `value`, often only just.
    pub fn bounds_around(&mut self, value: f64) -> Bounds {
        let (lower, upper) = (value - self.below(2) as f64, value + self.below(3) as f64);
        match self.below(10) {
            0 => Bounds::FREE,
            1 => Bounds::fixed(value),
            2..5 => Bounds::at_least(lower),
            5..7 => Bounds::at_most(upper),
            _ => Bounds::new(lower, upper),
        }
    }

    /// A feasible model, which may be unbounded.
    pub fn feasible(&mut self, m: usize, n: usize) -> Dense {
        let point: Vec<_> = (0..n).map(|_| self.number().max(0.0)).collect();
        let rows: Vec<_> = (0..m).map(|_| self.line(n)).collect();
        let activity = |row: &Vec<f64>| row.iter().zip(&point).map(|(a, x)| a * x).sum();
        let sides = rows.iter().map(|row| self.bounds_around(activity(row))).collect();
        let bounds = point.iter().map(|&value| self.bounds_around(value)).collect();
        Dense { rows, sides, bounds, costs: (0..n).map(|_| self.number()).collect() }
    }

    /// A model that has an optimum, since its costs have a feasible dual.
    pub fn solvable(&mut self, m: usize, n: usize) -> Dense {
        let mut dense = self.feasible(m, n);
        let y: Vec<_> = dense.sides.iter().map(|it| it.dual_signs().clamp(self.number())).collect();
        for (j, cost) in dense.costs.iter_mut().enumerate() {
            let priced: f64 = dense.rows.iter().zip(&y).map(|(row, y)| row[j] * y).sum();
            *cost = priced + dense.bounds[j].dual_signs().clamp(*cost);
        }
        dense
    }

    /// A model of any status, with up to `size` rows and columns, or none.
    pub fn any(&mut self, size: usize) -> Dense {
        let (m, n) = (self.below(size + 1), self.below(size + 1));
        let mut dense = if self.below(2) == 0 { self.feasible(m, n) } else { self.solvable(m, n) };
        if self.below(3) == 0 {
            dense.sides.iter_mut().for_each(|sides| *sides = sides.shifted(self.number()));
        }
        dense
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Verdict {
    Optimal(f64),
    Infeasible,
    Unbounded,
}

impl PartialEq for Verdict {
    fn eq(&self, other: &Self) -> bool {
        match (*self, *other) {
            (Self::Optimal(a), Self::Optimal(b)) => (a - b).abs() <= 1e-8 * (1.0 + a.abs()),
            (Self::Infeasible, Self::Infeasible) | (Self::Unbounded, Self::Unbounded) => true,
            _ => false,
        }
    }
}

/// Runs to the end, and checks the proof of the verdict on `model`.
#[track_caller]
pub fn proved(simplex: &mut Simplex, model: &Model) -> Verdict {
    match simplex.run(Budget::UNLIMITED, &Limits::default()) {
        Ending::Optimal => {
            let solution = simplex.solution(model).cleaned(model);
            let violations = solution.violations(model);
            assert!(violations.is_accurate(), "{violations:?}");
            Verdict::Optimal(solution.objective)
        }
        Ending::Infeasible { ray } => {
            assert!(Certificate::from_dual_ray(model, ray).is_some());
            Verdict::Infeasible
        }
        Ending::Unbounded { point, direction } => {
            let point = Certificate::feasible_point(model, point).unwrap();
            let direction = Certificate::improving_direction(model, direction).unwrap();
            assert!(Certificate::PrimalRay { point, direction }.proves(model));
            Verdict::Unbounded
        }
        other => panic!("{other:?}"),
    }
}

#[track_caller]
pub fn solved(model: &Model) -> Verdict {
    proved(&mut Simplex::new(model), model)
}
