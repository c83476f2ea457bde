//! What `actipm-linalg` gained.

use std::fmt::Debug;

use actipm_linalg::cost::{
    DISSECTION, FACTOR_ENTRY, FLOP, IPM_ITERATION, KEPT_COLUMN, LISTED, LU_ELIMINATION, LU_LAYOUT,
    Linear, MINIMUM_DEGREE, PASS, PRODUCT, SCANNED, SCATTERED, SUPERNODE, SUPERNODE_ROW,
    SUPERNODE_SCATTERED, SUPERNODE_STORED,
};
use actipm_linalg::{
    BasisLu, FactorError, Member, Ordering, Pattern, Pivot, SupernodalLdl, UnstableUpdate,
    WorkVector,
};

literals! {
    Pivot { row: usize, column: usize }
    WorkVector { values: Vec<f64>, indices: Vec<u32> }
}

fields! {
    Linear { entry: f64, line: f64 }
}

variants! {
    open FactorError { OutOfRange, NotPrepared, Unstable(UnstableUpdate) }
    closed Member { Candidate(usize), Unit(usize) }
}

traits! {
    Linear: [Copy + Debug + Send + Sync];
    BasisLu, WorkVector: [Clone + Debug + Default + Send + Sync];
    FactorError: [Copy + Eq + From<UnstableUpdate> + Send + Sync + std::error::Error];
    Member, Pivot: [Copy + Debug + Eq + Send + Sync];
    UnstableUpdate: [Copy + Eq + Send + Sync + std::error::Error];
}

values! {
    FLOP: f64;
    FACTOR_ENTRY: f64;
    PRODUCT: f64;
    KEPT_COLUMN: f64;
    SUPERNODE_SCATTERED: f64;
    SUPERNODE_STORED: f64;
    SUPERNODE_ROW: f64;
    SUPERNODE: f64;
    Linear::of: fn(Linear, f64, f64) -> f64;
    PASS: Linear;
    IPM_ITERATION: Linear;
    MINIMUM_DEGREE: Linear;
    DISSECTION: Linear;
    SCANNED: f64;
    SCATTERED: f64;
    LISTED: f64;
    LU_LAYOUT: Linear;
    LU_ELIMINATION: Linear;
    BasisLu::new: fn() -> BasisLu;
    BasisLu::size: fn(&BasisLu) -> usize;
    BasisLu::entries: fn(&BasisLu) -> usize;
    BasisLu::set_least_pivot: fn(&mut BasisLu, f64);
    BasisLu::tighten: fn(&mut BasisLu) -> bool;
    BasisLu::ftran: fn(&mut BasisLu, &mut WorkVector);
    BasisLu::btran: fn(&mut BasisLu, &mut WorkVector);
    BasisLu::ftran_dense: fn(&mut BasisLu, &mut [f64]);
    BasisLu::btran_dense: fn(&mut BasisLu, &mut [f64]);
    BasisLu::ftran_entering: fn(&mut BasisLu, &mut WorkVector);
    BasisLu::btran_leaving: fn(&mut BasisLu, usize, &mut WorkVector);
    BasisLu::update: fn(&mut BasisLu, usize, f64) -> Result<(), UnstableUpdate>;
    BasisLu::updates: fn(&BasisLu) -> usize;
    BasisLu::should_refactor: fn(&BasisLu, f64) -> bool;
    BasisLu::work: fn(&BasisLu) -> f64;
    WorkVector::new: fn(usize) -> WorkVector;
    WorkVector::clear: fn(&mut WorkVector);
    WorkVector::add: fn(&mut WorkVector, usize, f64);
    Ordering::of_dense: fn(&Pattern) -> Option<Ordering>;
    SupernodalLdl::first_lost_pivot: fn(&SupernodalLdl) -> Option<usize>;
}

calls! {
    [fn f<C: IntoIterator<Item = (usize, f64)>>] BasisLu::factor[
        a: &mut BasisLu, b: impl IntoIterator<Item = C>
    ] -> Vec<Pivot>;
    [fn f<C: IntoIterator<Item = (usize, f64)>>] BasisLu::factor_spanning[
        a: &mut BasisLu, b: usize, c: impl IntoIterator<Item = C>
    ] -> Vec<Member>;
    [fn f] BasisLu::mark_entering[a: &mut BasisLu, b: impl IntoIterator<Item = (usize, f64)>] -> ();
    [fn f] WorkVector::assign[a: &mut WorkVector, b: impl IntoIterator<Item = (usize, f64)>] -> ();
    [fn f] WorkVector::entries[a: &WorkVector] -> impl Iterator<Item = (usize, f64)> + Clone + '_;
}
