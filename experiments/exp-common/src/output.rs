//! The files of one run: held in memory, then put in place together.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use actipm_plots::Figure;
use anyhow::{Context, Result};
use rayon::prelude::*;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::Table;

/// Whether a run covers all of an experiment's problems.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Scope {
    /// It does.
    Full,
    /// It does not, and so never replaces the results of a full run.
    Partial,
}

/// What `NAME_run.json` says of a run.
#[derive(Serialize, Deserialize)]
pub(crate) struct Record {
    pub scope: Scope,
    /// The problems, the seed and the failures, in words.
    pub description: String,
    pub results: Vec<String>,
    pub figures: Vec<String>,
}

type Files = BTreeMap<String, Vec<u8>>;

/// The results and figures of one run.
pub struct Output {
    record_name: String,
    scope: Scope,
    diverted: bool,
    results_dir: PathBuf,
    figures_dir: PathBuf,
    earlier: Option<Record>,
    results: Files,
    figures: BTreeMap<String, Figure>,
}

/// `value` to six decimals, which keeps a CSV file short.
pub fn rounded(value: f64) -> f64 {
    // Adding zero turns −0 into 0.
    (value * 1e6).round() / 1e6 + 0.0
}

/// The rows of a CSV file with a header.
pub fn read_rows<Row: DeserializeOwned>(csv: &[u8]) -> Result<Vec<Row>> {
    Ok(csv::Reader::from_reader(csv).deserialize().collect::<Result<_, _>>()?)
}

fn read_if_there(path: &Path) -> Result<Option<Vec<u8>>> {
    match fs::read(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        read => read.map(Some).with_context(|| format!("cannot read {}", path.display())),
    }
}

fn staging_in(folder: &Path) -> Result<tempfile::TempDir> {
    fs::create_dir_all(folder)
        .and_then(|()| tempfile::Builder::new().prefix(".staging-").tempdir_in(folder))
        .with_context(|| format!("cannot write to {}", folder.display()))
}

impl Output {
    /// Output of the experiment `name` to `out/results` and `out/figures`. A partial run goes to
    /// `partial` within each instead, if they hold the results of a full one.
    pub fn new(name: &str, out: &Path, scope: Scope) -> Result<Self> {
        let record_name = format!("{name}_run.json");
        let [mut results_dir, mut figures_dir] = ["results", "figures"].map(|dir| out.join(dir));
        // Better to fail now than after the computation.
        staging_in(&results_dir).and(staging_in(&figures_dir))?;
        let parse = |json: &Vec<u8>| serde_json::from_slice::<Record>(json).ok();
        let mut json = read_if_there(&results_dir.join(&record_name))?;
        // A damaged record may have been that of a full run.
        let may_be_full = |json| parse(json).is_none_or(|record| record.scope == Scope::Full);
        let diverted = scope == Scope::Partial && json.as_ref().is_some_and(may_be_full);
        if diverted {
            results_dir.push("partial");
            figures_dir.push("partial");
            json = read_if_there(&results_dir.join(&record_name))?;
        }
        let earlier = json.as_ref().and_then(parse);
        let (results, figures) = Default::default();
        Ok(Self {
            record_name,
            scope,
            diverted,
            results_dir,
            figures_dir,
            earlier,
            results,
            figures,
        })
    }

