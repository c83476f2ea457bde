//! What `actipm-linalg` gained.

use actipm_linalg::{LinalgError, Ordering, Pattern, SupernodalLdl, SymmetricMatrix};
use faer::sparse::FaerError;

traits! {
    SupernodalLdl: [Send + Sync];
    LinalgError: [From<FaerError>];
}

values! {
    Ordering::with_hubs_last: fn(&Pattern) -> Result<Ordering, LinalgError>;
    Ordering::restricted: fn(&Ordering, &Pattern, &[u32]) -> Ordering;
    SupernodalLdl::new: fn(&Pattern, &Ordering, usize) -> Result<SupernodalLdl, LinalgError>;
    SupernodalLdl::position: fn(&SupernodalLdl) -> &[u32];
    SupernodalLdl::stored_entries: fn(&SupernodalLdl) -> usize;
    SupernodalLdl::parallelism: fn(&SupernodalLdl) -> Option<f64>;
    SupernodalLdl::factor: fn(&mut SupernodalLdl, &dyn SymmetricMatrix);
    SupernodalLdl::solve: fn(&mut SupernodalLdl, &mut [f64]);
}

calls! {
    [fn f<T: SymmetricMatrix>] SymmetricMatrix::add_columns[
        a: &T, b: usize, c: &[u32], d: &mut [f64], e: &mut [f64]
    ] -> ();
}

/// A user's matrix needs this method and no other.
struct Own;

impl SymmetricMatrix for Own {
    fn add_columns(&self, _: usize, _: &[u32], _: &mut [f64], _: &mut [f64]) {}
}

const _: &dyn SymmetricMatrix = &Own;
