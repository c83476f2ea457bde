//! A prediction in short: one line for each family of names.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::Activity;

use crate::command::bound::NamedBound;
use crate::command::text::cells;

/// The smaller families beyond so many share one line.
const MAX_LINES: usize = 24;

/// A name without its indices: `line_limit(3,t7)` gives `line_limit(…)`, and `x_12_4` gives `x_…`.
pub fn family(name: &str) -> String {
    let bracket = name.char_indices().find_map(|(at, open)| {
        let close = [('(', ')'), ('[', ']'), ('{', '}')].iter().find(|pair| pair.0 == open)?.1;
        Some(format!("{}{open}…{close}", &name[..at]))
    });
    let numbered = || name.find(|c: char| c.is_ascii_digit()).map(|at| format!("{}…", &name[..at]));
    bracket.or_else(numbered).unwrap_or_else(|| name.to_owned())
}

#[derive(Clone, Copy, Default)]
struct Counts {
    all: usize,
    active: usize,
    undetermined: usize,
}

impl Counts {
    fn plus(self, more: Self) -> Self {
        Self {
            all: self.all + more.all,
            active: self.active + more.active,
            undetermined: self.undetermined + more.undetermined,
        }
    }

    /// Only none shows as 0%, and only all as 100%.
    fn percent(self, part: usize) -> String {
        match (100.0 * part as f64 / self.all as f64).round() {
            0.0 if part > 0 => "<1%".into(),
            100.0 if part < self.all => ">99%".into(),
            percent => format!("{percent}%"),
        }
    }

    fn row(self, [name, kind, side]: [&str; 3]) -> Vec<String> {
        let [active, undetermined] = [self.active, self.undetermined].map(|it| self.percent(it));
        cells([name, kind, side, &self.all.to_string(), &active, &undetermined])
    }
}

/// The largest families first. Equalities and free variables, which need no prediction, are left out.
pub fn table<'a>(bounds: impl Iterator<Item = (Activity, &'a NamedBound<'a>)>) -> Vec<Vec<String>> {
    let mut families = BTreeMap::<_, Counts>::new();
    for (activity, bound) in bounds.filter(|(_, bound)| ["lower", "upper"].contains(&bound.side)) {
        let counts = families.entry((family(&bound.name), bound.kind, bound.side)).or_default();
        let [active, undetermined] =
            [Activity::Active, Activity::Undetermined].map(|it| usize::from(it == activity));
        *counts = counts.plus(Counts { all: 1, active, undetermined });
    }
    let mut families: Vec<_> = families.into_iter().collect();
    families.sort_by_key(|(_, counts)| Reverse(counts.all));
    let others =
        families.split_off(if families.len() > MAX_LINES { MAX_LINES - 1 } else { families.len() });
    let mut rows = vec![cells(["Family", "Kind", "Side", "Bounds", "Active", "Undetermined"])];
    rows.extend(families.iter().map(|((name, kind, side), counts)| counts.row([name, kind, side])));
    let rest = others.iter().map(|family| family.1).reduce(Counts::plus);
    rows.extend(rest.map(|counts| counts.row([&format!("{} more", others.len()), "", ""])));
    rows
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn indices_leave_a_name() {
        let names = ["line_limit(3,t7)", "vP2[1,2]", "x_12_4", "budget", "17", "é1"];
        assert_eq!(names.map(family), ["line_limit(…)", "vP2[…]", "x_…", "budget", "…", "é…"]);
    }

    #[test]
    fn many_families_make_a_short_table_that_counts_every_bound() {
        let bound =
            |name: String| NamedBound { kind: "row", name: name.into(), side: "upper", bound: 1.0 };
        let lines = (0..1000).map(|k| (k < 3, bound(format!("line({k})"))));
        let singles = ('a'..='z').map(|letter| (true, bound(letter.into())));
        let bounds: Vec<_> = lines.chain(singles).collect();
        let activity = |is_active| if is_active { Activity::Active } else { Activity::Inactive };
        let rows = table(bounds.iter().map(|(is_active, bound)| (activity(*is_active), bound)));
        assert_eq!(rows[1], ["line(…)", "row", "upper", "1000", "<1%", "0%"]);
        assert_eq!(rows[MAX_LINES..], [["4 more", "", "", "4", "100%", "0%"]]);
    }
}
