//! A solve by the simplex method from where the last one ended.

use actipm_lp::{Basis, Model};
use actipm_simplex::Ending;

use super::follower::Follower;
use crate::pipeline::answer::Answer;
use crate::pipeline::run::Run;
use crate::vertex::restart;

/// How an attempt ended.
pub enum Tried {
    /// An optimum that passed the check on the original model, and leaves no doubt.
    Optimal(Box<Answer>),
    /// The basis is too far from the optimum.
    TooFar,
    /// The pipeline has to judge: there was a ray, a doubt or a halt.
    Undecided,
}

pub struct Warm {
    follower: Follower,
    /// The iterations that have been reported.
    reported: usize,
    /// Where the work on this solve has to end, once it has begun.
    max_work: Option<f64>,
}

impl Warm {
    pub fn new(model: &Model, basis: &Basis) -> Option<Self> {
        Some(Self { follower: Follower::new(model, basis)?, reported: 0, max_work: None })
    }

    /// See [`Follower::follow`].
    pub fn follow(&mut self, model: &Model) -> bool {
        self.follower.follow(model)
    }

    /// Iterates on the `model` that it has followed, for no longer than the IPM would take. Until
    /// [`Self::conclude`], another attempt goes on with what is left of that.
    pub fn attempt(&mut self, run: &mut Run, model: &Model, ipm_work: Option<f64>) -> Tried {
        let simplex = &mut self.follower.simplex;
        let max_work = *self.max_work.get_or_insert_with(|| {
            restart::work_worth_trying(simplex, model, ipm_work) + simplex.work()
        });
        let budget = restart::budget(run, model, max_work - simplex.work());
        let ending = simplex.run(budget, &run.options.limits);
        run.lap(|times| &mut times.simplex);
        match ending {
            Ending::Optimal => {
                let answer = Answer::vertex(model, self.follower.solution(model));
                if answer.is_final(model) && !answer.exceeds(run.cap()) {
                    Tried::Optimal(Box::new(answer))
                } else {
                    Tried::Undecided
                }
            }
            Ending::OutOfBudget => Tried::TooFar,
            _ => Tried::Undecided,
        }
    }

    /// Ends the solve, and returns its iterations.
    pub fn conclude(&mut self) -> usize {
        let iterations = self.follower.simplex.iterations();
        self.max_work = None;
        iterations - std::mem::replace(&mut self.reported, iterations)
    }
}
