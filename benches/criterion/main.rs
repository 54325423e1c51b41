//! The criterion benchmarks, in one binary so that the engine is linked once.

mod algorithms;
mod engine;

use criterion::Criterion;

fn main() -> anyhow::Result<()> {
    let mut criterion = Criterion::default().sample_size(30).configure_from_args();
    algorithms::lookups(&mut criterion)?;
    algorithms::solvers(&mut criterion)?;
    engine::import(&mut criterion)?;
    engine::search(&mut criterion)?;
    engine::streets(&mut criterion)?;
    engine::requests(&mut criterion)?;
    criterion.final_summary();
    Ok(())
}
