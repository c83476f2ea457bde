//! The words that open the sections of an LP file. None is reserved: each may also be a name.

use actipm_lp::Sense;

use super::lexer::{Lexer, Token};
use crate::error::Feature;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Section {
    Objective(Sense),
    Rows,
    LazyRows,
    Bounds,
    Integers,
    Binaries,
    Unsupported(Feature),
    End,
}

const MINIMIZE: Section = Section::Objective(Sense::Minimize);
const MAXIMIZE: Section = Section::Objective(Sense::Maximize);

/// Each spelling as its tokens, a longer one before any that it starts with.
const SPELLINGS: &[(Section, &[&[&str]])] = &[
    (MINIMIZE, &[&["minimize"], &["minimise"], &["minimum"], &["min"]]),
    (MAXIMIZE, &[&["maximize"], &["maximise"], &["maximum"], &["max"]]),
    (
        Section::Rows,
        &[&["subject", "to"], &["subj", "to"], &["such", "that"], &["st"], &["st."], &["s.t."]],
    ),
    (Section::LazyRows, &[&["lazy", "constraints"], &["user", "cuts"]]),
    (Section::Bounds, &[&["bounds"], &["bound"]]),
    (
        Section::Unsupported(Feature::General),
        &[&["general", "constraints"], &["general", "constraint"], &["gencons"]],
    ),
    (Section::Integers, &[&["generals"], &["general"], &["gen"], &["integers"], &["integer"]]),
    (Section::Binaries, &[&["binaries"], &["binary"], &["bin"]]),
    (
        Section::Unsupported(Feature::SemiContinuous),
        &[&["semi", "-", "continuous"], &["semi-continuous"], &["semis"], &["semi"]],
    ),
    (Section::Unsupported(Feature::Sos), &[&["sos"]]),
    (Section::Unsupported(Feature::Piecewise), &[&["pwlobj"], &["pwl"]]),
    (Section::Unsupported(Feature::Several), &[&["scenario"]]),
    (Section::End, &[&["end"]]),
];

/// Whether a keyword starts with `word`.
pub(super) fn is_keyword(word: &str) -> bool {
    let mut spellings = SPELLINGS.iter().flat_map(|entry| entry.1);
    spellings.any(|spelling| spelling[0].eq_ignore_ascii_case(word))
}

/// The heading of a section.
#[derive(Clone, Copy)]
pub(super) struct Heading<'a> {
    pub section: Section,
    pub text: &'a str,
    pub after: Lexer<'a>,
}

impl<'a> Heading<'a> {
    /// The heading spelt at `place`, which may yet be a name.
    pub fn spelt_at(place: Lexer<'a>) -> Option<Self> {
        let last_token = |spelling: &&[&str]| {
            let follow = |at: Lexer<'a>, word: &&str| {
                Some(at.next()).filter(|next| next.is(word) && !next.starts_line)
            };
            place.is(spelling[0]).then(|| spelling[1..].iter().try_fold(place, follow))?
        };
        SPELLINGS.iter().find_map(|&(section, spellings)| {
            let last = spellings.iter().find_map(last_token)?;
            Some(Self { section, text: place.through(&last), after: last.next() })
        })
    }

    /// The heading at `place`, unless the rest of the line uses the word as a name.
    pub fn at(place: Lexer<'a>) -> Option<Self> {
        Self::spelt_at(place).filter(|heading| match heading.after.token {
            _ if heading.after.starts_line => true,
            Token::Name => !heading.after.is("free"),
            Token::Number => true,
            Token::Colon => {
                let is_phrase = heading.text.contains(' ');
                is_phrase || (place.is("bounds") && heading.after.next().starts_line)
            }
            _ => false,
        })
    }
}
