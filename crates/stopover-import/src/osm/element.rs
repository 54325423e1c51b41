//! The kinds of element, and how a relation refers to one.

use super::tags::Tags;

#[derive(Clone, Copy, Debug)]
pub(super) struct Member {
    pub(super) kind: Kind,
    pub(super) id: i64,
    pub(super) role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Node,
    Way,
    Relation,
}

impl Kind {
    pub(super) const ALL: [Self; 3] = [Self::Node, Self::Way, Self::Relation];

    pub(super) fn name(self) -> &'static str {
        ["node", "way", "relation"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Outer,
    Inner,
    From,
    Via,
    To,
    Other,
}

impl Role {
    pub(super) fn parse(role: &str) -> Self {
        match role {
            "outer" => Self::Outer,
            "inner" => Self::Inner,
            "from" => Self::From,
            "via" => Self::Via,
            "to" => Self::To,
            _ => Self::Other,
        }
    }
}

pub(super) fn is_restriction(tags: &Tags) -> bool {
    tags.get("type").is_some_and(|kind| kind.split(':').next() == Some("restriction"))
}
