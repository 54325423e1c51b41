//! The native half of the Python package. Requests, answers and errors cross as the engine's own
//! JSON; `python/stopover` turns Python's values into it, and it into classes.
#![cfg(feature = "extension")]

mod engine;
mod fault;
mod matrix;
mod open;
mod worker;

#[pyo3::pymodule(name = "_native")]
mod native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{engine::Engine, matrix::solve};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_init]
    fn init(_module: &Bound<'_, PyModule>) -> PyResult<()> {
        // Each extension module has a panic hook of its own.
        stopover::hush_caught_panics();
        Ok(())
    }
}