    /// The path from the results to the figures, for links in a generated page.
    pub fn figures_link(&self) -> &'static str {
        if self.diverted { "../../figures/partial" } else { "../figures" }
    }

    /// The rows of the result file `name` as an earlier run left it; none if it is not there.
    pub fn earlier_rows<Row: DeserializeOwned>(&self, name: &str) -> Result<Vec<Row>> {
        let path = self.results_dir.join(name);
        read_rows(&read_if_there(&path)?.unwrap_or_default())
            .with_context(|| format!("cannot read {}", path.display()))
    }

    /// The text of the result file `name` as an earlier run left it; empty if it is not there.
    pub fn earlier_text(&self, name: &str) -> Result<String> {
        let path = self.results_dir.join(name);
        String::from_utf8(read_if_there(&path)?.unwrap_or_default())
            .with_context(|| format!("cannot read {}", path.display()))
    }

    /// The result file `name` as it will be after this run, whichever experiment wrote it.
    pub(crate) fn current(&self, name: &str) -> Result<Option<Vec<u8>>> {
        let is_ours = |record: &Record| record.results.iter().any(|listed| listed == name);
        match self.results.get(name) {
            Some(bytes) => Ok(Some(bytes.clone())),
            None if self.earlier.as_ref().is_some_and(is_ours) => Ok(None),
            None => read_if_there(&self.results_dir.join(name)),
        }
    }

    /// Adds the result file `name`.
    pub fn text(&mut self, name: &str, content: impl Into<Vec<u8>>) {
        self.results.insert(name.into(), content.into());
    }

    /// Adds the CSV file `name`, unless there is no row, and any of the paper's figures that are
    /// drawn from a file of that name.
    pub fn csv<Row: Serialize>(
        &mut self,
        name: &str,
        rows: impl IntoIterator<Item = Row>,
    ) -> Result<()> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        rows.into_iter().try_for_each(|row| writer.serialize(row))?;
        let bytes = writer.into_inner()?;
        if !bytes.is_empty() {
            self.figures.extend(actipm_plots::paper::figures(name, &bytes)?);
            self.text(name, bytes);
        }
        Ok(())
    }

    /// Adds `stem.md` and `stem.tex`.
    pub fn table(&mut self, stem: &str, table: &Table) {
        self.text(&format!("{stem}.md"), table.to_markdown());
        self.text(&format!("{stem}.tex"), table.to_latex());
    }

    /// Adds `stem.svg` and `stem.png`.
    pub fn figure(&mut self, stem: &str, figure: Figure) {
        self.figures.insert(stem.into(), figure);
    }

    /// Adds the record of the run, which lists the files added so far as this experiment's own.
    pub fn describe(&mut self, description: String) -> Result<()> {
        let images = |stem| ["png", "svg"].map(|ending| format!("{stem}.{ending}"));
        let record = Record {
            scope: self.scope,
            description,
            results: self.results.keys().cloned().collect(),
            figures: self.figures.keys().flat_map(images).collect(),
        };
        self.text(&self.record_name.clone(), serde_json::to_string_pretty(&record)? + "\n");
        Ok(())
    }

    /// Draws the figures, writes everything aside, and only then renames it into place. Files of
    /// the earlier run that this one lacks are removed. Prints the paths.
    pub fn commit(mut self) -> Result<()> {
        if !self.results.contains_key(&self.record_name) {
            self.describe(String::new())?;
        }
        let draw = |(stem, figure): (&String, &Figure)| -> Result<_> {
            let svg = (format!("{stem}.svg"), figure.to_svg()?.into_bytes());
            Ok([svg, (format!("{stem}.png"), figure.to_png()?)])
        };
        let images: Vec<_> = self.figures.par_iter().map(draw).collect::<Result<_>>()?;
        let images: Files = images.into_iter().flatten().collect();
        let (old_results, old_figures) =
            self.earlier.map(|record| (record.results, record.figures)).unwrap_or_default();
        let staged = [
            Staged::new(&self.figures_dir, &images, old_figures)?,
            Staged::new(&self.results_dir, &self.results, old_results)?,
        ];
        staged.iter().try_for_each(Staged::put_in_place)?;
        if self.diverted {
            println!("This run is partial, so the full results stay as they were.");
        }
        for Staged { folder, files, .. } in staged.iter().filter(|one| !one.files.is_empty()) {
            let names: Vec<_> = files.keys().map(String::as_str).collect();
            println!("Wrote to {}: {}", folder.display(), names.join(" "));
        }
        Ok(())
    }
}

/// Files that wait in a hidden folder within their own.
struct Staged<'a> {
    folder: &'a Path,
    files: &'a Files,
    staging: tempfile::TempDir,
    stale: Vec<String>,
}

impl<'a> Staged<'a> {
    fn new(folder: &'a Path, files: &'a Files, mut stale: Vec<String>) -> Result<Self> {
        let staging = staging_in(folder)?;
        for (name, bytes) in files {
            fs::write(staging.path().join(name), bytes)
                .with_context(|| format!("cannot write {}", folder.join(name).display()))?;
        }
        let is_plain = |name: &str| Path::new(name).file_name().is_some_and(|last| last == name);
        stale.retain(|name| is_plain(name) && !files.contains_key(name));
        Ok(Self { folder, files, staging, stale })
    }

    fn put_in_place(&self) -> Result<()> {
        for name in self.files.keys() {
            let path = self.folder.join(name);
            fs::rename(self.staging.path().join(name), &path)
                .with_context(|| format!("cannot write {}", path.display()))?;
        }
        let mut stale = self.stale.iter().map(|name| self.folder.join(name)).filter(|p| p.exists());
        stale.try_for_each(|path| {
            fs::remove_file(&path).with_context(|| format!("cannot remove {}", path.display()))
        })
    }
}
