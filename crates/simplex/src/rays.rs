//! The rays that an unblocked step stands for, solved for accurately and checked.

use actipm_lp::{Certificate, Model};

use crate::Simplex;
use crate::basic_solution::{Dual, Primal};
use crate::parameters::NARROW_MARGIN;

impl Simplex {
    fn model(&mut self) -> Option<Model> {
        self.tableau.charge_passes(10.0);
        let (columns, logicals) = self.bounds.split_at(self.column_count());
        let rows = logicals.iter().map(|bounds| bounds.scaled(-1.0)).collect();
        let costs = self.costs[..columns.len()].to_vec();
        Model::new(self.tableau.matrix.to_csc(), costs, columns.to_vec(), rows).ok()
    }

    /// The row of B⁻¹ at `position`, if it proves that its variable cannot come back to the bound
    /// that it is beyond in the direction of `sign`. A narrow proof may be rounding that another
    /// basis does not have, so the first round that finds one passes it over.
    pub(crate) fn dual_ray(&mut self, position: usize, sign: f64) -> Option<Vec<f64>> {
        let mut costs = vec![0.0; self.bounds.len()];
        costs[self.tableau.basic()[position]] = sign;
        let (y, model) =
            (Dual::new(&mut self.tableau, &costs, &Default::default()).y, self.model()?);
        let proof = Certificate::from_dual_ray(&model, y)?;
        if proof.margin(&model) < NARROW_MARGIN && !self.round.accepts_narrow_proof {
            self.round.saw_narrow_proof = true;
            return None;
        }
        if let Certificate::DualRay(ray) = proof { Some(ray) } else { None }
    }

    /// The edge along which a nonbasic variable moves by `sign`, if it improves for ever.
    pub(crate) fn primal_ray(&mut self, variable: usize, sign: f64) -> Option<Vec<f64>> {
        let mut moved = vec![0.0; self.bounds.len()];
        moved[variable] = sign;
        let mut direction = Primal::new(&mut self.tableau, moved, Default::default()).values;
        direction.truncate(self.column_count());
        Certificate::improving_direction(&self.model()?, direction)
    }
}
