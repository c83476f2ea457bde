//! The truth about a small model: the textbook two-phase simplex method with Bland's rule, in
//! rational numbers. It shares no code with the solver.

use dashu_ratio::RBig;

use super::dense::Dense;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Answer {
    /// The exact optimum, correctly rounded.
    Optimal(f64),
    Infeasible,
    Unbounded,
}

/// An affine function: its constant, then a coefficient for each nonbasic variable.
type Affine = Vec<RBig>;

/// Nonnegative variables, the basic ones as functions of the others, then objectives to minimise.
struct Dictionary {
    functions: Vec<Affine>,
    basic: Vec<usize>,
    /// By place in an [`Affine`]; the first is unused.
    nonbasic: Vec<usize>,
}

fn exact(value: f64) -> RBig {
    RBig::try_from(value).unwrap()
}

fn add_multiple(sum: &mut Affine, factor: &RBig, function: &Affine) {
    let terms = sum.iter_mut().zip(function).filter(|(_, term)| !term.is_zero());
    terms.for_each(|(sum, term)| *sum += factor * term);
}

impl Dictionary {
    fn pivot(&mut self, i: usize, j: usize) {
        let pivot = -std::mem::replace(&mut self.functions[i][j], RBig::NEG_ONE);
        let solved: Affine = self.functions[i].iter().map(|entry| entry / &pivot).collect();
        self.functions[i].fill(RBig::ZERO);
        for function in self.functions.iter_mut().filter(|function| !function[j].is_zero()) {
            let factor = std::mem::take(&mut function[j]);
            add_multiple(function, &factor, &solved);
        }
        self.functions[i] = solved;
        std::mem::swap(&mut self.basic[i], &mut self.nonbasic[j]);
    }

    /// Minimises the last function and removes it. `None` if it has no minimum.
    fn minimise(&mut self) -> Option<RBig> {
        loop {
            let (all, costs) = (&self.functions, self.functions.last().unwrap());
            let improving = (1..costs.len()).filter(|&j| costs[j] < RBig::ZERO);
            let Some(j) = improving.min_by_key(|&j| self.nonbasic[j]) else {
                return Some(self.functions.pop().unwrap().swap_remove(0));
            };
            let falling = (0..self.basic.len()).filter(|&i| all[i][j] < RBig::ZERO);
            let i = falling.min_by_key(|&i| (-(&all[i][0] / &all[i][j]), self.basic[i]))?;
            self.pivot(i, j);
        }
    }
}

pub fn solve(model: &Dense) -> Answer {
    // Place 1 is the artificial variable. Column j is at place j + 2, from one of its bounds; a
    // free column has a second place for its negative part.
    let n = model.costs.len();
    let width = 2 + n + model.columns.iter().filter(|bounds| bounds.is_free()).count();
    let (zero, mut spare) = (vec![RBig::ZERO; width], 2 + n..);
    let mut columns = vec![zero.clone(); n];
    for (j, (x, bounds)) in columns.iter_mut().zip(&model.columns).enumerate() {
        if bounds.is_free() {
            (x[j + 2], x[spare.next().unwrap()]) = (RBig::ONE, RBig::NEG_ONE);
        } else if bounds.lower.is_finite() {
            (x[0], x[j + 2]) = (exact(bounds.lower), RBig::ONE);
        } else {
            (x[0], x[j + 2]) = (exact(bounds.upper), RBig::NEG_ONE);
        }
    }
    let combined = |weights: &[f64], sign: f64| {
        let mut sum = zero.clone();
        weights.iter().zip(&columns).for_each(|(w, x)| add_multiple(&mut sum, &exact(sign * w), x));
        sum
    };

    let mut functions = Vec::new();
    let mut require = |weights: &[f64], sign: f64, bound: f64| {
        if bound.is_finite() {
            let mut slack = combined(weights, sign);
            slack[0] -= exact(sign * bound);
            slack[1] = RBig::ONE;
            functions.push(slack);
        }
    };
    for (row, bounds) in model.matrix.iter().zip(&model.rows) {
        require(row, 1.0, bounds.lower);
        require(row, -1.0, bounds.upper);
    }
    for (j, bounds) in model.columns.iter().enumerate().filter(|(_, b)| b.lower.is_finite()) {
        require(&(0..n).map(|k| f64::from(k == j)).collect::<Vec<_>>(), -1.0, bounds.upper);
    }
    let m = functions.len();
    let mut artificial = zero.clone();
    artificial[1] = RBig::ONE;
    functions.extend([combined(&model.costs, model.sense.sign()), artificial]);
    let (nonbasic, basic) = ((0..width).collect(), (width..width + m).collect());
    let mut dictionary = Dictionary { functions, basic, nonbasic };

    let violated = (0..m).filter(|&i| dictionary.functions[i][0] < RBig::ZERO);
    if let Some(worst) = violated.min_by_key(|&i| &dictionary.functions[i][0]) {
        dictionary.pivot(worst, 1);
    }
    if dictionary.minimise().unwrap() > RBig::ZERO {
        return Answer::Infeasible;
    }
    // The artificial variable has the least index, so it left the basis on reaching zero.
    let place = dictionary.nonbasic.iter().position(|&variable| variable == 1).unwrap();
    dictionary.functions.iter_mut().for_each(|function| function[place] = RBig::ZERO);
    match dictionary.minimise() {
        Some(least) => Answer::Optimal(model.sense.sign() * least.to_f64().value()),
        None => Answer::Unbounded,
    }
}
