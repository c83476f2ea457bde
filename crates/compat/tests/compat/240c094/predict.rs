//! What `actipm-predict` gained.

use actipm_lp::{ActiveSetSolution, Model, Strictness};
use actipm_predict::{Error, ExitRule, PredictOptions, Prediction};

fields! {
    PredictOptions { strictness: Strictness }
}

variant_fields! {
    Error::NotConvex { column: usize, message: String }
}

values! {
    ExitRule::without_crossover: fn(ExitRule) -> ExitRule;
    PredictOptions::for_model: fn(&PredictOptions, &Model) -> PredictOptions;
    PredictOptions::with_strictness: fn(PredictOptions, Strictness) -> PredictOptions;
    Prediction::of_active_set: fn(&Model, &ActiveSetSolution) -> Prediction;
}
