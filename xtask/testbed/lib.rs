//! Generated data, baselines and timing, for the benchmarks and the experiments.

pub mod baseline;
pub mod synthetic;
pub mod timing;
pub mod town;
pub mod workload;
