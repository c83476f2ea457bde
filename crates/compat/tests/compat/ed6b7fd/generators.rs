//! `actipm-generators` as released.

use std::fmt::Debug;
use std::hash::Hash;

use actipm_generators::{DEFAULT_SEED, Generated, RandomSet, generate};
use actipm_lp::StandardForm;
use nalgebra::DVector;

fields! {
    Generated { form: StandardForm, x: DVector<f64>, y: DVector<f64>, s: DVector<f64> }
}

variants! {
    open RandomSet { Ts1, Ts2 }
}

traits! {
    RandomSet: [Copy + Debug + Eq + Hash + Send + Sync];
    Generated: [Clone + Debug + PartialEq + Send + Sync];
}

values! {
    DEFAULT_SEED: u64;
    generate: fn(RandomSet, u64, u32) -> Generated;
}

const _: () = assert!(RandomSet::Ts1 as u8 == 1);
const _: () = assert!(RandomSet::Ts2 as u8 == 2);
