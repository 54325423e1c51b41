//! The words of a file, each with its line.

use std::str::FromStr;

use anyhow::{Context, Result, anyhow};

pub(super) struct Words<'a> {
    /// The last comes first.
    left: Vec<(usize, &'a str)>,
    /// The line of the word that was taken last.
    pub(super) line: usize,
}

impl<'a> Words<'a> {
    /// Takes lines with their numbers, and passes over those that begin with `#`.
    pub(super) fn new(lines: impl IntoIterator<Item = (usize, &'a str)>, line: usize) -> Self {
        let lines = lines.into_iter().filter(|(_, text)| !text.trim_start().starts_with('#'));
        let mut left: Vec<_> = lines
            .flat_map(|(line, text)| text.split_whitespace().map(move |word| (line, word)))
            .collect();
        left.reverse();
        Self { left, line }
    }

    pub(super) fn len(&self) -> usize {
        self.left.len()
    }

    /// Whether the next word is on the line of the last.
    pub(super) fn is_on_line(&self) -> bool {
        self.left.last().is_some_and(|next| next.0 == self.line)
    }

    /// The next word as a value that `is_sound`. `what` says what that is.
    pub(super) fn next<T: FromStr>(
        &mut self,
        what: &str,
        is_sound: impl Fn(&T) -> bool,
    ) -> Result<T> {
        let word;
        (self.line, word) = self
            .left
            .pop()
            .with_context(|| format!("line {}: expected {what} after this", self.line))?;
        let value = word.parse().ok().filter(is_sound);
        value.with_context(|| format!("line {}: expected {what}, not {word:?}", self.line))
    }

    /// The next word as a number of 0 or more.
    pub(super) fn amount(&mut self, what: &str) -> Result<f64> {
        self.next(what, |amount: &f64| amount.is_finite() && *amount >= 0.0)
    }

    /// Fails unless no word is left.
    pub(super) fn end(&self) -> Result<()> {
        self.left.last().map_or(Ok(()), |(line, word)| {
            Err(anyhow!("line {line}: {word:?} is more than the sizes allow"))
        })
    }
}
