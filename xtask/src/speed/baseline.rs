//! Counts against a baseline that only goes down.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};

/// By the name of the row.
pub(super) type Counts = BTreeMap<String, u64>;

/// How the baseline is to change.
#[derive(Debug, Default, clap::Args)]
pub(super) struct Changes {
    /// Lower the rows that have fallen, and add new ones. It raises none
    #[arg(long)]
    renew: bool,
    /// Raise this row to its present count, where a corrected result has to cost more; repeatable
    #[arg(long, value_name = "ROW")]
    raise: Vec<String>,
}

impl Changes {
    pub(super) fn are_asked(&self) -> bool {
        self.renew || !self.raise.is_empty()
    }

    pub(super) fn apply(&self, baseline: &mut Counts, counts: &Counts) -> Result<()> {
        for row in &self.raise {
            let rows = || Vec::from_iter(counts.keys().map(String::as_str)).join("\n  ");
            ensure!(counts.contains_key(row), "--raise: {row:?} is none of\n  {}", rows());
        }
        for (row, &count) in counts {
            if self.raise.contains(row) {
                baseline.insert(row.clone(), count);
            } else if self.renew {
                let line = baseline.entry(row.clone()).or_insert(count);
                *line = count.min(*line);
            }
        }
        Ok(())
    }
}

/// A task that checks counts.
pub(super) struct Guard {
    pub(super) task: &'static str,
    /// The percentage by which a count may exceed its baseline.
    pub(super) tolerance: u64,
    /// How to find the cause of a rise.
    pub(super) lead: &'static str,
}

/// Fails if a row has risen, is new or is gone.
pub(super) fn check(baseline: &Counts, counts: &Counts, guard: &Guard) -> Result<()> {
    let Guard { task, tolerance, lead } = guard;
    let (mut faults, mut has_risen) = (Vec::new(), false);
    for (row, &count) in counts {
        match baseline.get(row) {
            None => {
                faults.push(format!("{row:?} is new; add it with `cargo xtask {task} --renew`"))
            }
            Some(&line) if count * 100 > line * (100 + tolerance) => {
                faults
                    .push(format!("{row:?} rose from {line} to {count}, {}", change(line, count)));
                has_risen = true;
            }
            Some(_) => {}
        }
    }
    let gone = baseline.keys().filter(|row| !counts.contains_key(*row));
    faults.extend(gone.map(|row| format!("{row:?} is no longer counted; put it back")));
    if has_risen {
        faults.push(format!(
            "\nNo row may rise by more than {tolerance}%. {lead}\nIf a corrected result has to cost \
             more, run `cargo xtask {task} --raise ROW`, in a commit of its own that says why."
        ));
    }
    ensure!(faults.is_empty(), "the baseline does not hold:\n{}", faults.join("\n"));
    println!("{} rows are within {tolerance}% of their baseline", counts.len());
    Ok(())
}

/// Such as `+7.5%`.
pub(super) fn change(from: u64, to: u64) -> String {
    format!("{:+.1}%", 100.0 * (to as f64 / from as f64 - 1.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn counts(pairs: &[(&str, u64)]) -> Counts {
        pairs.iter().map(|&(name, count)| (name.to_owned(), count)).collect()
    }

    #[test]
    fn a_row_fails_if_it_rises_by_over_a_twentieth_or_comes_or_goes() {
        let baseline = counts(&[("a", 100), ("b", 100)]);
        let guard = Guard { task: "work", tolerance: 5, lead: "Look." };
        let fault = |pairs| check(&baseline, &counts(pairs), &guard).err();
        assert!(fault(&[("a", 105), ("b", 5)]).is_none());
        for (pairs, words) in [
            (&[("a", 100), ("b", 106)][..], "\"b\" rose from 100 to 106, +6.0%"),
            (&[("a", 100), ("b", 106)], "Look."),
            (&[("a", 100), ("b", 100), ("c", 1)], "\"c\" is new"),
            (&[("a", 100)], "\"b\" is no longer counted"),
        ] {
            assert!(fault(pairs).unwrap().to_string().contains(words), "{words}");
        }
    }

    #[test]
    fn only_a_row_that_is_named_goes_up() {
        let now = counts(&[("down", 50), ("named", 200), ("new", 7), ("up", 200)]);
        let after = |renew, raise: &[&str]| {
            let mut baseline = counts(&[("down", 100), ("gone", 1), ("named", 100), ("up", 100)]);
            let raise = raise.iter().map(|&row| row.to_owned()).collect();
            Changes { renew, raise }.apply(&mut baseline, &now).map(|()| baseline)
        };
        let renewed = counts(&[("down", 50), ("gone", 1), ("named", 100), ("new", 7), ("up", 100)]);
        assert_eq!(after(true, &[]).unwrap(), renewed);
        let raised = counts(&[("down", 100), ("gone", 1), ("named", 200), ("up", 100)]);
        assert_eq!(after(false, &["named"]).unwrap(), raised);
        assert!(after(false, &["nameless"]).is_err());
    }
}
