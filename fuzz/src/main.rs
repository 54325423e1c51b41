//! Feeds libFuzzer's inputs to the parser that `STOPOVER_FUZZ_TARGET` names. See `fuzz/run`.
//!
//! One program holds all the targets, so that the engine is linked once.
#![no_main]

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
        _ => panic!("start this program with fuzz/run"),
    });

libfuzzer_sys::fuzz_target!(|input: &[u8]| TARGET(input));
