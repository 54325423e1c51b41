//! The two directions of a way, as its tags name them.

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

impl Direction {
    pub(super) fn name(self) -> &'static str {
        if self == Self::Forward { "forward" } else { "backward" }
    }
}
