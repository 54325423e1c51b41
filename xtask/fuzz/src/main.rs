//! Feeds libFuzzer's inputs to the parser that `STOPOVER_FUZZ_TARGET` names.
//! See `xtask/fuzz/run`.
//!
//! One program holds all the targets, so that the engine is linked once.
#![allow(unexpected_cfgs, reason = "`xtask/fuzz/rustc` sets `fuzzing`")]
#![cfg_attr(fuzzing, no_main)]

mod files;
mod text;

use std::env;
use std::sync::LazyLock;

static TARGET: LazyLock<fn(&[u8])> =
    LazyLock::new(|| match env::var("STOPOVER_FUZZ_TARGET").as_deref() {
        Ok("text") => text::run,
        Ok("osm") => files::osm,
        Ok("table") => files::table,
        Ok("json") => files::json,
        Ok("markup") => files::markup,
        _ => panic!("set STOPOVER_FUZZ_TARGET to text, osm, table, json or markup"),
    });

#[cfg(fuzzing)]
libfuzzer_sys::fuzz_target!(|input: &[u8]| TARGET(input));

/// Without libFuzzer, it replays the files that it is given.
#[cfg(not(fuzzing))]
fn main() -> std::io::Result<()> {
    env::args_os().skip(1).try_for_each(|path| std::fs::read(path).map(|input| TARGET(&input)))
}
