//! The built-in list of problems.

/// A row of `data/problems.csv`.
#[derive(serde::Deserialize)]
pub(crate) struct Listed {
    pub file: String,
    /// `None` if it is infeasible, and NaN if it has an optimum that no other solver has confirmed.
    pub objective: Option<f64>,
    pub in_ts3: bool,
    pub sha256: String,
}

impl Listed {
    pub fn folder(&self) -> &str {
        self.file.split('/').next().unwrap_or_default()
    }
}

/// Every problem, folder by folder.
pub(crate) fn all() -> impl Iterator<Item = Listed> {
    let reader = csv::Reader::from_reader(include_str!("../data/problems.csv").as_bytes());
    reader.into_deserialize().map(|row| row.expect("the built-in list is valid"))
}
