//! Gathering lines, barriers and turn restrictions.

use std::ops::Range;

use rustc_hash::FxHashMap;
use stopover_geo::{Point, PointError, Space};

use super::{Class, Street, Streets, Vertex};
use crate::Profile;

/// Leaves room in 32 bits for the two sides of each point.
const MAX_POINTS: usize = 1 << 30;

/// Why a line or a turn restriction was refused. The builder is left as it was.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A vertex is not a point of the builder's space.
    #[error(transparent)]
    Point(#[from] PointError),
    /// A line has fewer than two vertices.
    #[error("a line needs at least two points")]
    TooShort,
    /// A speed is negative or not finite.
    #[error("a speed must be a finite number, and not negative")]
    Speed,
    /// A turn's vertex is not on both of its lines.
    #[error("the turn's vertex is not on both of its lines")]
    NotOnLine,
    /// The streets have outgrown the format.
    #[error("the streets have more than {MAX_POINTS} points; use a smaller area")]
    TooLarge,
}

/// Names a line to the builder that it was added to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LineId(u32);

/// Gathers lines and joins them into [`Streets`].
///
/// ```
/// use stopover_geo::{Point, Space};
/// use stopover_roads::{Class, Profile, Street, StreetsBuilder, Vertex};
///
/// let [a, b, c] = [(1, 0.0, 0.0), (2, 100.0, 0.0), (3, 100.0, 80.0)]
///     .map(|(id, x, y)| Vertex::new(id, Point::new(x, y)));
/// let street = Street::two_way(Class::Local);
///
/// let mut builder = StreetsBuilder::new(Space::Plane);
/// let first = builder.add_street(&[a, b], &street)?;
/// let second = builder.add_street(&[b, c], &street)?;
/// builder.forbid_turn(Profile::CAR, first, b, second)?;
/// assert_eq!(builder.finish().len(), 2);
/// # Ok::<(), stopover_roads::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct StreetsBuilder {
    pub(super) space: Space,
    pub(super) points: Vec<Point>,
    pub(super) ids: Vec<i64>,
    pub(super) lines: Vec<Draft>,
    pub(super) names: FxHashMap<String, u32>,
    pub(super) profiles: Vec<Profile>,
    /// For each profile, the speeds on each line up to the last one that it may use.
    pub(super) speeds: Vec<Vec<[f32; 2]>>,
    pub(super) barriers: Vec<(u32, Vertex)>,
    pub(super) turns: Vec<super::Turn>,
}

#[derive(Clone, Debug)]
pub(super) struct Draft {
    pub(super) points: Range<u32>,
    pub(super) name: u32,
    pub(super) class: Class,
}

impl StreetsBuilder {
    /// A builder with no lines.
    pub fn new(space: Space) -> Self {
        Self {
            space,
            points: Vec::new(),
            ids: Vec::new(),
            lines: Vec::new(),
            names: [(String::new(), 0)].into_iter().collect(),
            profiles: Vec::new(),
            speeds: Vec::new(),
            barriers: Vec::new(),
            turns: Vec::new(),
        }
    }

    /// The number of lines added.
    pub fn len(&self) -> usize {
        self.lines.len()
    }

    /// Whether no line was added.
    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    /// Adds a [two-way](Street::two_way) polyline, joined to others where they share a point.
    ///
    /// # Errors
    /// When there are fewer than two points, or one is not in the builder's space.
    pub fn add_line(&mut self, points: &[Point]) -> Result<LineId, Error> {
        self.add_street(points, &Street::two_way(Class::Local))
    }

    /// Adds a line through [`Point`]s or [`Vertex`]es. An edge of a graph is a line of two.
    ///
    /// # Errors
    /// As for [`add_line`](Self::add_line), and when a speed is negative or not finite.
    pub fn add_street<V>(&mut self, vertices: &[V], street: &Street) -> Result<LineId, Error>
    where
        V: Copy + Into<Vertex>,
    {
        let vertices = vertices.iter().map(|&vertex| vertex.into());
        vertices.clone().try_for_each(|vertex| self.space.check(vertex.point).map(drop))?;
        if vertices.len() < 2 {
            return Err(Error::TooShort);
        }
        if self.points.len() + vertices.len() > MAX_POINTS {
            return Err(Error::TooLarge);
        }
        if !street.speeds.iter().flat_map(|entry| entry.1).all(|s| s.is_finite() && s >= 0.0) {
            return Err(Error::Speed);
        }

        let (line, first) = (self.lines.len(), self.points.len() as u32);
        self.points.extend(vertices.clone().map(|vertex| vertex.point));
        self.ids.extend(vertices.map(|vertex| vertex.id));
        for &(profile, speeds) in street.speeds.iter().filter(|entry| entry.1 != [0.0; 2]) {
            let profile = self.profile_index(profile) as usize;
            self.speeds[profile].resize(line, [0.0; 2]);
            self.speeds[profile].push(speeds);
        }
        let name = self.names.get(&street.name).copied().unwrap_or_else(|| {
            let name = self.names.len() as u32;
            self.names.insert(street.name.clone(), name);
            name
        });
        let points = first..self.points.len() as u32;
        self.lines.push(Draft { points, name, class: street.class });
        Ok(LineId(line as u32))
    }

