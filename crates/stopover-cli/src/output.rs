//! Where results and notes go.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use stopover::{Format, printable};

use crate::files;
use crate::shared::one_of;

/// Whether a command found what it was asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Answer,
    Nothing,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Output")]
pub(crate) struct Output {
    /// The form of the answer [default: by the extension of --output, or text]
    #[arg(long, value_parser = one_of::<Format>(Format::NAMES), ignore_case = true)]
    format: Option<Format>,
    /// Write the answer to a file
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Output {
    fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|&path| path != "-")
    }

    pub(crate) fn format(&self) -> Result<Format> {
        match (self.format, self.file()) {
            (None, Some(path)) if path.extension().is_some() => Format::from_path(path)
                .with_context(|| {
                    format!(
                        "--output: the extension of {} names no format; add --format",
                        path.display()
                    )
                }),
            (format, _) => Ok(format.unwrap_or_default()),
        }
    }

    /// Refuses to replace one of the `inputs`, under any of its names.
    pub(crate) fn spare<'a>(&self, mut inputs: impl Iterator<Item = &'a PathBuf>) -> Result<()> {
        let Some(path) = self.file() else { return Ok(()) };
        if let Some(input) = inputs.find(|input| files::is_part_of(path, input)) {
            bail!(
                "--output: that would replace {}{}, which is read; give another file",
                if input.is_dir() { "a file of " } else { "" },
                input.display()
            );
        }
        Ok(())
    }

    pub(crate) fn write(&self, answer: &str) -> Result<()> {
        match self.file() {
            None => Ok(print(answer.as_bytes())?),
            Some(path) => files::write(path, answer.as_bytes())
                .with_context(|| format!("--output: cannot write {}", path.display())),
        }
    }
}

pub(crate) fn print(bytes: &[u8]) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(bytes)?;
    stdout.flush()
}

/// Writes to standard error. Unlike `eprintln!`, this survives its being closed.
pub(crate) fn tell(message: impl Display) {
    let lines: String = message.to_string().lines().map(|line| printable(line) + "\n").collect();
    let _ = io::stderr().write_all(lines.as_bytes());
}
