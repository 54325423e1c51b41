//! What is asked of the solver, and what it answers.

pub(crate) mod builder;
pub(crate) mod clock;
pub(crate) mod count;
pub(crate) mod outline;
pub(crate) mod regions;
pub(crate) mod solution;