    /// Stops `profile` from passing through a vertex. It can still come up to it from each side.
    /// A barrier that is on no line has no effect.
    pub fn add_barrier(&mut self, profile: Profile, at: impl Into<Vertex>) {
        let profile = self.profile_index(profile);
        self.barriers.push((profile, at.into()));
    }

    /// Forbids turning from one line into another at `via`, or turning round if they are the same.
    /// Where a line runs on past `via`, the rule covers both of its sides.
    ///
    /// # Errors
    /// When `via` is not on both lines.
    pub fn forbid_turn(
        &mut self,
        profile: Profile,
        from: LineId,
        via: impl Into<Vertex>,
        to: LineId,
    ) -> Result<(), Error> {
        self.add_turn(profile, from, via.into(), to, false)
    }

    /// Forbids every other turn from the line `from` at `via`. Several such rules allow each of
    /// their turns, and one is ignored if the profile cannot enter `to` there.
    ///
    /// # Errors
    /// When `via` is not on both lines.
    pub fn require_turn(
        &mut self,
        profile: Profile,
        from: LineId,
        via: impl Into<Vertex>,
        to: LineId,
    ) -> Result<(), Error> {
        self.add_turn(profile, from, via.into(), to, true)
    }

    /// Joins the lines and indexes them.
    pub fn finish(self) -> Streets {
        super::assemble::assemble(self)
    }

    fn add_turn(
        &mut self,
        profile: Profile,
        from: LineId,
        via: Vertex,
        to: LineId,
        required: bool,
    ) -> Result<(), Error> {
        let (entries, exits) = (self.sides(from, via)?, self.sides(to, via)?);
        let profile = self.profile_index(profile);
        for &entry in &entries {
            for &exit in exits.iter().filter(|&&exit| required || from != to || exit == entry) {
                let required = u32::from(required);
                self.turns.push(super::Turn { profile, required, from: entry, to: exit });
            }
        }
        Ok(())
    }

    /// The sides of `via` on which a line goes on.
    fn sides(&self, line: LineId, via: Vertex) -> Result<Vec<u32>, Error> {
        let points = &self.lines.get(line.0 as usize).ok_or(Error::NotOnLine)?.points;
        let mut sides = Vec::new();
        for at in points.clone().filter(|&at| self.is_at(at as usize, via)) {
            sides.extend((at > points.start).then_some(2 * at));
            sides.extend((at + 1 < points.end).then_some(2 * at + 1));
        }
        if sides.is_empty() { Err(Error::NotOnLine) } else { Ok(sides) }
    }

    pub(super) fn is_at(&self, at: usize, vertex: Vertex) -> bool {
        let ids = [self.ids[at], vertex.id];
        self.location(self.points[at]) == self.location(vertex.point)
            && (ids[0] == ids[1] || ids.contains(&Vertex::ANONYMOUS))
    }

    /// The same bits for every spelling of a location.
    pub(super) fn location(&self, point: Point) -> [u64; 2] {
        let x = match self.space {
            Space::Sphere if point.lat().abs() == 90.0 => 0.0,
            Space::Sphere if point.lon() == -180.0 => 180.0,
            _ => point.x(),
        };
        [x, point.y()].map(|coordinate| (coordinate + 0.0).to_bits())
    }

    fn profile_index(&mut self, profile: Profile) -> u32 {
        self.profiles.iter().position(|&known| known == profile).unwrap_or_else(|| {
            self.profiles.push(profile);
            self.speeds.push(Vec::new());
            self.profiles.len() - 1
        }) as u32
    }
}
