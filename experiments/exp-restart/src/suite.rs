//! The groups of problems, and which of them choices are made on.

use std::fmt;

use anyhow::Result;
use exp_common::{Options, Problem, Set, data_folder, is_held_out};
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Group {
    Ts1,
    Ts2,
    Ts3,
    Modern,
    NetlibRest,
    ModernHeldOut,
    User,
}

impl Group {
    pub const ALL: [Self; 7] = [
        Self::Ts1,
        Self::Ts2,
        Self::Ts3,
        Self::Modern,
        Self::NetlibRest,
        Self::ModernHeldOut,
        Self::User,
    ];
    /// The settings were tuned on these, and the best start is chosen on them.
    pub const TUNING: &[Self] = &[Self::Ts3, Self::Modern];
    pub const RANDOM: &[Self] = &[Self::Ts1, Self::Ts2];
    pub const REAL_HELD_OUT: &[Self] = &[Self::NetlibRest, Self::ModernHeldOut, Self::User];
    pub const MODERN: &[Self] = &[Self::Modern, Self::ModernHeldOut];
}

impl fmt::Display for Group {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(match self {
            Self::Ts1 => "TS1",
            Self::Ts2 => "TS2",
            Self::Ts3 => "TS3 (tuning)",
            Self::Modern => "modern/ (tuning)",
            Self::NetlibRest => "Netlib outside TS3",
            Self::ModernHeldOut => "modern/ (held out)",
            Self::User => "Given files",
        })
    }
}

/// The models of `modern/`, by name; none if a flag names the problems.
pub struct Modern {
    pub problems: Vec<Problem>,
}

impl Modern {
    pub fn find(options: &Options) -> Result<Self> {
        let folder = options.chosen_sets(&[]).is_empty().then(|| data_folder("modern")).flatten();
        let mut problems = Problem::files(Set::User, folder.as_slice())?;
        problems.truncate(options.count.map_or(usize::MAX, |count| count.get() as usize));
        Ok(Self { problems })
    }

    pub fn group_of(&self, problem: &Problem) -> Group {
        match (problem.set, self.problems.iter().position(|it| it.path() == problem.path())) {
            (Set::Ts1, _) => Group::Ts1,
            (Set::Ts2, _) => Group::Ts2,
            (Set::Ts3, _) => Group::Ts3,
            (Set::User, Some(k)) if is_held_out(k) => Group::ModernHeldOut,
            (Set::User, Some(_)) => Group::Modern,
            (Set::User, None) => Group::User,
            _ => {
                match exp_common::netlib::entries(Set::Ts3).iter().any(|it| it.name == problem.name)
                {
                    true => Group::Ts3,
                    false => Group::NetlibRest,
                }
            }
        }
    }
}
