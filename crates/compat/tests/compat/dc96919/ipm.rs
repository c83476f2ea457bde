//! What `actipm-ipm` gained.

use std::fmt::Debug;

use actipm_ipm::{
    Analysis, Dissection, FactorSize, Factoring, InteriorMethod, IpmError, Iterate, PerturbedIpm,
    PredictorCorrector, Progress, Recipe, View,
};
use actipm_lp::{Model, Point, Side, Variable};

aliases! {
    Dissection = actipm_linalg::Dissection;
}

fields! {
    FactorSize { parallelism: Option<f64> }
    Progress { complementarity: f64, is_thinned: bool }
    View<'static> {
        iteration: usize, mu: f64, error: f64, distances: &'static [f64],
        multipliers: &'static [f64], perturbations: Option<[&'static [f64]; 2]>,
        distance_changes: &'static [f64], multiplier_changes: &'static [f64], primal_step: f64,
        dual_step: f64, duals: &'static [f64]
    }
}

variants! {
    open Recipe { Uniform, Perfect, Mix }
}

traits! {
    Analysis: [Default + Send + Sync];
    PredictorCorrector, PerturbedIpm: [InteriorMethod];
    View<'static>: [Copy + Debug + Send + Sync];
    Recipe: [Copy + Debug + Default + Eq + Send + Sync];
}

values! {
    Analysis::was_reused: fn(&Analysis) -> bool;
    PredictorCorrector::with_analysis:
        fn(&Model, f64, &Factoring, Option<&mut Analysis>) -> Result<PredictorCorrector, IpmError>;
    PredictorCorrector::start_near: fn(&mut PredictorCorrector, &Model, &Point, Recipe) -> bool;
    PredictorCorrector::start_near_if_better: fn(&mut PredictorCorrector, &Model, &Point) -> bool;
    PredictorCorrector::start_thinning: fn(&mut PredictorCorrector);
    PredictorCorrector::column_values: fn(&PredictorCorrector, Vec<f64>) -> Vec<f64>;
    Iterate::view: fn(&Iterate) -> View<'_>;
}

calls! {
    [fn f] View::pair[a: &View<'_>, b: usize] -> (f64, f64);
    [fn f] PredictorCorrector::origins[
        a: &PredictorCorrector
    ] -> impl Iterator<Item = (Variable, Side)> + '_;
    [fn f<T: InteriorMethod>] InteriorMethod::advance[a: &mut T] -> Result<(), IpmError>;
    [fn f<T: InteriorMethod>] InteriorMethod::view[a: &T] -> View<'_>;
}

/// A user's method needs these functions and no other.
struct Own(Box<dyn InteriorMethod>);

impl InteriorMethod for Own {
    fn advance(&mut self) -> Result<(), IpmError> {
        self.0.advance()
    }

    fn view(&self) -> View<'_> {
        self.0.view()
    }
}

const _: fn(Box<dyn InteriorMethod>) -> Box<dyn InteriorMethod> = |it| Box::new(Own(it));
