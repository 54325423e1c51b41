//! The instructions that a process runs, function by function.

use std::collections::BTreeMap;
use std::fs;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::workspace::output;

/// Each function's own instructions, without those of the functions that it calls.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Profile(pub(super) BTreeMap<String, i64>);

impl Profile {
    /// Runs a program under callgrind. Gives what it printed too.
    pub(super) fn of(program: &Command) -> Result<(Self, String)> {
        let file = tempfile::NamedTempFile::new()?;
        let mut valgrind = Command::new("valgrind");
        valgrind.args(["--quiet", "--tool=callgrind", "--compress-strings=no"]);
        valgrind.args(["--separate-recs=1", "--fair-sched=try"]);
        valgrind.arg(format!("--callgrind-out-file={}", file.path().display()));
        let printed = output(valgrind.arg(program.get_program()).args(program.get_args()))?;
        Ok((Self::read(&String::from_utf8_lossy(&fs::read(file.path())?))?, printed))
    }

    fn read(text: &str) -> Result<Self> {
        let (mut profile, mut function, mut stated) = (Self::default(), "", None);
        let mut lines = text.lines();
        while let Some(line) = lines.next() {
            if let Some(name) = line.strip_prefix("fn=") {
                function = name;
            } else if let Some(total) = line.strip_prefix("totals: ") {
                stated = Some(total.parse()?);
            } else if line.starts_with("calls=") {
                // The next line has what the call cost, which is counted at the callee.
                lines.next();
            } else if line
                .starts_with(|first: char| first.is_ascii_digit() || "+-*".contains(first))
                && let Some((_, count)) = line.split_once(' ')
            {
                *profile.0.entry(function.to_owned()).or_default() += count.parse::<i64>()?;
            }
        }
        let stated: u64 = stated.context("callgrind's output is cut short")?;
        ensure!(profile.total() == stated, "callgrind's functions do not add up to its total");
        Ok(profile)
    }

    pub(super) fn total(&self) -> u64 {
        self.0.values().sum::<i64>().max(0) as u64
    }

    pub(super) fn less(mut self, other: &Self) -> Self {
        for (function, count) in &other.0 {
            *self.0.entry(function.clone()).or_default() -= count;
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_call_counts_at_its_callee_alone() {
        let text = "events: Ir\nfn=main\n3 10\ncfn=leaf\ncalls=2 7\n* 40\n+1 5\nfn=leaf\n7 40\n";
        let profile = Profile::read(&format!("{text}totals: 55\n")).unwrap();
        assert_eq!(profile.0, [("leaf".to_owned(), 40), ("main".to_owned(), 15)].into());
        assert!(Profile::read(text).is_err());
        assert!(Profile::read(&format!("{text}totals: 95\n")).is_err());
    }
}
