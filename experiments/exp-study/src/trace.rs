//! The iterates of one problem under each rule, computed once and only as far as they are needed.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use actipm_ipm::{Iterate, PerturbedIpm};
use actipm_lp::{Limits, StandardForm};
use actipm_predict::{Driver, StepError};
use anyhow::{Result, bail};

use crate::methods::Rule;

/// A run that has not met its stopping rule after so many steps has failed.
pub const MAX_STEPS: usize = 200;

struct Trace {
    driver: Driver<PerturbedIpm>,
    iterates: Vec<Iterate>,
    /// Why the step after the last iterate failed, if it did.
    breakdown: Option<String>,
}

/// A run from its starting point on.
pub struct Stretch<'a> {
    pub iterates: &'a [Iterate],
    /// Why it ends before its stopping rule held, if it does.
    pub failure: Option<String>,
}

impl Stretch<'_> {
    pub fn last(&self) -> &Iterate {
        &self.iterates[self.iterates.len() - 1]
    }
}

pub struct Traces<'a> {
    form: &'a StandardForm,
    limits: &'a Limits,
    by_rule: HashMap<&'static str, Trace>,
}

impl<'a> Traces<'a> {
    pub fn new(form: &'a StandardForm, limits: &'a Limits) -> Self {
        Self { form, limits, by_rule: HashMap::new() }
    }

    /// The run under `rule` up to the first step after which `stop` holds.
    pub fn until(&mut self, rule: Rule, stop: impl Fn(&Iterate) -> bool) -> Result<Stretch<'_>> {
        let trace = match self.by_rule.entry(rule.name) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => {
                let ipm = PerturbedIpm::new(self.form, rule.perturbation)?;
                let (iterates, driver) =
                    (vec![ipm.iterate().clone()], Driver::new(ipm, self.limits));
                entry.insert(Trace { driver, iterates, breakdown: None })
            }
        };
        for step in 1..=MAX_STEPS {
            if step == trace.iterates.len() && trace.breakdown.is_none() {
                match trace.driver.step() {
                    Ok(()) => trace.iterates.push(trace.driver.method().iterate().clone()),
                    Err(StepError::Halted(_)) => bail!("the time limit passed in the IPM"),
                    Err(error) => trace.breakdown = Some(error.to_string()),
                }
            }
            match trace.iterates.get(step) {
                None => {
                    return Ok(Stretch {
                        iterates: &trace.iterates,
                        failure: trace.breakdown.clone(),
                    });
                }
                Some(iterate) if stop(iterate) => {
                    return Ok(Stretch { iterates: &trace.iterates[..=step], failure: None });
                }
                Some(_) => {}
            }
        }
        let failure = Some(format!("no convergence in {MAX_STEPS} steps"));
        Ok(Stretch { iterates: &trace.iterates, failure })
    }
}
