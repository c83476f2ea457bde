//! The large-scale solver: presolve, IPM, crossover.
