//! The problems, and the part that each has in the calibration.

use std::fmt;
use std::path::PathBuf;

use actipm_formats::{ReadOptions, read_path};
use actipm_generators::{RandomQpSet, generate_qp};
use actipm_lp::{Model, Point};
use anyhow::Result;
use exp_common::{Problem, data_folder};
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Set {
    Qts1,
    Qts2,
    MarosMeszaros,
    ModernQp,
}

impl Set {
    pub const ALL: [Self; 4] = [Self::Qts1, Self::Qts2, Self::MarosMeszaros, Self::ModernQp];
}

impl fmt::Display for Set {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(match self {
            Self::Qts1 => "QTS1",
            Self::Qts2 => "QTS2",
            Self::MarosMeszaros => "Maros–Mészáros",
            Self::ModernQp => "modern-qp",
        })
    }
}

/// A problem's part in the calibration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Part {
    /// The weights are fitted on it.
    Tuning,
    HeldOut,
    /// These two are also held out, but are shown apart.
    Modern,
    Random,
}

impl Part {
    pub const ALL: [Self; 4] = [Self::Tuning, Self::HeldOut, Self::Modern, Self::Random];
}

impl fmt::Display for Part {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(match self {
            Self::Tuning => "tuning",
            Self::HeldOut => "held out",
            Self::Modern => "modern-qp",
            Self::Random => "random",
        })
    }
}

enum Source {
    Random { set: RandomQpSet, seed: u64, index: u32 },
    File(PathBuf),
}

pub struct Case {
    pub set: Set,
    pub part: Part,
    pub name: String,
    source: Source,
}

impl Case {
    /// The model, and its optimum if that is known.
    pub fn load(&self) -> Result<(Model, Option<Point>)> {
        Ok(match &self.source {
            &Source::Random { set, seed, index } => {
                let made = generate_qp(set, seed, index);
                let [x, y] = [made.x, made.y].map(|it| it.as_slice().to_vec());
                (made.model, Some(Point::new(x, y)))
            }
            Source::File(path) => (read_path(path, &ReadOptions::default())?.model, None),
        })
    }
}

/// So many problems of each random set.
pub fn random(seed: u64, count: u32) -> Vec<Case> {
    let sets = [(Set::Qts1, RandomQpSet::Qts1), (Set::Qts2, RandomQpSet::Qts2)];
    let of_set = |(set, generator): (Set, _)| {
        (0..count).map(move |index| Case {
            set,
            part: Part::Random,
            name: format!("{set}-s{seed}-{index:03}").to_lowercase(),
            source: Source::Random { set: generator, seed, index },
        })
    };
    sets.into_iter().flat_map(of_set).collect()
}

/// The letters before any digit: `liswet1` and `liswet12` are too alike to be in different parts.
fn family(name: &str) -> &str {
    name.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or(name)
}

/// The files of a folder of the data by name; none if it is not there.
fn files(folder: &str, set: Set, part: Part) -> Result<Vec<Case>> {
    let Some(folder) = data_folder(folder) else { return Ok(Vec::new()) };
    let case = |file: Problem| {
        let name = file.name.trim_end_matches(".qps").into();
        Some(Case { set, part, name, source: Source::File(file.path()?.into()) })
    };
    Ok(Problem::files(exp_common::Set::User, &[folder])?.into_iter().filter_map(case).collect())
}

/// The problems of Maros and Mészáros, with every second family held out.
pub fn maros_meszaros() -> Result<Vec<Case>> {
    let mut cases = files("maros-meszaros", Set::MarosMeszaros, Part::Tuning)?;
    let families = cases.chunk_by_mut(|a, b| family(&a.name) == family(&b.name));
    families.skip(1).step_by(2).flatten().for_each(|case| case.part = Part::HeldOut);
    Ok(cases)
}

/// Models from today's applications.
pub fn modern() -> Result<Vec<Case>> {
    files("modern-qp", Set::ModernQp, Part::Modern)
}
