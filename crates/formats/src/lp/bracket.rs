//! The quadratic part of the objective: `[ 2 x ^ 2 + 3 x * y ] / 2`.

use super::lexer::Token;
use super::parser::{Parser, take_signs};
use crate::error::ErrorKind;
use crate::number;

/// What an error asks for when a quadratic term is spelt in another way.
pub(super) const FORM: &str = "quadratic terms in the form + [ 2 x ^ 2 + 3 x * y ] / 2";

impl Parser<'_> {
    /// Reads from `[` through `/ 2`, and adds `sign` times that to the objective.
    pub fn read_bracket(&mut self, sign: f64) -> Result<(), ErrorKind> {
        self.at.advance();
        let starts_with_term = matches!(self.at.token, Token::Name | Token::Number);
        let mut next_sign = take_signs(&mut self.at).or(starts_with_term.then_some(1.0));
        while let Some(inner) = next_sign {
            self.read_product(sign * inner)?;
            next_sign = take_signs(&mut self.at);
        }
        if !self.at.is("]") {
            return Err(self.misspelt("+, - or ]"));
        }
        let slash = self.at.next();
        if !slash.is("/") {
            // Without it, some solvers halve the bracket and some do not.
            return Err(self.misspelt("] / 2, with the coefficients in the brackets doubled"));
        }
        self.at = slash.next();
        self.pass_two("2 after ] /")
    }

    /// Reads `[number [*]] name ^ 2` or `[number [*]] name * name`.
    fn read_product(&mut self, mut value: f64) -> Result<(), ErrorKind> {
        if self.is_number(&self.at) {
            value *= number::parse_finite(self.at.text())?;
            self.at.advance();
            if self.at.token == Token::Times {
                self.at.advance();
            }
        }
        let first = self.read_factor()?;
        let second = match self.at.token {
            Token::Power => {
                self.at.advance();
                self.pass_two("the power 2").map(|()| first)?
            }
            Token::Times => {
                self.at.advance();
                self.read_factor()?
            }
            _ => return Err(self.misspelt("^ 2 or * (linear terms go outside the brackets)")),
        };
        // xᵀQx has each product twice, and each square once.
        self.draft.add_to_hessian(first, second, if first == second { value } else { value / 2.0 });
        Ok(())
    }

    fn read_factor(&mut self) -> Result<u32, ErrorKind> {
        if self.at.token != Token::Name {
            return Err(self.misspelt("a variable"));
        }
        let name = self.at.take_name_in_bracket();
        self.at.advance();
        self.column(name)
    }

    fn pass_two(&mut self, expected: &'static str) -> Result<(), ErrorKind> {
        if self.at.token != Token::Number || self.at.text().parse() != Ok(2.0) {
            return Err(self.misspelt(expected));
        }
        self.at.advance();
        Ok(())
    }

    /// The error for the token at hand in the objective, where it cannot start a constraint.
    pub fn misspelt(&self, expected: &'static str) -> ErrorKind {
        match self.at.token {
            Token::EndOfText => self.unexpected(expected),
            _ => ErrorKind::unexpected(expected, self.at.word()),
        }
    }
}
