//! The source data of all networks, and its stored format.

use std::io;
use std::path::Path;

use stopover_geo::box_tree::{BoxTree, extent};
use stopover_geo::store::{Column, Sections, Writer, damaged};
use stopover_geo::{Bounds, Point, Space};

use super::class::{Class, Feature};
use super::obstacles::Obstacles;
use super::records::{Barrier, Detail, LineRecord, NO_LEVEL, Sign, Turn, Usage};
use super::rules::Rules;
use crate::Profile;
use crate::geometry::{space_code, space_from_code};

/// Each format only adds sections to the one before.
pub(super) const FORMAT: u32 = 3;

/// The tree of boxes is stored only to save time, and is no part of the lasting format. Its section
/// gets a new name whenever its layout changes, and a file without it is still whole.
const BOXES: &str = "cache: boxes 1";

/// Joined lines, with each profile's speeds, barriers and turn restrictions. Cheap to clone.
///
/// Make them with a [`StreetsBuilder`](crate::StreetsBuilder), draw them with [`within`](Self::within), and route on
/// them with a [`Network`](crate::Network).
#[derive(Clone, Debug)]
pub struct Streets {
    pub(super) format: u32,
    pub(super) space: Space,
    pub(super) bounds: Option<Bounds>,
    pub(super) junction_count: u32,
    pub(super) profiles: Vec<Profile>,
    /// By class, then in Hilbert order.
    pub(crate) lines: Column<LineRecord>,
    pub(crate) points: Column<Point>,
    /// Each point's junction or `NONE`. Junctions are numbered in Hilbert order.
    pub(crate) junctions: Column<u32>,
    pub(super) name_starts: Column<u64>,
    pub(super) name_bytes: Column<u8>,
    /// For each profile in turn, the speeds along and against each line.
    pub(super) speeds: Column<[f32; 2]>,
    pub(crate) barriers: Column<Barrier>,
    pub(crate) turns: Column<Turn>,
    pub(crate) rules: Rules,
    /// The metres above the sea of each point, or NaN. It may be empty.
    pub(crate) heights: Column<f32>,
    pub(crate) obstacles: Obstacles,
    pub(super) tree: BoxTree,
}

/// One profile's view of the lines.
#[derive(Clone, Copy)]
pub(crate) struct Uses<'a> {
    /// The profile's number in records; one that none has if the streets do not know it.
    pub(crate) profile: u32,
    pub(crate) speeds: &'a [[f32; 2]],
    usages: &'a [Usage],
    pub(crate) turn_time: f32,
}

impl Uses<'_> {
    pub(crate) fn usage(&self, line: u32) -> Usage {
        self.usages.get(line as usize).copied().unwrap_or_default()
    }
}

/// A line of [`Streets`], as a map needs it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Line<'a> {
    points: &'a [Point],
    name: &'a str,
    class: Class,
    detail: Detail,
}

impl<'a> Line<'a> {
    /// The line's two or more points.
    pub fn points(self) -> &'a [Point] {
        self.points
    }

    /// The line's name, if it has one.
    pub fn name(self) -> Option<&'a str> {
        Some(self.name).filter(|name| !name.is_empty())
    }

    /// How prominent the line is.
    pub fn class(self) -> Class {
        self.class
    }

    /// Whether it runs in a tunnel, or in a passage below the ground.
    pub fn is_underground(self) -> bool {
        let Detail { layer, levels: [_, highest], .. } = self.detail;
        let is_below = layer < 0 || (NO_LEVEL + 1..0).contains(&highest);
        self.detail.has(Feature::Tunnel) || self.detail.has(Feature::Indoor) && is_below
    }
}

impl Streets {
    /// What the coordinates mean.
    pub fn space(&self) -> Space {
        self.space
    }

    /// The number of lines.
    pub fn len(&self) -> usize {
        self.lines.len()
    }

    /// Whether there are no lines.
    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    /// The number of points where lines meet or end, or have a barrier or a turn restriction.
    pub fn junction_count(&self) -> usize {
        self.junction_count as usize
    }

