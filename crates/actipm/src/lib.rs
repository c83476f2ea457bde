//! Predict the active set of a linear program, and solve it to an optimal basis.
