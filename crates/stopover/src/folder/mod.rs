//! Index folders, whose format `docs/index.md` specifies.
//!
//! A folder holds a manifest and the generation of files that it names. A generation never changes:
//! a writer makes a new one, and switches to it by renaming a new manifest over the old.

mod layout;
mod manifest;
mod read;
mod write;

pub use self::layout::IndexInfo;
pub(crate) use self::read::{Folder, content, open, verify};
pub(crate) use self::write::Target;
