//! The sets of problems.

use std::path::{Path, PathBuf};

use actipm_formats::escape;
use anyhow::{Context, Result, ensure};
use exp_common::{Problem, Set, netlib};

use crate::expansion::Recipe;
use crate::plan::{EXPANSION, GRID, Plan, STANDARD};
use crate::worker::Source;

const GRID_NONZEROS: [usize; 3] = [100_000, 1_000_000, 3_000_000];

/// A set of problems, each with its name.
pub struct Group {
    pub name: String,
    pub problems: Vec<(String, Source)>,
    pub plan: Plan,
}

/// The sets that a full run needs, and any of the optional one.
pub struct Standard {
    pub groups: Vec<Group>,
    pub is_complete: bool,
}

impl Group {
    fn of_files(
        name: &str,
        paths: &[PathBuf],
        plan: Plan,
        source: fn(PathBuf) -> Source,
    ) -> Result<Self> {
        let problems = Problem::files(Set::User, paths)?.into_iter();
        let named = problems.filter_map(|it| Some((it.name.clone(), source(it.path()?.into()))));
        Ok(Self { name: name.into(), problems: named.collect(), plan })
    }

    /// The MPS files of these folders, and the models for their profiles, which are kept in `kept`.
    fn expansion(paths: &[PathBuf], kept: &Path) -> Result<Self> {
        let mut group = Self::of_files(EXPANSION, paths, Plan::EXPANSION, Source::File)?;
        let is_mps = |path: &Path| {
            path.file_name()
                .is_some_and(|name| name.to_string_lossy().to_lowercase().contains(".mps"))
        };
        group.problems.retain(|it| matches!(&it.1, Source::File(path) if is_mps(path)));
        for recipe in paths.iter().flat_map(|data| Recipe::all(data, kept)) {
            if group.problems.iter().all(|it| it.0 != recipe.name()) {
                group.problems.push((recipe.name(), Source::Expansion(recipe)));
            }
        }
        Ok(group)
    }

    fn grid() -> Self {
        let member = |nonzeros: usize| (nonzeros.to_string(), Source::Grid { nonzeros });
        Self { name: GRID.into(), problems: GRID_NONZEROS.map(member).into(), plan: Plan::GRID }
    }
}

/// Netlib, the other standard sets where they are to be had, and the grid family. Models that are
/// written go to the folder `kept`.
pub fn standard(kept: &Path) -> Result<Standard> {
    let files = netlib::files(&netlib::entries(Set::Netlib))
        .context("no Netlib data: set ACTIPM_NETLIB_DIR, or name a folder of your own")?;
    let mut groups = vec![Group::of_files("netlib", &files, Plan::NETLIB, Source::File)?];
    let data = std::env::var_os("ACTIPM_DATA_DIR").map(PathBuf::from);
    let find = |folder: &str| data.as_ref().map(|it| it.join(folder)).filter(|path| path.is_dir());
    for (name, plan) in STANDARD {
        let (folder, source): (_, fn(_) -> _) = match name.strip_suffix("-duals") {
            Some(folder) => (folder, Source::Dual),
            None => (name, Source::File),
        };
        match find(folder) {
            Some(path) => groups.push(Group::of_files(name, &[path], plan, source)?),
            None => eprintln!(
                "The set {name} is left out: ACTIPM_DATA_DIR names no folder that holds `{folder}`."
            ),
        }
    }
    let is_complete = groups.len() == 1 + STANDARD.len();
    let expansion = find(EXPANSION).map(|path| Group::expansion(&[path], kept)).transpose()?;
    groups.extend(expansion.filter(|group| !group.problems.is_empty()));
    groups.push(Group::grid());
    Ok(Standard { groups, is_complete })
}

fn folder_name(folder: &Path) -> Result<String> {
    let whole = folder.canonicalize()?;
    let name = whole.file_name().unwrap_or(whole.as_os_str()).to_string_lossy();
    Ok(escape::csv(&escape::printable(&name)).into_owned())
}

/// A set for each folder name among `paths`, and one for all single files.
pub fn of_paths(paths: &[PathBuf], kept: &Path) -> Result<Vec<Group>> {
    let mut groups: Vec<(String, Vec<PathBuf>)> = Vec::new();
    for path in paths {
        ensure!(path.exists(), "{} does not exist", path.display());
        let name = if path.is_dir() { folder_name(path)? } else { "files".into() };
        match groups.iter_mut().find(|group| group.0 == name) {
            Some(group) => group.1.push(path.clone()),
            None => groups.push((name, vec![path.clone()])),
        }
    }
    let group = |(name, paths): (String, Vec<PathBuf>)| match name.as_str() {
        EXPANSION => Group::expansion(&paths, kept),
        // The generated family has this name.
        GRID => Group::of_files("grid (folder)", &paths, Plan::USER, Source::File),
        _ => Group::of_files(&name, &paths, Plan::USER, Source::File),
    };
    groups.into_iter().map(group).collect()
}
