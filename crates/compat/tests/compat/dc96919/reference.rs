//! What `actipm-reference` gained.

use std::fmt::Debug;

use actipm_lp::{Limits, Model, Side, Variable};
use actipm_reference::{
    ActiveBounds, Algorithm, BasisFactor, FactorError, Highs, HighsError, PackedColumns, Pivot,
    Reference, Run, RunStatus, Setting, SparseView,
};

aliases! {
    Algorithm = actipm_native::Algorithm;
    Highs = actipm_native::Highs;
    HighsError = actipm_native::HighsError;
    Run = actipm_native::Run;
    RunStatus = actipm_native::RunStatus;
    Setting = actipm_native::Setting;
    BasisFactor = actipm_native::BasisFactor;
    FactorError = actipm_native::FactorError;
    PackedColumns = actipm_native::PackedColumns;
    Pivot = actipm_native::Pivot;
    SparseView<'static> = actipm_native::SparseView<'static>;
}

traits! {
    ActiveBounds: [Clone + Debug + Send + Sync];
}

values! {
    ActiveBounds::new: fn(&Model, Reference, &Limits) -> Result<ActiveBounds, HighsError>;
    ActiveBounds::holds: fn(&ActiveBounds, Variable, Side) -> bool;
}
