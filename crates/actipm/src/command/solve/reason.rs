//! Why a model has no optimum, by its own names.

use std::borrow::Cow;
use std::io::{self, Write};

use crate::{Explanation, Model, Side};
use serde::Serialize;

use crate::command::bound::NamedBound;
use crate::command::text::{self, cells, counted};

/// A terminal gets the first so many members of a longer list.
const LISTED_UP_TO: usize = 100;

#[derive(Serialize)]
pub struct RunawayColumn<'a> {
    name: Cow<'a, str>,
    direction: &'static str,
}

/// The keys of `--explain`; null where they do not apply.
#[derive(Default, Serialize)]
pub struct Reason<'a> {
    conflict: Option<Vec<NamedBound<'a>>>,
    conflict_is_irreducible: Option<bool>,
    runaway: Option<Vec<RunawayColumn<'a>>>,
}

impl<'a> Reason<'a> {
    pub fn new(model: &'a Model, explanation: &Explanation) -> Self {
        match explanation {
            Explanation::Conflict(conflict) => {
                let named =
                    |&(variable, side): &(_, Side)| NamedBound::new(model, variable, side.into());
                Self {
                    conflict: Some(conflict.bounds.iter().map(named).collect()),
                    conflict_is_irreducible: Some(conflict.is_irreducible),
                    runaway: None,
                }
            }
            Explanation::Runaway(runaway) => {
                let named = |&(j, side): &(usize, Side)| RunawayColumn {
                    name: model.column_name(j),
                    direction: if side == Side::Upper { "up" } else { "down" },
                };
                Self {
                    runaway: Some(runaway.columns.iter().map(named).collect()),
                    ..Self::default()
                }
            }
            _ => Self::default(),
        }
    }

    pub fn write_text(&self, is_terminal: bool, out: &mut dyn Write) -> io::Result<()> {
        let mut rows = Vec::new();
        if let Some(conflict) = &self.conflict {
            let rest = match self.conflict_is_irreducible {
                Some(true) => "without any one of them, the rest can",
                _ => "not all of them may be needed",
            };
            writeln!(
                out,
                "A conflict of {} that cannot all hold; {rest}.",
                counted(conflict.len(), "bound")
            )?;
            rows.push(cells(["Kind", "Name", "Side", "Bound"]));
            rows.extend(
                conflict
                    .iter()
                    .map(|it| cells([it.kind, &it.name, it.side, &text::rounded(it.bound)])),
            );
        } else if let Some(runaway) = &self.runaway {
            writeln!(
                out,
                "The objective improves without limit along {}.",
                counted(runaway.len(), "column")
            )?;
            rows.push(cells(["Column", "Direction"]));
            rows.extend(runaway.iter().map(|it| cells([&it.name, it.direction])));
        } else {
            return Ok(());
        }
        let shown = if is_terminal { rows.len().min(1 + LISTED_UP_TO) } else { rows.len() };
        text::write_table(&rows[..shown], out)?;
        if shown < rows.len() {
            writeln!(out, "… and {} more; a pipe, or --json, gets them all.", rows.len() - shown)?;
        }
        writeln!(out)
    }
}
