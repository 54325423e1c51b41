//! Text encodings, JSON and XML, which several formats are written in.

pub(crate) mod json;
pub(crate) mod text;
pub(crate) mod xml;
