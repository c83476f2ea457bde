//! Cuts the text of an LP file into tokens.

/// A comparison. `<` and `>` mean the same as `<=` and `>=`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Relation {
    AtMost,
    AtLeast,
    Equal,
}

impl Relation {
    /// The relation that holds once the two operands are exchanged.
    pub fn mirrored(self) -> Self {
        match self {
            Self::AtMost => Self::AtLeast,
            Self::AtLeast => Self::AtMost,
            Self::Equal => Self::Equal,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Name,
    Number,
    Plus,
    Minus,
    Times,
    Colon,
    Relation(Relation),
    /// `[`.
    Bracket,
    /// `^`.
    Power,
    /// `->` or `<->`.
    Implies,
    Other,
    EndOfText,
}

/// What ends a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    /// Any operator: `x-y` is a difference.
    Cplex,
    /// White space: `x-y` is a name.
    Gurobi,
}

/// How far to look for the bracket that closes an index. The limit keeps the time linear.
const LONGEST_INDEX: usize = 255;

/// A place in the text and the token there. Copy it to look ahead.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lexer<'a> {
    source: &'a str,
    dialect: Dialect,
    start: usize,
    end: usize,
    pub token: Token,
    /// The token's line, counted from 1.
    pub line: usize,
    /// Whether the token is the first of its line, or the text has ended.
    pub starts_line: bool,
}

fn is_separator(byte: u8) -> bool {
    byte <= b' ' || byte == b'\\'
}

