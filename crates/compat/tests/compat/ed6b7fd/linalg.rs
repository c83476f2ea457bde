//! `actipm-linalg` as released.

use std::fmt::Debug;
use std::ops::Range;

use actipm_linalg::{
    Dissection, Ldl, LinalgError, Ordering, Pattern, SparseLu, Triangle, independent_columns,
};

aliases! {
    Dissection = fn(&[u32], &[u32]) -> Option<Vec<u32>>;
}

literals! {
    Pattern { offsets: Vec<u32>, rows: Vec<u32> }
}

variants! {
    closed Triangle { Upper, Lower }
    open LinalgError { TooLarge, Singular }
}

traits! {
    Ldl, SparseLu: [Send + Sync];
    Triangle: [Copy + Debug + Eq + Send + Sync];
    Ordering, Pattern: [Clone + Debug + Send + Sync];
    LinalgError: [Copy + Eq + std::error::Error + Send + Sync];
}

values! {
    Ldl::new: fn(Pattern, &Ordering, usize) -> Result<Ldl, LinalgError>;
    Ldl::pattern: fn(&Ldl) -> &Pattern;
    Ldl::triangle: fn(&Ldl) -> Triangle;
    Ldl::stored_entries: fn(&Ldl) -> usize;
    Ldl::factor: fn(&mut Ldl, &[f64], &[i8], f64) -> Result<(), LinalgError>;
    Ldl::lost_pivots: fn(&Ldl) -> Vec<bool>;
    Ldl::solve: fn(&mut Ldl, &mut [f64]);
    SparseLu::new: fn(Pattern) -> Result<SparseLu, LinalgError>;
    SparseLu::factor: fn(&mut SparseLu, &[f64]) -> Result<(), LinalgError>;
    SparseLu::solve: fn(&mut SparseLu, &mut [f64]);
    Ordering::minimum_degree: fn(&Pattern) -> Result<Ordering, LinalgError>;
    Ordering::nested_dissection: fn(&Pattern, Dissection) -> Option<Ordering>;
    Ordering::position: fn(&Ordering) -> &[u32];
    Ordering::nonzeros: fn(&Ordering) -> f64;
    Ordering::flops: fn(&Ordering) -> f64;
    Pattern::size: fn(&Pattern) -> usize;
    Pattern::span: fn(&Pattern, usize) -> Range<usize>;
    independent_columns: fn(usize, usize, &[(usize, usize, f64)], f64) -> Vec<usize>;
}
