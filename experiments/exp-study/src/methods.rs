//! What is compared: perturbation rules, predictors and starting bases, each under the name that
//! the result files give it.

use actipm_ipm::{Initial, Iterate, Perturbation, Shrink};
use actipm_lp::StandardForm;
use actipm_predict::{
    BEST_PERTURBATION, PaperProcedure, Predictor, PredictorKind, Ranking, RankingKind, Trend,
};
use serde::Serialize;

/// A rule for the perturbations.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rule {
    pub name: &'static str,
    pub perturbation: Perturbation,
}

const PAPER_START: Initial = Perturbation::PAPER.initial;
const PAPER_SHRINK: Shrink = Perturbation::PAPER.shrink;

const fn rule(name: &'static str, initial: Initial, shrink: Shrink) -> Rule {
    Rule { name, perturbation: Perturbation::new(initial, shrink) }
}

impl Rule {
    pub const NONE: Self = Self { name: "none", perturbation: Perturbation::NONE };
    pub const PAPER: Self = Self { name: "paper", perturbation: Perturbation::PAPER };
    /// Each differs from the paper's only in what its name says.
    pub const ALL: &[Self] = &[
        Self::NONE,
        Self::PAPER,
        Self { name: "lambda-1e-1", perturbation: Perturbation::uniform(1e-1) },
        Self { name: "lambda-1e-3", perturbation: Perturbation::uniform(1e-3) },
        Self { name: "lambda-1e-4", perturbation: Perturbation::uniform(1e-4) },
        rule("eta-0.5", PAPER_START, Shrink::Paper { eta: 0.5, zeta: 0.5 }),
        rule("zeta-0.1", PAPER_START, Shrink::Paper { eta: 1.0, zeta: 0.1 }),
        rule("zeta-0.9", PAPER_START, Shrink::Paper { eta: 1.0, zeta: 0.9 }),
        rule("mu-1", PAPER_START, Shrink::WithMu { factor: 1.0 }),
        rule("mu-10", PAPER_START, Shrink::WithMu { factor: 10.0 }),
        rule("root-mu-0.1", PAPER_START, Shrink::WithRootMu { factor: 0.1 }),
        rule("root-mu-0.01", PAPER_START, Shrink::WithRootMu { factor: 0.01 }),
        rule(
            "lambda-1e-3-mu-1",
            Perturbation::uniform(1e-3).initial,
            Shrink::WithMu { factor: 1.0 },
        ),
        rule(
            "lambda-3e-3-root-mu-0.03",
            Perturbation::uniform(3e-3).initial,
            Shrink::WithRootMu { factor: 0.03 },
        ),
        rule("data-1e-2", Initial::ShareOfData { share: 1e-2 }, PAPER_SHRINK),
        rule("data-1e-4", Initial::ShareOfData { share: 1e-4 }, PAPER_SHRINK),
        rule("start-1e-4", Initial::ShareOfStart { share: 1e-4 }, PAPER_SHRINK),
        rule("start-1e-6", Initial::ShareOfStart { share: 1e-6 }, PAPER_SHRINK),
    ];

    /// Those that are scaled to the problem.
    pub fn scaled() -> impl Iterator<Item = Self> {
        let is_scaled = |rule: &Self| !matches!(rule.perturbation.initial, Initial::Uniform { .. });
        Self::ALL.iter().copied().filter(is_scaled)
    }
}

/// A predictor.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Guess {
    Kind(PredictorKind),
    /// The trend, with other settings than its own.
    Varied(Trend),
}

/// `shipped` with each of the other `windows`, then with each of the other `weights`.
fn variations(shipped: Trend, windows: &[f64], weights: &[f64]) -> Vec<Trend> {
    let windows = windows.iter().map(|&window| Trend::new(window, shipped.weight));
    let weights = weights.iter().map(|&weight| Trend::new(shipped.window, weight));
    windows.chain(weights).filter(|&trend| trend != shipped).collect()
}

fn varied_name(trend: Trend) -> String {
    format!("trend-window-{}-weight-{}", trend.window, trend.weight)
}

impl Guess {
    pub fn kinds() -> impl Iterator<Item = Self> {
        PredictorKind::ALL.iter().copied().map(Self::Kind)
    }

    pub fn name(self) -> String {
        match self {
            Self::Kind(kind) => kind.name().into(),
            Self::Varied(trend) => varied_name(trend),
        }
    }

    pub fn build(self, form: &StandardForm, start: &Iterate) -> Box<dyn Predictor> {
        match self {
            Self::Kind(kind) => kind.build(form, start, PaperProcedure::CUTOFF),
            Self::Varied(trend) => trend.predictor(start),
        }
    }
}

/// A starting basis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Start {
    /// The paper's, from the paper's predictor.
    Paper,
    Ranked(RankingKind),
    /// Ranked by the trend, with other settings than its own.
    Varied(Trend),
    /// The default ranking, with another pivot tolerance.
    Tolerance(f64),
}

