//! The kinds of thing on the ground.

/// A kind of area or line. They are listed in the order of painting.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Layer {
    /// Land that is built on.
    Town,
    /// Forest and scrub.
    Wood,
    /// Parks, gardens, cemeteries and lawns.
    Park,
    /// The sea.
    Sea,
    /// Lakes, and rivers that are mapped with their banks.
    Water,
    /// A line: a brook.
    Stream,
    /// A line: a river, a canal, or a coast whose sea is not known.
    River,
    /// Buildings.
    Building,
    /// A line: a tramway, a siding or a yard's track.
    Track,
    /// A line: a railway.
    Railway,
}

impl Layer {
    /// All layers, first those that do most to make a map recognisable.
    pub(super) const BY_WORTH: [Self; 10] = [
        Self::Sea,
        Self::Water,
        Self::River,
        Self::Railway,
        Self::Park,
        Self::Wood,
        Self::Town,
        Self::Stream,
        Self::Track,
        Self::Building,
    ];

    /// Its name in files and drawings.
    pub fn name(self) -> &'static str {
        match self {
            Self::Town => "town",
            Self::Wood => "wood",
            Self::Park => "park",
            Self::Sea => "sea",
            Self::Water => "water",
            Self::Stream => "stream",
            Self::River => "river",
            Self::Building => "building",
            Self::Track => "track",
            Self::Railway => "railway",
        }
    }

    /// Whether its shapes are rings, and not lines.
    pub fn is_area(self) -> bool {
        !matches!(self, Self::Stream | Self::River | Self::Track | Self::Railway)
    }

    /// The shift of its coarsest sheet. From farther off, it would only be clutter.
    pub(super) fn coarsest(self) -> u32 {
        match self {
            Self::Building | Self::Track => 4,
            Self::Stream => 8,
            Self::Park => 12,
            Self::River | Self::Railway => 14,
            Self::Town | Self::Wood | Self::Sea | Self::Water => 18,
        }
    }
}
