//! Ways of travelling.

use std::fmt;

const NAME_BYTES: usize = 16;

/// A way of travelling, known by its name. Streets hold speeds and rules for any number of them.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Profile([u8; NAME_BYTES]);

impl Profile {
    /// Walking.
    pub const FOOT: Self = Self::new("foot").unwrap();
    /// Cycling.
    pub const BIKE: Self = Self::new("bike").unwrap();
    /// Driving.
    pub const CAR: Self = Self::new("car").unwrap();

    /// The profile called `name`, which must be 1 to 16 lowercase ASCII letters, digits or `_`.
    pub const fn new(name: &str) -> Option<Self> {
        let name = name.as_bytes();
        if name.is_empty() || name.len() > NAME_BYTES {
            return None;
        }
        let mut bytes = [0; NAME_BYTES];
        let mut at = 0;
        while at < name.len() {
            if !matches!(name[at], b'a'..=b'z' | b'0'..=b'9' | b'_') {
                return None;
            }
            bytes[at] = name[at];
            at += 1;
        }
        Some(Self(bytes))
    }

    /// The profile's name, such as `foot`.
    pub fn name(&self) -> &str {
        str::from_utf8(&self.0).unwrap_or_default().trim_end_matches('\0')
    }

    pub(crate) fn to_bytes(self) -> [u8; NAME_BYTES] {
        self.0
    }

    pub(crate) fn from_bytes(bytes: &[u8; NAME_BYTES]) -> Option<Self> {
        Self::new(str::from_utf8(bytes).ok()?.trim_end_matches('\0'))
    }
}

impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Profile").field(&self.name()).finish()
    }
}

/// A profile is its name.
#[cfg(feature = "serde")]
impl serde::Serialize for Profile {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Profile {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let expected = "a profile's name has 1 to 16 lowercase ASCII letters, digits or _";
        Self::new(&String::deserialize(deserializer)?)
            .ok_or_else(|| serde::de::Error::custom(expected))
    }
}
