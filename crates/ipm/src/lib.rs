//! Primal-dual interior point steps, with controlled perturbations.
