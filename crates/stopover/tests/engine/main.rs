//! The engine as a library user meets it. One binary, so that tantivy is linked once.

mod batch;
mod clock;
mod counts;
mod damage;
mod day;
mod folder;
mod formats;
mod ground;
mod proofs;
mod properties;
mod regions;
mod requests;
mod sheets;
mod stops;
mod streets;
mod travel;
mod version_1;
mod version_2;

use std::sync::LazyLock;

use stopover::Engine;

static SAMPLE: LazyLock<Engine> = LazyLock::new(|| Engine::sample().unwrap());