/// The length of the start of `bytes` in which each byte `belongs`.
fn run(bytes: &[u8], belongs: impl Fn(u8) -> bool) -> usize {
    bytes.iter().position(|&byte| !belongs(byte)).unwrap_or(bytes.len())
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a str, dialect: Dialect) -> Self {
        let token = Token::Other;
        Self { source, dialect, start: 0, end: 0, token, line: 1, starts_line: true }.next()
    }

    pub fn text(&self) -> &'a str {
        &self.source[self.start..self.end]
    }

    /// The text from this token up to white space.
    pub fn word(&self) -> &'a str {
        let rest = &self.source[self.start..];
        &rest[..run(rest.as_bytes(), |byte| !is_separator(byte)).max(self.end - self.start)]
    }

    /// The text from this token to the end of the token `last`.
    pub fn through(&self, last: &Self) -> &'a str {
        &self.source[self.start..last.end]
    }

    pub fn is(&self, word: &str) -> bool {
        self.text().eq_ignore_ascii_case(word)
    }

    pub fn is_indented(&self) -> bool {
        self.start > 0 && self.source.as_bytes()[self.start - 1] != b'\n'
    }

    /// The place after this token.
    #[must_use]
    pub fn next(mut self) -> Self {
        self.advance();
        self
    }

    pub fn advance(&mut self) {
        let bytes = self.source.as_bytes();
        let (mut at, line) = (self.end, self.line);
        loop {
            match bytes.get(at) {
                Some(b'\n') => (at, self.line) = (at + 1, self.line + 1),
                Some(b'\\') => at += run(&bytes[at..], |byte| byte != b'\n'),
                Some(byte) if byte.is_ascii_whitespace() => at += 1,
                _ => break,
            }
        }
        let (token, length) = self.scan(&bytes[at..]);
        self.starts_line = self.end == 0 || self.line > line || token == Token::EndOfText;
        (self.token, self.start, self.end) = (token, at, at + length);
    }

    /// Takes the whole word as one token, so that `1x5` is not 1 and then `x5`.
    pub fn take_word(&mut self) -> &'a str {
        self.end = self.start + self.word().len();
        self.text()
    }

    /// Cuts this name before a `]` that it did not open, as in `[x*y[1]]/2`.
    pub fn take_name_in_bracket(&mut self) -> &'a str {
        let mut depth = 0_isize;
        let closing = self.text().bytes().position(|byte| {
            depth += isize::from(byte == b'[') - isize::from(byte == b']');
            depth < 0
        });
        self.end = closing.map_or(self.end, |length| self.start + length);
        self.text()
    }

    /// Moves past `label:` if it stands here. A label may hold operators and start with a digit.
    pub fn take_label(&mut self) -> Option<&'a str> {
        self.take_label_before(":")
    }

    /// As [`Self::take_label`], where `colons` end the label.
    pub fn take_label_before(&mut self, colons: &str) -> Option<&'a str> {
        let word = self.word();
        let inside = word.strip_suffix(colons).or(word.split_once(colons).map(|it| it.0));
        let (label, colon) = match inside {
            Some(label) => (label, label.len()),
            None => {
                let after = &self.source.as_bytes()[self.start + word.len()..];
                let gap = run(after, |byte| byte == b' ' || byte == b'\t');
                after[gap..].starts_with(colons.as_bytes()).then_some((word, word.len() + gap))?
            }
        };
        let end = self.start + colon + colons.len();
        if label.is_empty() || label.ends_with(':') || self.source[end..].starts_with(':') {
            return None;
        }
        self.end = end;
        self.advance();
        Some(label)
    }

    fn scan(&self, rest: &[u8]) -> (Token, usize) {
        use Relation::{AtLeast, AtMost, Equal};
        match rest {
            [] => (Token::EndOfText, 0),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Token::Number, number_length(rest)),
            [b'-', b'>', ..] => (Token::Implies, 2),
            [b'<', b'-', b'>', ..] => (Token::Implies, 3),
            [b'+', ..] => (Token::Plus, 1),
            [b'-', ..] => (Token::Minus, 1),
            [b'*', ..] => (Token::Times, 1),
            [b':', ..] => (Token::Colon, 1),
            [b'[', ..] => (Token::Bracket, 1),
            [b'^', ..] => (Token::Power, 1),
            [b'<', b'=', ..] | [b'=', b'<', ..] => (Token::Relation(AtMost), 2),
            [b'>', b'=', ..] | [b'=', b'>', ..] => (Token::Relation(AtLeast), 2),
            [b'=', b'=', ..] => (Token::Relation(Equal), 2),
            [b'<', ..] => (Token::Relation(AtMost), 1),
            [b'>', ..] => (Token::Relation(AtLeast), 1),
            [b'=', ..] => (Token::Relation(Equal), 1),
            // ≤ and ≥.
            [0xe2, 0x89, 0xa4, ..] => (Token::Relation(AtMost), 3),
            [0xe2, 0x89, 0xa5, ..] => (Token::Relation(AtLeast), 3),
            // As names these would make `1,5`, `1/2` and `2 (x + y)` mean something else.
            [b'.' | b',' | b';' | b'/' | b'(' | b')' | b']' | ..=b' ', ..] => (Token::Other, 1),
            _ if self.dialect == Dialect::Gurobi => {
                (Token::Name, run(rest, |byte| !is_separator(byte) && byte != b':'))
            }
            _ => (Token::Name, name_length(rest)),
        }
    }
}

fn number_length(bytes: &[u8]) -> usize {
    let mantissa = run(bytes, |byte| byte.is_ascii_digit() || byte == b'.');
    let digits = match bytes[mantissa..] {
        [b'e' | b'E', b'0'..=b'9', ..] => mantissa + 1,
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => mantissa + 2,
        _ => return mantissa,
    };
    digits + run(&bytes[digits..], |byte| byte.is_ascii_digit())
}

/// A name runs up to an operator, but an index such as `[-1,a+b]` is part of it.
fn name_length(bytes: &[u8]) -> usize {
    let mut length = 0;
    loop {
        length += match bytes[length..] {
            [b'[', ..] => index_length(&bytes[length..], b']'),
            [b'(', ..] => index_length(&bytes[length..], b')'),
            [] | [0xe2, 0x89, 0xa4 | 0xa5, ..] => return length,
            [b'+' | b'-' | b'*' | b'^' | b'<' | b'>' | b'=' | b':', ..] => return length,
            [byte, ..] if is_separator(byte) => return length,
            _ => 1,
        };
    }
}

/// The length through the closing bracket; 1 if there is none.
fn index_length(bytes: &[u8], closing: u8) -> usize {
    let mut word = bytes.iter().take(LONGEST_INDEX).take_while(|&&byte| !is_separator(byte));
    word.position(|&byte| byte == closing).map_or(1, |at| at + 1)
}