impl Start {
    pub fn kinds() -> impl Iterator<Item = Self> {
        [Self::Paper].into_iter().chain(RankingKind::ALL.iter().copied().map(Self::Ranked))
    }

    pub fn name(self) -> String {
        match self {
            Self::Paper => "paper".into(),
            Self::Ranked(kind) => kind.name().into(),
            Self::Varied(trend) => varied_name(trend),
            Self::Tolerance(value) => {
                format!("{}-tolerance-{value:e}", RankingKind::default().name())
            }
        }
    }
}

/// The simplex method that starts from a basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Simplex {
    Dual,
    Primal,
}

impl Simplex {
    pub const BOTH: [Self; 2] = [Self::Dual, Self::Primal];

    pub fn name(self) -> &'static str {
        match self {
            Self::Dual => "dual",
            Self::Primal => "primal",
        }
    }
}

/// The μ caps; the paper's is [`exp_common::paper::MU_CAP`].
pub const CAPS: [f64; 6] = [1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6];

/// One way from the starting point to an optimal vertex.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Crossover {
    pub rule: Rule,
    pub start: Start,
    pub simplex: Simplex,
    pub cap: f64,
}

impl Crossover {
    /// With the dual simplex, at the paper's K.
    pub fn at_k(rule: Rule, start: Start) -> Self {
        Self { rule, start, simplex: Simplex::Dual, cap: exp_common::paper::MU_CAP }
    }

    /// The paper's basis and the one ranked by x/s, each without and with the paper's
    /// perturbations, then the best method's.
    pub fn swept(simplex: Simplex, cap: f64) -> impl Iterator<Item = Self> {
        let both =
            move |start| [Rule::NONE, Rule::PAPER].map(|rule| Self { rule, start, simplex, cap });
        let best = Self { simplex, cap, ..Method::best().crossover() };
        [Start::Paper, Start::Ranked(RankingKind::Ratio)].into_iter().flat_map(both).chain([best])
    }

    /// Every kind of basis at K, without and with the paper's perturbations, then the best method's.
    pub fn main() -> impl Iterator<Item = Self> {
        let both = |start| [Rule::NONE, Rule::PAPER].map(|rule| Self::at_k(rule, start));
        Start::kinds().flat_map(both).chain([Method::best().crossover()])
    }

    pub fn label(self) -> String {
        format!("{} basis, {}", self.start.name(), perturbed(self.rule))
    }
}

/// A rule in words.
pub fn perturbed(rule: Rule) -> String {
    match rule {
        Rule::NONE => "unperturbed".into(),
        Rule::PAPER => "paper's perturbations".into(),
        _ if rule.perturbation == BEST_PERTURBATION => "best perturbations".into(),
        _ => format!("perturbed by {}", rule.name),
    }
}

/// A whole method.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Method {
    pub rule: Rule,
    pub guess: Guess,
    pub start: Start,
}

impl Method {
    pub const PAPER: Self =
        Self { rule: Rule::PAPER, guess: Guess::Kind(PredictorKind::Paper), start: Start::Paper };

    /// The library's defaults.
    pub fn best() -> Self {
        let listed = Rule::ALL.iter().find(|rule| rule.perturbation == BEST_PERTURBATION);
        Self {
            rule: *listed.expect("the default rule is one of those studied"),
            guess: Guess::Kind(PredictorKind::default()),
            start: Start::Ranked(RankingKind::default()),
        }
    }

    pub fn under(self, rule: Rule) -> Self {
        Self { rule, ..self }
    }

    pub fn prediction(self) -> (Rule, Guess) {
        (self.rule, self.guess)
    }

    pub fn crossover(self) -> Crossover {
        Crossover::at_k(self.rule, self.start)
    }

    /// The defaults, then every method that differs from them in one setting.
    pub fn candidates() -> Vec<Self> {
        let best = Self::best();
        let predictions =
            variations(Trend::PREDICTION, &[1.0, 3.0, 10.0], &[0.0, 0.3, 1.0, 3.0, 10.0]);
        let guesses = Guess::kinds().chain(predictions.into_iter().map(Guess::Varied));
        let rankings = variations(Trend::RANKING, &[], &[0.0, 0.3, 1.0]);
        let tolerances = [1e-2, 1e-3, 1e-4].into_iter().filter(|&t| t != Ranking::TOLERANCE);
        let starts = Start::kinds()
            .chain(rankings.into_iter().map(Start::Varied))
            .chain(tolerances.map(Start::Tolerance));
        let others = (Rule::ALL.iter().map(|&rule| best.under(rule)))
            .chain(guesses.map(|guess| Self { guess, ..best }))
            .chain(starts.map(|start| Self { start, ..best }));
        [best].into_iter().chain(others.filter(|&method| method != best)).collect()
    }

    pub fn label(self) -> String {
        let (guess, start) = (self.guess.name(), self.start.name());
        format!("predictor {guess}, basis {start}, perturbation {}", self.rule.name)
    }
}
