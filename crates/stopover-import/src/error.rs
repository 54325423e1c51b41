//! Why a file could not be read.

use std::io;

/// Why a file could not be read. Each message names the file and, where there is one, the mend.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file could not be opened, read or decompressed.
    #[error("cannot read {file}: {cause}")]
    #[non_exhaustive]
    Io {
        /// The file's name, as given.
        file: String,
        /// What the system or the decompressor reported.
        cause: io::Error,
    },
    /// The file is damaged, over a limit, or in no form that is read.
    #[error("{file}{}: {problem}", .line.map(|line| format!(", line {line}")).unwrap_or_default())]
    #[non_exhaustive]
    Invalid {
        /// The file's name, as given.
        file: String,
        /// The line of the fault, counted from 1, when it has one.
        line: Option<u64>,
        /// What is wrong.
        problem: String,
    },
    /// The file can be read in several ways, and an option must say which.
    #[error("{file}: {problem}")]
    #[non_exhaustive]
    Ambiguous {
        /// The file's name, as given.
        file: String,
        /// The doubt, and the flag that settles it.
        problem: String,
    },
    /// One file is in degrees and another is planar.
    #[error(
        "{planar} has planar coordinates but {geographic} is in degrees, so they cannot be merged"
    )]
    #[non_exhaustive]
    MixedCoordinates {
        /// The file with planar coordinates.
        planar: String,
        /// The file in degrees.
        geographic: String,
    },
    /// An option has a value that means nothing.
    #[error("{flag} cannot be {value:?}: give {expected}")]
    #[non_exhaustive]
    InvalidOption {
        /// The option, spelled as a flag.
        flag: &'static str,
        /// The value given.
        value: String,
        /// The values that work.
        expected: &'static str,
    },
}
