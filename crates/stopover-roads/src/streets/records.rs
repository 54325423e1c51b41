//! The records of the stored format, which `docs/index.md` specifies.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};

use super::class::Class;

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct LineRecord {
    pub(super) start: u32,
    pub(super) end: u32,
    pub(crate) name: u32,
    pub(super) class: u32,
}

impl LineRecord {
    pub(crate) fn points(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub(crate) fn is_named(&self) -> bool {
        self.name != 0
    }

    pub(crate) fn class(&self) -> Class {
        Class::from_code(self.class as u8)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Barrier {
    pub(crate) profile: u32,
    pub(crate) junction: u32,
}

/// A turn between two sides of a junction. Side `2 * p` of point `p` faces the point before it on
/// its line, and side `2 * p + 1` the point after.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Turn {
    pub(crate) profile: u32,
    /// 1 if the other turns are forbidden, 0 if this one is.
    pub(crate) required: u32,
    pub(crate) from: u32,
    pub(crate) to: u32,
}

/// What a line is like, for everyone.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Detail {
    /// A bit for each [`Feature`](super::Feature).
    pub(crate) features: u32,
    pub(crate) layer: i8,
    /// The lowest and the highest floor that it touches, or [`NO_LEVEL`].
    pub(crate) levels: [i8; 2],
    spare: u8,
}

pub(crate) const NO_LEVEL: i8 = i8::MIN;

impl Detail {
    pub(crate) const PLAIN: Self = Self { features: 0, layer: 0, levels: [NO_LEVEL; 2], spare: 0 };

    pub(crate) fn has(self, feature: super::class::Feature) -> bool {
        self.features & feature as u32 != 0
    }
}

/// How one profile uses a line. All zeros is an ordinary street.
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Usage {
    /// An [`Access`](super::Access).
    pub(crate) access: u8,
    /// What effort adds to time, in eighths.
    pub(crate) discomfort: u8,
    pub(crate) flags: u16,
}

impl Usage {
    pub(crate) const PUSHED: u16 = 1;
    pub(crate) const NO_U_TURN: u16 = 2;
    pub(crate) const DANGEROUS: u16 = 4;

    pub(crate) fn is(self, flag: u16) -> bool {
        self.flags & flag != 0
    }

    /// The effort of a second.
    pub(crate) fn effort(self) -> f64 {
        1.0 + f64::from(self.discomfort) / 8.0
    }
}

/// What it costs to pass a junction, in seconds.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Delay {
    pub(crate) profile: u32,
    pub(crate) junction: u32,
    pub(crate) time: f32,
    /// What counts as effort besides. Any makes the spot dangerous.
    pub(crate) hazard: f32,
}

/// A line that is closed to a profile while a condition holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct LineClosure {
    pub(crate) profile: u32,
    pub(crate) line: u32,
    /// 0 along the line, 1 against it.
    pub(crate) direction: u32,
    /// Its words, as the number of a name.
    pub(crate) condition: u32,
}

/// What a line is like for a profile while a condition holds. Of several that do, the last counts.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct LineChange {
    /// Whom and what it is about, and when.
    pub(crate) case: LineClosure,
    /// 0 if it is closed.
    pub(crate) speed: f32,
    /// Its access is not read.
    pub(crate) usage: Usage,
}

/// Whether a gate is open while a condition holds. Of several that do, the last counts.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct GateChange {
    pub(crate) gate: Barrier,
    /// As in [`LineClosure`], or 0 for how it usually is.
    pub(crate) condition: u32,
    pub(crate) is_open: u32,
}

/// What a signpost says at the beginning of a line. Its words are the numbers of names.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Sign {
    pub(crate) line: u32,
    /// As in [`LineClosure`].
    pub(crate) direction: u32,
    pub(crate) exit: u32,
    pub(crate) towards: u32,
    pub(crate) roads: u32,
}

/// One step of a restriction through lines, or of one that has a condition. Its first step is the side that it comes from, and each
/// further one the side by which it leaves a junction.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct ViaStep {
    /// The same for the steps of one restriction, which stand together.
    pub(crate) rule: u32,
    pub(crate) profile: u32,
    /// As in [`Turn`].
    pub(crate) required: u32,
    pub(crate) side: u32,
    /// As in [`LineClosure`], or 0 if it always holds.
    pub(crate) condition: u32,
}
