//! The nonbasic variables that are pushed together, and which of them enters the basis.

use actipm_linalg::WorkVector;
use actipm_simplex::Tableau;

use crate::parameters::{ACCEPTABLE_PIVOT, MIN_PIVOT, work};

const NONE: u32 = u32::MAX;

/// An entry of a member's column, in the list of its row.
#[derive(Clone, Copy)]
struct Link {
    member: u32,
    next: u32,
    entry: f64,
}

pub(crate) struct Batch {
    /// Each variable with its rate, which is zero once it has entered.
    members: Vec<(usize, f64)>,
    /// The members' columns by rows: each row's first link.
    firsts: Vec<u32>,
    links: Vec<Link>,
    /// The members' entries in a row of the tableau.
    row: WorkVector,
}

impl Batch {
    pub fn new(row_count: usize) -> Self {
        let firsts = vec![NONE; row_count];
        Self { members: Vec::new(), firsts, links: Vec::new(), row: WorkVector::default() }
    }

    /// Takes in new `members`, and loads the change of the basic variables that they cause.
    pub fn load(&mut self, tableau: &mut Tableau, members: impl Iterator<Item = (usize, f64)>) {
        for (variable, _) in self.members.drain(..) {
            tableau.entries(variable).for_each(|(i, _)| self.firsts[i] = NONE);
        }
        self.links.clear();
        self.members.extend(members);
        for (member, &(variable, _)) in (0..).zip(&self.members) {
            for (i, entry) in tableau.entries(variable) {
                let next = std::mem::replace(&mut self.firsts[i], self.links.len() as u32);
                self.links.push(Link { member, next, entry });
            }
        }
        self.row.clear();
        self.row.values.resize(self.members.len(), 0.0);
        tableau.load_combination(self.members.iter().copied());
        tableau.charge(work::LINK * self.links.len() as f64);
    }

    /// The members that have not entered, with their rates.
    pub fn nonbasic(&self) -> impl Iterator<Item = (usize, f64)> {
        self.members.iter().copied().filter(|&(_, rate)| rate != 0.0)
    }

    /// Takes out the member that does most to move the variable at `position` at its `rate`, among
    /// those with a sound pivot. Returns it with its own rate.
    pub fn take_entering(
        &mut self,
        tableau: &mut Tableau,
        position: usize,
        rate: f64,
    ) -> Option<(usize, f64)> {
        tableau.load_inverse_row(position);
        self.row.clear();
        let mut visited = 0;
        for (i, weight) in tableau.inverse_row() {
            let mut next = self.firsts[i];
            while let Some(link) = self.links.get(next as usize) {
                self.row.add(link.member as usize, weight * link.entry);
                (next, visited) = (link.next, visited + 1);
            }
        }
        tableau.charge(work::LINK * visited as f64);
        let open = self.row.entries().filter(|&(member, _)| self.members[member].1 != 0.0);
        let largest = open.clone().fold(0.0, |largest, (_, entry)| entry.abs().max(largest));
        let sound = open.filter(|it| it.1.abs() > MIN_PIVOT.max(ACCEPTABLE_PIVOT * largest));
        let shares = sound.map(|(member, entry)| (member, -entry * self.members[member].1 * rate));
        let (chosen, _) = shares.max_by(|a, b| a.1.total_cmp(&b.1))?;
        let (variable, rate) = &mut self.members[chosen];
        Some((*variable, std::mem::take(rate)))
    }
}
