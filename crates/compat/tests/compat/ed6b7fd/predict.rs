//! `actipm-predict` as released.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;

use actipm_ipm::{Iterate, Perturbation};
use actipm_lp::StandardForm;
use actipm_predict::{
    Activity, BEST_PERTURBATION, PaperProcedure, Partition, Predictor, PredictorKind, Ranking,
    RankingKind, Trend, UnknownPredictor,
};

fields! {
    Trend { window: f64, weight: f64 }
}

variants! {
    open PredictorKind { Paper, Cutoff, XBelowS, Tapia, Identification, Trend, AllActive }
    closed Activity { Active, Inactive, Undetermined }
    open RankingKind { Ratio, Trend }
}

traits! {
    PredictorKind:
        [Copy + Debug + Default + Display + Eq + FromStr<Err = UnknownPredictor> + Hash + Send +
        Sync];
    UnknownPredictor: [Clone + Eq + std::error::Error + Send + Sync];
    Activity: [Copy + Debug + Eq + Hash + Send + Sync];
    Partition: [Clone + Debug + Eq + Send + Sync];
    PaperProcedure: [Clone + Debug + Predictor + Send + Sync];
    Ranking: [Send + Sync];
    RankingKind: [Copy + Debug + Default + Eq + Hash + Send + Sync];
    Trend: [Copy + Debug + PartialEq + Send + Sync];
}

values! {
    PredictorKind::ALL: &[PredictorKind];
    PredictorKind::build: fn(PredictorKind, &StandardForm, &Iterate, f64) -> Box<dyn Predictor>;
    Partition::activities: fn(&Partition) -> &[Activity];
    Partition::active: fn(&Partition) -> Vec<bool>;
    PaperProcedure::CUTOFF: f64;
    PaperProcedure::new: fn(usize, f64) -> PaperProcedure;
    Ranking::TOLERANCE: f64;
    Ranking::observe: fn(&mut Ranking, &Iterate);
    Ranking::scores: fn(&Ranking) -> &[f64];
    RankingKind::ALL: &[RankingKind];
    RankingKind::build: fn(RankingKind, &StandardForm, &Iterate) -> Ranking;
    Trend::PREDICTION: Trend;
    Trend::RANKING: Trend;
    Trend::predictor: fn(Trend, &Iterate) -> Box<dyn Predictor>;
    Trend::ranking: fn(Trend, &Iterate) -> Ranking;
    BEST_PERTURBATION: Perturbation;
}

calls! {
    [const fn f] PredictorKind::name[a: PredictorKind] -> &'static str;
    [const fn f] PredictorKind::description[a: PredictorKind] -> &'static str;
    [const fn f] RankingKind::name[a: RankingKind] -> &'static str;
    [const fn f] Trend::new[a: f64, b: f64] -> Trend;
}

/// A user's predictor needs these methods and no other.
struct Own(Partition);

impl Predictor for Own {
    fn observe(&mut self, _: &Iterate) {}

    fn partition(&self) -> &Partition {
        &self.0
    }
}

const _: fn(Partition) -> Box<dyn Predictor> = |partition| Box::new(Own(partition));
