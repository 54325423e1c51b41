//! The service as a client meets it: real HTTP on loopback. One binary, so that tantivy is linked
//! once.

mod api;
mod client;
mod limits;
mod openapi;
mod page;
mod running;
mod suggest;

use std::sync::{Arc, LazyLock};

use stopover::{Engine, Point, Space};
use stopover_geo::PlacesBuilder;

static SAMPLE: LazyLock<Arc<Engine>> = LazyLock::new(|| Arc::new(Engine::sample().unwrap()));

/// An engine with no streets, over places that have one attribute each.
fn engine(space: Space, places: &[(Point, &str, &str)]) -> Arc<Engine> {
    let mut builder = PlacesBuilder::new(space);
    for (id, &(point, key, value)) in places.iter().enumerate() {
        builder.push(&id.to_string(), point, [(key, value)]).unwrap();
    }
    Arc::new(Engine::new(builder.finish(), None).unwrap())
}
