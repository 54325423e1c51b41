//! The whole engine in ten lines.

use stopover::{Engine, Error, Format, Request};

fn main() -> Result<(), Error> {
    let engine = Engine::sample()?;
    let trip = Request::new("60.1713,24.9415").to("60.1651,24.9510");
    let answer = engine.route(&trip.via("pharmacy").via("coffee shop").via("department store"))?;
    print!("{}", engine.render(&answer, Format::Text)?);
    Ok(())
}
