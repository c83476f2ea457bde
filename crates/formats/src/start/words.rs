//! The lines and the words of a basis file, or of HiGHS's solution file.

use std::iter::Enumerate;
use std::str::Lines;

use crate::error::{ErrorKind, Fault};

/// The lines that are neither blank nor comments, trimmed and counted from 1.
pub(super) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines().map(str::trim)).filter(|it| !it.1.is_empty() && !it.1.starts_with('*'))
}

/// Takes a file's words in turn, and knows their line.
pub(super) struct Words<'a> {
    lines: Enumerate<Lines<'a>>,
    /// The current line, counted from 1, and what is left of it.
    line: usize,
    rest: &'a str,
}

impl<'a> Words<'a> {
    /// Only above the first word is `*` a comment: below it, a name may start so.
    pub fn new(text: &'a str) -> Self {
        let (line, rest) = lines(text).next().unwrap_or((1, ""));
        let mut lines = text.lines().enumerate();
        lines.nth(line - 1);
        Self { lines, line, rest }
    }

    pub fn fault(&self, kind: ErrorKind) -> Fault {
        Fault { line: self.line, kind }
    }

    /// Moves to the next word, and says whether there is one.
    pub fn has_more(&mut self) -> bool {
        while self.rest.is_empty() {
            let Some((index, text)) = self.lines.next() else { return false };
            (self.line, self.rest) = (index + 1, text.trim());
        }
        true
    }

    /// Moves to the next line that starts with `mark`, or to the end.
    pub fn skip_to(&mut self, mark: char) {
        while self.has_more() && !self.rest.starts_with(mark) {
            self.rest = "";
        }
    }

    /// Takes the start of what is left of the line, up to where `end` says.
    fn take(
        &mut self,
        expected: &'static str,
        end: impl FnOnce(&str) -> Option<usize>,
    ) -> Result<&'a str, Fault> {
        if !self.has_more() {
            return Err(self.fault(ErrorKind::Truncated(expected)));
        }
        let (taken, rest) = self.rest.split_at(end(self.rest).unwrap_or(self.rest.len()));
        self.rest = rest.trim_start();
        Ok(taken.trim_end())
    }

    pub fn rest_of_line(&mut self, expected: &'static str) -> Result<&'a str, Fault> {
        self.take(expected, |_| None)
    }

    /// All of a line but its last word, since a name from fixed MPS may hold spaces.
    pub fn name(&mut self) -> Result<&'a str, Fault> {
        self.take("a name", |rest| rest.rfind(char::is_whitespace))
    }

    pub fn read<T>(
        &mut self,
        expected: &'static str,
        parse: impl FnOnce(&'a str) -> Option<T>,
    ) -> Result<T, Fault> {
        let word = self.take(expected, |rest| rest.find(char::is_whitespace))?;
        parse(word).ok_or_else(|| self.fault(ErrorKind::unexpected(expected, word)))
    }

    /// Takes one of `choices`, in any case.
    pub fn choose(
        &mut self,
        expected: &'static str,
        choices: &[&'static str],
    ) -> Result<&'static str, Fault> {
        self.read(expected, |word| choices.iter().copied().find(|it| it.eq_ignore_ascii_case(word)))
    }

    /// Takes the words of `phrase`, in any case.
    pub fn expect(&mut self, phrase: &'static str) -> Result<(), Fault> {
        phrase.split(' ').try_for_each(|word| self.choose(phrase, &[word]).map(drop))
    }
}
