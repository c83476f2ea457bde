//! The figures of the paper, each drawn from one CSV file of results.

mod crossover;
mod paths;
mod ratios;

use serde::de::DeserializeOwned;

use crate::{Figure, PlotError};

/// Figures, each with the stem of its file name.
pub type Named = Vec<(String, Figure)>;

/// The file names of the tables that figures are drawn from.
pub const TABLES: &[&str] = &["paths.csv", "curves.csv", "sensitivity.csv", "profiles.csv"];

/// The figures of the table called `name`, whose content is `csv`; none unless it is in [`TABLES`].
pub fn figures(name: &str, csv: &[u8]) -> Result<Named, PlotError> {
    Ok(match name {
        "paths.csv" => paths::figures(&rows(name, csv)?),
        "curves.csv" => ratios::curve_figures(&rows(name, csv)?),
        "sensitivity.csv" => ratios::sensitivity_figures(&rows(name, csv)?),
        "profiles.csv" => crossover::figures(&rows(name, csv)?),
        _ => Vec::new(),
    })
}

fn rows<Row: DeserializeOwned>(name: &str, csv: &[u8]) -> Result<Vec<Row>, PlotError> {
    let rows: Result<_, _> = csv::Reader::from_reader(csv).deserialize().collect();
    rows.map_err(|cause| PlotError::Table { name: name.into(), cause: cause.to_string() })
}

/// The sets of problems that the experiments name.
#[derive(Clone, Copy, PartialEq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Set {
    Ts1,
    Ts2,
    Ts3,
    Netlib,
    NetlibRest,
    User,
}

impl Set {
    fn title(self) -> &'static str {
        match self {
            Self::Ts1 => "random problems (TS1)",
            Self::Ts2 => "degenerate random problems (TS2)",
            Self::Ts3 => "Netlib problems (TS3)",
            Self::Netlib => "all Netlib problems",
            Self::NetlibRest => "Netlib problems outside TS3",
            Self::User => "the given files",
        }
    }

    fn is_random(self) -> bool {
        matches!(self, Self::Ts1 | Self::Ts2)
    }

    /// The file stem of a figure that the paper numbers thus for its three sets.
    fn stem(self, [ts1, ts2, ts3]: [u8; 3], kind: &str) -> String {
        match self {
            Self::Ts1 => format!("figure{ts1}"),
            Self::Ts2 => format!("figure{ts2}"),
            Self::Ts3 => format!("figure{ts3}"),
            Self::Netlib => format!("{kind}_netlib"),
            Self::NetlibRest => format!("{kind}_netlib-rest"),
            Self::User => format!("{kind}_user"),
        }
    }
}

/// Each value once, in the order of first appearance.
fn distinct<Value: PartialEq>(values: impl Iterator<Item = Value>) -> Vec<Value> {
    let mut seen = Vec::new();
    for value in values {
        if !seen.contains(&value) {
            seen.push(value);
        }
    }
    seen
}
