//! Prepares the vocabulary's tables, so that the line ends of a checkout make no difference.

use std::path::PathBuf;
use std::{env, fs, io};

/// The tables that a stored index depends on.
const INDEXED: [&str; 3] = ["phrases.tsv", "tags.tsv", "labels.tsv"];

/// A table as it is searched: each line ends with a line feed alone.
pub(crate) fn parsed(text: &str) -> String {
    text.lines().flat_map(|line| [line, "\n"]).collect()
}

/// FNV-1a, which no release of Rust can change.
pub(crate) fn fingerprint(texts: &[String]) -> u64 {
    let bytes = texts.iter().flat_map(|text| parsed(text).into_bytes());
    bytes.fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    })
}

fn main() -> io::Result<()> {
    let (tables, out) =
        (PathBuf::from("vocabulary"), PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default()));
    for entry in fs::read_dir(&tables)? {
        let entry = entry?;
        if entry.path().extension().is_some_and(|extension| extension == "tsv") {
            fs::write(out.join(entry.file_name()), parsed(&fs::read_to_string(entry.path())?))?;
        }
    }
    let texts = INDEXED.iter().map(|name| fs::read_to_string(tables.join(name)));
    let fingerprint = fingerprint(&texts.collect::<io::Result<Vec<_>>>()?);
    println!("cargo::rustc-env=VOCABULARY_FINGERPRINT={fingerprint:016x}");
    println!("cargo::rerun-if-changed=vocabulary");
    Ok(())
}
