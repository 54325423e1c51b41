//! The words on the signs at the entry of a line.

/// What the signs say to those who enter a [`Street`](crate::Street). Lists are parted by
/// semicolons.
///
/// ```
/// use stopover_roads::{Class, Signpost, Street};
///
/// let sign = Signpost::new().exit("12").towards("Espoo;Turku").roads("E 18");
/// let slip_road = Street::two_way(Class::Local).signpost(sign);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Signpost {
    pub(super) exit: String,
    pub(super) towards: String,
    pub(super) roads: String,
}

impl Signpost {
    /// A sign that says nothing yet.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the number of the exit.
    #[must_use]
    pub fn exit(self, number: impl Into<String>) -> Self {
        Self { exit: number.into(), ..self }
    }

    /// Sets the places that the line leads to.
    #[must_use]
    pub fn towards(self, places: impl Into<String>) -> Self {
        Self { towards: places.into(), ..self }
    }

    /// Sets the numbers of the roads that the line leads to.
    #[must_use]
    pub fn roads(self, numbers: impl Into<String>) -> Self {
        Self { roads: numbers.into(), ..self }
    }
}
