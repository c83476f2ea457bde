//! A family of capacity expansion models, which PyPSA writes from a year's weather and load.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

use crate::python;

const SCRIPT: &str = include_str!("expansion.py");
/// The file of the data folder that the models are made from.
const PROFILES: &str = "profiles.csv.gz";
/// Nodes, and hours a time step, from 114,000 rows to 1.9 million.
const SIZES: [(u32, u32); 6] = [(5, 12), (10, 12), (5, 3), (20, 12), (10, 3), (20, 3)];

/// One model, which is written when it is first needed.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Recipe {
    profiles: PathBuf,
    nodes: u32,
    hours: u32,
    /// Where it is kept.
    folder: PathBuf,
}

impl Recipe {
    /// The models for the profiles in `data` that are in `folder`, or can be written there.
    pub fn all(data: &Path, folder: &Path) -> Vec<Self> {
        let profiles = data.join(PROFILES);
        if !profiles.is_file() {
            return Vec::new();
        }
        let recipe = |(nodes, hours)| Self {
            profiles: profiles.clone(),
            nodes,
            hours,
            folder: folder.into(),
        };
        let mut all = Vec::from(SIZES.map(recipe));
        if !all.iter().all(|it| it.path().is_file()) && !python::has("pypsa") {
            eprintln!("Some expansion models are left out: Python has no pypsa to write them.");
            all.retain(|it| it.path().is_file());
        }
        all
    }

    pub fn name(&self) -> String {
        format!("exp-{}x{}", self.nodes, self.hours)
    }

    fn path(&self) -> PathBuf {
        self.folder.join(self.name() + ".mps")
    }

    /// The model's file.
    pub fn written(&self) -> Result<PathBuf> {
        let path = self.path();
        if !path.is_file() {
            self.write(&path).with_context(|| format!("cannot write {}", path.display()))?;
        }
        Ok(path)
    }

    fn write(&self, path: &Path) -> Result<()> {
        fs::create_dir_all(&self.folder)?;
        let scratch = tempfile::tempdir_in(&self.folder)?;
        let (draft, mut command) = (scratch.path().join("model.mps"), python::running(SCRIPT));
        command.arg(&self.profiles).args([self.nodes, self.hours].map(|it| it.to_string()));
        let output = command.arg(&draft).output().context("cannot start Python")?;
        let errors = String::from_utf8_lossy(&output.stderr);
        let cause = actipm_formats::escape::printable(errors.lines().last().unwrap_or_default());
        ensure!(output.status.success(), "Python ended with {}: {cause}", output.status);
        Ok(fs::rename(draft, path)?)
    }
}
