//! The graph that one profile can travel, as flat arrays that can be mapped from a file.

pub(crate) mod file;
mod flags;
mod floor;
mod layout;

pub(crate) use self::flags::{Flags, Segment};
pub(crate) use self::floor::Floor;
pub(crate) use self::layout::{
    Arrival, CLOSED, COST_LIMIT, Closure, Condition, Edge, Graph, HalfEdge, Measures, Span,
    TurnRule,
};
