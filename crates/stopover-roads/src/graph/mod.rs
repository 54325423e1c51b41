//! The graph that one profile can travel, as flat arrays that can be mapped from a file.

mod anchor;
mod file;
mod flags;
mod floor;
mod layout;

pub use self::anchor::Anchor;
pub(crate) use self::flags::Flags;
pub(crate) use self::floor::Floor;
pub(crate) use self::layout::{Arrival, Change, Condition, Edge, Graph, Measures, Tip, TurnRule};
