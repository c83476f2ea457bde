//! HiGHS's basis file, in both its versions, and its solution file in the default ("raw") style.

use actipm_lp::{Basis, BasisStatus, Model, Names, Point, Start};

use super::basis::{Part, start};
use super::words::Words;
use crate::error::{ErrorKind, Fault, excerpt};
use crate::number;

/// An entry for each column, then one for each row.
type Lists<T> = [Vec<T>; 2];
/// A name, except in version 1, and its status.
type Status<'a> = (Option<&'a str>, BasisStatus);

fn lists<'a, T>(
    words: &mut Words<'a>,
    entry: impl Fn(&mut Words<'a>) -> Result<T, Fault>,
) -> Result<Lists<T>, Fault> {
    let mut list = |title| -> Result<Vec<T>, Fault> {
        words.expect(title)?;
        let count = words.read("a count", |it| it.parse::<isize>().ok())?;
        if count < 0 {
            return Err(incomplete(words, "it is in HiGHS's sparse style, which has no duals"));
        }
        (0..count).map(|_| entry(words)).collect()
    };
    Ok([list("# Columns")?, list("# Rows")?])
}

/// `None` if HiGHS had no basis, as after its IPM without the crossover.
fn statuses<'a>(words: &mut Words<'a>) -> Result<Option<Lists<Status<'a>>>, Fault> {
    words.read("a title", Some)?;
    let has_names = words.choose("v1 or v2", &["v1", "v2"])? == "v2";
    if words.choose("Valid", &["Valid", "None"])? == "None" {
        return Ok(None);
    }
    let entry = |words: &mut Words<'a>| {
        let name = has_names.then(|| words.name()).transpose()?;
        let status = words.read("a status from 0 to 4", |code| match code {
            "0" => Some(BasisStatus::AtLower),
            "1" => Some(BasisStatus::Basic),
            "2" => Some(BasisStatus::AtUpper),
            "3" | "4" => Some(BasisStatus::Free),
            _ => None,
        })?;
        Ok((name, status))
    };
    lists(words, entry).map(Some)
}

fn named_number<'a>(words: &mut Words<'a>) -> Result<(&'a str, f64), Fault> {
    Ok((words.name()?, words.read("a finite number", |it| number::parse_finite(it).ok())?))
}

/// Takes the `title` of the primal or the dual values, and says whether any follow.
fn has_values(words: &mut Words, title: &'static str) -> Result<bool, Fault> {
    words.expect(title)?;
    Ok(words.choose("Feasible", &["Feasible", "Infeasible", "None"])? != "None")
}

fn incomplete(words: &Words, cause: &str) -> Fault {
    words.fault(ErrorKind::IncompleteStart(cause.into()))
}

/// Version 1 has no names, and is matched by position.
pub(super) fn parse_basis(text: &str, model: &Model) -> Result<Start, Fault> {
    let words = &mut Words::new(text);
    let listed =
        statuses(words)?.ok_or_else(|| incomplete(words, "HiGHS wrote it with no basis"))?;
    let mut parts = Part::both(model);
    for (part, entries) in parts.iter_mut().zip(listed) {
        for (k, (name, status)) in entries.into_iter().enumerate() {
            match name {
                Some(name) => part.set(name, status),
                None => part.set_by_position(k, status),
            }
        }
    }
    Ok(start(parts.map(|part| part.finish(None))))
}

/// The file lists the primal values, the dual ones and the basis, all in one order.
pub(super) fn parse_solution(text: &str, model: &Model) -> Result<Start, Fault> {
    let words = &mut Words::new(text);
    words.expect("Model status")?;
    let status = words.rest_of_line("a status")?;
    if !status.eq_ignore_ascii_case("optimal") {
        return Err(words.fault(ErrorKind::NoOptimum(excerpt(status))));
    }
    if !has_values(words, "# Primal solution values")? {
        return Err(incomplete(words, "HiGHS wrote it with no values"));
    }
    // The objective, and the bound and the gap of an integer program.
    words.skip_to('#');
    let primal = lists(words, named_number)?;
    if !has_values(words, "# Dual solution values")? {
        return Err(incomplete(words, "HiGHS wrote it with no duals"));
    }
    let dual = lists(words, named_number)?;
    let has_basis = words.has_more();
    let basis = has_basis.then(|| words.expect("# Basis").and_then(|()| statuses(words)));
    let basis = basis.transpose()?.flatten();
    if shape(&dual) != shape(&primal) || basis.as_ref().is_some_and(|it| shape(it) != shape(&dual))
    {
        return Err(incomplete(words, "its parts list different numbers of columns or rows"));
    }
    let parts = Part::both(model);
    let [columns, rows] =
        [0, 1].map(|k| primal[k].iter().map(|it| parts[k].own_name(it.0)).collect());
    let basis = basis.map(|[columns, rows]| Basis::new(unnamed(&columns), unnamed(&rows)));
    let point = Point::new(unnamed(&primal[0]), unnamed(&dual[1]));
    Ok(Start::new(Names::new(columns, rows), basis, Some(point)))
}

fn shape<T>(lists: &Lists<T>) -> [usize; 2] {
    lists.each_ref().map(Vec::len)
}

fn unnamed<Name, T: Copy>(entries: &[(Name, T)]) -> Vec<T> {
    entries.iter().map(|it| it.1).collect()
}
