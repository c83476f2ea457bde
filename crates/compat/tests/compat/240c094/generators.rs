//! What `actipm-generators` gained.

use std::fmt::Debug;
use std::hash::Hash;

use actipm_generators::{GeneratedQp, RandomQpSet, generate_qp};
use actipm_lp::Model;
use nalgebra::DVector;

fields! {
    GeneratedQp { model: Model, x: DVector<f64>, y: DVector<f64>, s: DVector<f64> }
}

variants! {
    open RandomQpSet { Qts1, Qts2 }
}

traits! {
    GeneratedQp: [Clone + Debug + PartialEq + Send + Sync];
    RandomQpSet: [Copy + Debug + Eq + Hash + Send + Sync];
}

values! {
    generate_qp: fn(RandomQpSet, u64, u32) -> GeneratedQp;
}
