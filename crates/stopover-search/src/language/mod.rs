//! What is known of words before any data is seen: how they are split, how names are written, and
//! which kinds of place they stand for.

pub(crate) mod address;
pub(crate) mod forms;
pub(crate) mod gist;
pub(crate) mod glossary;
pub(crate) mod latin;
mod sentence;
pub(crate) mod situation;
mod table;
pub(crate) mod vocabulary;
pub(crate) mod words;
