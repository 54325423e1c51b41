//! The engine as a library user meets it. One binary, so that tantivy is linked once.

mod addresses;
mod batch;
mod clock;
mod counts;
mod damage;
mod day;
mod directions;
mod folder;
mod formats;
mod ground;
mod hills;
mod proofs;
mod properties;
mod regions;
mod requests;
mod sheets;
mod sketch;
mod stops;
mod streets;
mod travel;
mod version_1;
mod version_2;
mod version_3;
mod ways;

use std::sync::LazyLock;

use stopover::Engine;

static SAMPLE: LazyLock<Engine> = LazyLock::new(|| Engine::sample().unwrap());
