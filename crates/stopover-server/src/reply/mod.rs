//! The responses that every route shares: a body of JSON, and a refusal.

pub(crate) mod failure;
pub(crate) mod json;
