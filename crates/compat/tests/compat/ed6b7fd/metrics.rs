//! `actipm-metrics` as released.

use std::fmt::Debug;

use actipm_metrics::{
    Bootstrap, Interval, Profile, Ratios, basis_difference, geometric_mean, mean,
    performance_profiles, relative_profile, shifted_geometric_mean,
};

fields! {
    Interval { estimate: f64, lower: f64, upper: f64 }
    Ratios { false_ratio: f64, missed_ratio: f64, correction_ratio: f64 }
}

traits! {
    Bootstrap: [Copy + Debug + Eq + Send + Sync];
    Interval, Ratios: [Copy + Debug + PartialEq + Send + Sync];
    Profile: [Clone + Debug + PartialEq + Send + Sync];
}

values! {
    Bootstrap::new: fn(u64) -> Bootstrap;
    Bootstrap::paired_difference: fn(&Bootstrap, &[(f64, f64)]) -> Option<Interval>;
    Bootstrap::ratio_of_means: fn(&Bootstrap, &[(f64, f64)]) -> Option<Interval>;
    Profile::share_within: fn(&Profile, f64) -> f64;
    Profile::steps: fn(&Profile) -> Vec<(f64, f64)>;
    performance_profiles: fn(&[Vec<Option<f64>>], f64) -> Vec<Profile>;
    relative_profile: fn(&[(Option<usize>, Option<usize>)]) -> Vec<f64>;
    Ratios::of: fn(&[bool], &[bool]) -> Ratios;
    Ratios::difference: fn(&Ratios) -> f64;
    basis_difference: fn(&[usize], &[usize]) -> f64;
}

calls! {
    [fn f<Item: Copy>] Bootstrap::interval[
        a: &Bootstrap, b: &[Item], c: impl Fn(&[Item]) -> Option<f64>
    ] -> Option<Interval>;
    [fn f] geometric_mean[a: impl IntoIterator<Item = f64>] -> Option<f64>;
    [fn f] mean[a: impl IntoIterator<Item = f64>] -> Option<f64>;
    [fn f] shifted_geometric_mean[a: impl IntoIterator<Item = f64>, b: f64] -> Option<f64>;
}
