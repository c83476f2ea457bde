//! Splits a line into its fields.

use crate::error::ErrorKind;
use crate::number;

/// How fields are told apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Layout {
    /// By white space.
    #[default]
    Free,
    /// By position.
    Fixed,
}

/// One more than any line may have, and one to see what follows a `$`.
const MOST_FIELDS: usize = 7;

/// Where each fixed field ends and the next starts. Numbers may run on into the gap after them.
const FIXED_ENDS: [usize; 6] = [4, 14, 24, 39, 49, 72];
const FIXED_NAME_FIELDS: [usize; 3] = [1, 2, 4];
pub(crate) const FIXED_NAME_WIDTH: usize = 8;
/// Punched cards were numbered in positions 73 to 80.
const CARD_WIDTH: usize = 80;

/// The fields of a line that are not blank.
#[derive(Default)]
pub(super) struct Fields<'a> {
    fields: [&'a str; MOST_FIELDS],
    count: usize,
}

impl<'a> Fields<'a> {
    pub fn free(line: &'a str) -> Self {
        let mut found = Self::default();
        line.split_ascii_whitespace().take(MOST_FIELDS).for_each(|field| found.push(field));
        found
    }

    pub fn fixed(line: &'a str) -> Result<Self, ErrorKind> {
        let misplaced = |text| ErrorKind::unexpected("fields at the positions of fixed MPS", text);
        let mut found = Self::default();
        let (mut rest, mut position) = (line.trim_end(), 0);
        for (index, end) in FIXED_ENDS.into_iter().enumerate() {
            let length = rest.char_indices().nth(end - position).map_or(rest.len(), |at| at.0);
            let (padded, after) = rest.split_at(length);
            let field = padded.trim();
            let is_name = FIXED_NAME_FIELDS.contains(&index);
            let splits_a_word = !padded.ends_with(' ') && after.starts_with(|c| c != ' ');
            let is_too_long = is_name && field.chars().count() > FIXED_NAME_WIDTH;
            if splits_a_word || is_too_long || (!is_name && field.contains(' ')) {
                return match index >= 2 && field.starts_with('$') {
                    true => Ok(found),
                    false => Err(misplaced(field)),
                };
            }
            if !field.is_empty() {
                found.push(field);
            }
            (rest, position) = (after, end);
        }
        if position + rest.len() > CARD_WIDTH { Err(misplaced(rest)) } else { Ok(found) }
    }

    fn push(&mut self, field: &'a str) {
        self.fields[self.count] = field;
        self.count += 1;
    }

    pub fn all(&self) -> &[&'a str] {
        &self.fields[..self.count]
    }

    /// The fields before a `$` comment, which cannot start before the field `earliest`.
    ///
    /// Names may start with `$` too. So a declared name is no comment, and neither is `$WORD`
    /// before a number, which is more likely a misspelt name.
    pub fn before_comment(&self, earliest: usize, is_name: impl Fn(&str) -> bool) -> &[&'a str] {
        let all = self.all();
        let has_value = |at: usize| all.get(at + 1).is_some_and(|next| number::parse(next).is_ok());
        let starts_comment = |&at: &usize| {
            all[at].starts_with('$') && !is_name(all[at]) && (all[at] == "$" || !has_value(at))
        };
        &all[..(earliest..all.len()).find(starts_comment).unwrap_or(all.len())]
    }
}
