//! The constraints that are held at a bound, and the factor of G = N H⁻¹ Nᵀ, where N has their normals as rows.

use actipm_linalg::cost;
use actipm_linalg::skyline::{Skyline, without_leading_zeros};
use actipm_lp::Side;

use super::hessian::Hessian;
use super::sums::Sums;
use crate::parameters::dense::{DEPENDENT, RESERVED_ENTRIES};

pub struct WorkingSet {
    /// The variables, in the order of the factor's rows. Their normals are independent.
    pub members: Vec<usize>,
    /// The bound at which each variable is held.
    pub sides: Vec<Option<Side>>,
    pub factor: Skyline,
    /// One entry a member. After a variable was found dependent, the weights that make its normal of theirs.
    pub weights: Vec<f64>,
    /// H⁻¹ times a normal, and then A times that.
    image: Vec<f64>,
}

impl WorkingSet {
    pub fn new(columns: usize, rows: usize) -> Self {
        Self {
            members: Vec::with_capacity(columns),
            sides: vec![None; columns + rows],
            factor: Skyline::with_capacity(columns, (columns * columns / 2).min(RESERVED_ENTRIES)),
            weights: Vec::with_capacity(columns),
            image: vec![0.0; columns + rows],
        }
    }

    pub fn clear(&mut self) {
        self.members.clear();
        self.sides.fill(None);
        self.factor.clear();
    }

    /// Holds variable `v` at this `side`, unless it depends on the members. Returns the counted work.
    pub fn add(&mut self, v: usize, side: Side, hessian: &Hessian, sums: &Sums) -> f64 {
        let n = hessian.proximal.len();
        let (image, activities) = self.image.split_at_mut(n);
        image.fill(0.0);
        match v.checked_sub(n) {
            None => image[v] = 1.0,
            Some(i) => _ = sums.rows.add(i, &[1.0], image),
        }
        let mut work =
            hessian.factor.solve(image) + cost::SCANNED * (n + self.members.len()) as f64;
        // With a diagonal H, the image has only the normal's few columns, and those are the shorter way.
        let is_sparse = hessian.factor.stored() == 0;
        if is_sparse {
            activities.fill(0.0);
            work += sums.columns.add(0, image, activities);
        }
        let mut product = |v: usize| match v.checked_sub(n) {
            None => image[v],
            Some(i) if is_sparse => activities[i],
            Some(i) => {
                work += sums.rows.work(i);
                sums.rows.dot(i, image)
            }
        };
        self.weights.clear();
        self.weights.extend(self.members.iter().map(|&member| product(member)));
        let (diagonal, tail) = (product(v), without_leading_zeros(&mut self.weights));
        work += self.factor.work(self.members.len() - tail.len());
        let pivot = self.factor.eliminate(tail, diagonal);
        if pivot > DEPENDENT * diagonal && self.members.len() < n {
            self.factor.push(tail, pivot);
            self.members.push(v);
            self.sides[v] = Some(side);
            return work;
        }
        self.factor.substitute_back(&mut self.weights);
        work + self.factor.work(0)
    }

    /// Releases member number `k`. Returns the counted work.
    pub fn remove(&mut self, k: usize) -> f64 {
        self.sides[self.members.remove(k)] = None;
        self.factor.remove(k)
    }
}