    /// The box around all lines, or `None` if there are none.
    pub fn bounds(&self) -> Option<Bounds> {
        self.bounds
    }

    /// The profiles that have a speed or a rule here.
    pub fn profiles(&self) -> &[Profile] {
        &self.profiles
    }

    /// Whether these were stored by a release that knew only speeds, barriers and turn restrictions
    /// at a vertex. They lack all [features](crate::Feature) and rules of [access](crate::Access).
    pub fn lacks_details(&self) -> bool {
        self.format < 2
    }

    /// Whether these were stored by a release that did not keep which lines are [steep](crate::Feature::Steep).
    #[doc(hidden)]
    pub fn lacks_inclines(&self) -> bool {
        self.format < 3
    }

    /// All lines, the most prominent classes first.
    pub fn lines(&self) -> impl ExactSizeIterator<Item = Line<'_>> {
        (0..self.len()).map(|index| self.line(index))
    }

    /// The lines whose boxes meet `bounds`, the most prominent classes first. The search is lazy,
    /// so taking only the first lines of a large area is quick.
    pub fn within(&self, bounds: Bounds) -> impl Iterator<Item = Line<'_>> {
        self.tree.within(bounds, self.len()).map(|index| self.line(index))
    }

    /// As [`within`](Self::within), without the classes less prominent than `least`.
    pub fn major_within(&self, bounds: Bounds, least: Class) -> impl Iterator<Item = Line<'_>> {
        let count = self.lines.partition_point(|line| line.class() <= least);
        self.tree.within(bounds, count).map(|index| self.line(index))
    }

    /// Writes a new file, which every later release can open.
    ///
    /// # Errors
    /// When the file exists or cannot be written.
    pub fn write(&self, path: impl AsRef<Path>) -> io::Result<()> {
        let mut file = Writer::create(path.as_ref())?;
        self.write_into(&mut file, "streets")?;
        file.finish()
    }

    /// Writes the sections, the first of them under the name `head`.
    pub(crate) fn write_into(&self, file: &mut Writer, head: &str) -> io::Result<()> {
        let profiles: Vec<_> = self.profiles.iter().map(|profile| profile.to_bytes()).collect();
        let corners: Vec<_> = self.bounds.iter().flat_map(|b| [b.min(), b.max()]).collect();
        file.section(head, &[self.format, space_code(self.space), self.junction_count])?;
        file.section("bounds", &corners)?;
        file.section("profiles", &profiles)?;
        file.section("lines", &self.lines)?;
        file.section("points", &self.points)?;
        file.section("junctions", &self.junctions)?;
        file.section("name starts", &self.name_starts)?;
        file.section("names", &self.name_bytes)?;
        file.section("speeds", &self.speeds)?;
        file.section("barriers", &self.barriers)?;
        file.section("turns", &self.turns)?;
        self.rules.write(file)?;
        file.section("heights", &self.heights)?;
        self.obstacles.write(file)?;
        file.section(BOXES, &self.tree.nodes)
    }

    /// Maps a file made by [`write`](Self::write), in constant time. The file must not change
    /// while it is open. Its structure is checked, but not each of its values.
    ///
    /// # Errors
    /// When the file cannot be read, is cut short, or has a newer format.
    pub fn open(path: impl AsRef<Path>) -> io::Result<Self> {
        Self::open_in(&Sections::open(path.as_ref())?, "streets")
    }

    pub(crate) fn open_in(file: &Sections, head: &str) -> io::Result<Self> {
        let &[format @ 1..=FORMAT, space, junction_count] = &*file.column::<u32>(head)? else {
            return Err(damaged("its streets are in a newer format"));
        };
        let profiles: Option<_> =
            file.column("profiles")?.iter().map(Profile::from_bytes).collect();
        let lines: Column<LineRecord> = file.column("lines")?;
        let points: Column<Point> = file.column("points")?;
        let tree = if file.has(BOXES) {
            BoxTree::open(file.column(BOXES)?, lines.len())?
        } else {
            let around = |line: &LineRecord| {
                Bounds::around(points.get(line.points())?.iter().copied()).map(extent)
            };
            let boxes: Option<_> = lines.iter().map(around).collect();
            BoxTree::new(boxes.ok_or_else(|| damaged("a line has no points"))?)
        };
        let streets = Self {
            format,
            rules: Rules::open(file)?,
            heights: file.optional("heights")?,
            obstacles: Obstacles::open(file)?,
            space: space_from_code(space).ok_or_else(|| damaged("its space is unknown"))?,
            bounds: Bounds::around(file.column("bounds")?.iter().copied()),
            junction_count,
            profiles: profiles.ok_or_else(|| damaged("a profile's name is garbled"))?,
            tree,
            lines,
            points,
            junctions: file.column("junctions")?,
            name_starts: file.column("name starts")?,
            name_bytes: file.column("names")?,
            speeds: file.column("speeds")?,
            barriers: file.column("barriers")?,
            turns: file.column("turns")?,
        };
        let sizes_agree = streets.points.len() == streets.junctions.len()
            && streets.points.len() == streets.lines.last().map_or(0, |line| line.points().end)
            && streets.points.len() >= streets.junction_count()
            && streets.speeds.len() == streets.len() * streets.profiles.len()
            && [0, streets.points.len()].contains(&streets.heights.len())
            && [0, streets.len()].contains(&streets.rules.details.len())
            && [0, streets.speeds.len()].contains(&streets.rules.usages.len());
        if sizes_agree { Ok(streets) } else { Err(damaged("its arrays disagree in size")) }
    }

    /// The bounds, or with no lines the origin.
    pub(crate) fn frame(&self) -> Bounds {
        self.bounds.unwrap_or(Bounds::new(Point::default(), Point::default()))
    }

    /// The lines whose boxes meet `bounds`, with their numbers.
    pub(crate) fn records_within(
        &self,
        bounds: Bounds,
    ) -> impl Iterator<Item = (usize, &LineRecord)> {
        self.tree.within(bounds, self.len()).map(|index| (index, &self.lines[index]))
    }

    pub(crate) fn uses(&self, profile: Profile) -> Uses<'_> {
        let index = self.profiles.iter().position(|&known| known == profile);
        let index = index.unwrap_or(self.profiles.len());
        let own = index * self.len()..(index + 1) * self.len();
        Uses {
            profile: index as u32,
            speeds: self.speeds.get(own.clone()).unwrap_or_default(),
            usages: self.rules.usages.get(own).unwrap_or_default(),
            turn_time: self.rules.turn_times.get(index).copied().unwrap_or_default(),
        }
    }

    pub(crate) fn detail(&self, line: u32) -> Detail {
        self.rules.details.get(line as usize).copied().unwrap_or(Detail::PLAIN)
    }

    pub(crate) fn line(&self, index: usize) -> Line<'_> {
        let line = &self.lines[index];
        let name = self.name(line.name as usize).unwrap_or_default();
        Line {
            points: self.points.get(line.points()).unwrap_or_default(),
            name,
            class: line.class(),
            detail: self.detail(index as u32),
        }
    }

    pub(crate) fn sign(&self, line: u32, is_forward: bool) -> Option<&Sign> {
        let (signs, key) = (&self.rules.signs, (line, u32::from(!is_forward)));
        signs.get(signs.binary_search_by_key(&key, |sign| (sign.line, sign.direction)).ok()?)
    }

    /// The number of the exit at a junction.
    pub(crate) fn exit(&self, junction: u32) -> Option<&str> {
        let at = self.rules.exits.binary_search_by_key(&junction, |exit| exit[0]).ok()?;
        self.name(self.rules.exits[at][1] as usize)
    }

    pub(crate) fn name(&self, index: usize) -> Option<&str> {
        let &[start, end] = self.name_starts.get(index..)?.first_chunk()?;
        str::from_utf8(self.name_bytes.get(start as usize..end as usize)?).ok()
    }
}
