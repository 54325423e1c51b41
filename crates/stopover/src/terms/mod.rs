//! The words that requests, answers and errors share.

pub(crate) mod end;
pub(crate) mod error;
pub(crate) mod formula;
pub(crate) mod names;
pub(crate) mod notice;
pub(crate) mod terminal;
pub(crate) mod units;
