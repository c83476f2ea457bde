//! What `actipm-crossover` gained.

use actipm_crossover::{Budget, CrossoverError, Estimate, Pushed, Pushes, Resumed, push};
use actipm_lp::{Limits, Model};
use actipm_simplex::{Ending, Simplex};

fields! {
    Pushed { simplex: Simplex, pushes: Pushes }
}

traits! {
    Resumed<'static>, Pushed: [Send + Sync];
}

values! {
    Budget::push_work: fn(Budget) -> f64;
    Budget::clean_up: fn(Budget, &mut Simplex, &Limits) -> Ending;
    push: fn(&Model, Estimate, f64, &Limits) -> Result<Pushed, CrossoverError>;
}
