//! Gathering lines, barriers and turn restrictions.

use std::time::Duration;

use stopover_geo::{Point, PointError, Space};

use super::class::Class;
use super::draft::{Draft, Mark};
use super::obstacles::{Obstacle, Segment};
use super::records::Turn;
use super::store::Streets;
use super::street::{Street, Vertex};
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
    draft: Draft,
}

impl StreetsBuilder {
    /// A builder with no lines.
    pub fn new(space: Space) -> Self {
        Self { draft: Draft::new(space) }
    }

    /// The number of lines added.
    pub fn len(&self) -> usize {
        self.draft.lines.len()
    }

    /// Whether no line was added.
    pub fn is_empty(&self) -> bool {
        self.draft.lines.is_empty()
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
        vertices.clone().try_for_each(|vertex| self.draft.space.check(vertex.point).map(drop))?;
        if vertices.len() < 2 {
            return Err(Error::TooShort);
        }
        if self.draft.points.len() + vertices.len() > MAX_POINTS {
            return Err(Error::TooLarge);
        }
        let speeds = street.speeds.iter().flat_map(|entry| entry.1);
        if !speeds
            .chain(street.changes.iter().map(|change| change.3))
            .all(|s| s.is_finite() && s >= 0.0)
        {
            return Err(Error::Speed);
        }

        Ok(LineId(self.draft.push(vertices, street)))
    }

    /// Stops `profile` from passing through a vertex. It can still come up to it from each side.
    /// A barrier that is on no line has no effect.
    pub fn add_barrier(&mut self, profile: Profile, at: impl Into<Vertex>) {
        self.draft.mark(profile, at.into(), Mark::Barrier);
    }

    /// Adds a barrier that opens for the trips that may use a [private](crate::Access::Private)
    /// line: those that start or end behind it.
    pub fn add_private_gate(&mut self, profile: Profile, at: impl Into<Vertex>) {
        self.draft.mark(profile, at.into(), Mark::Gate);
    }

    /// Adds a gate that is open or shut for `profile` [when](crate::Network::when) a condition holds.
    /// With no words at all, that is how it usually is; otherwise it is usually open. Of several
    /// conditions that hold, the one given last counts.
    pub fn add_timed_gate(
        &mut self,
        profile: Profile,
        at: impl Into<Vertex>,
        condition: &str,
        is_open: bool,
    ) {
        let condition = self.draft.name(condition);
        self.draft.mark(profile, at.into(), Mark::Hours { condition, is_open });
    }

    /// Has `profile` pay a [toll](crate::Avoid::Tolls) to pass a vertex.
    pub fn add_toll(&mut self, profile: Profile, at: impl Into<Vertex>) {
        self.draft.mark(profile, at.into(), Mark::Toll);
    }

    /// Gives the [slip roads](crate::Feature::Ramp) that leave at a vertex the number of their exit.
    pub fn number_exit(&mut self, at: impl Into<Vertex>, number: &str) {
        let name = self.draft.name(number);
        self.draft.marks.push((0, at.into(), Mark::Exit(name)));
    }

    /// Adds a line that the straight way between a street and a door must not cross.
    ///
    /// # Errors
    /// When a point is not in the builder's space.
    pub fn add_obstacle(&mut self, points: &[Point], obstacle: Obstacle) -> Result<(), Error> {
        points.iter().try_for_each(|&point| self.draft.space.check(point).map(drop))?;
        let segments = points.array_windows().map(|&ends| Segment { ends, kind: obstacle as u64 });
        self.draft.obstacles.extend(segments);
        Ok(())
    }

    /// Has `profile` lose time in passing a vertex, such as one with traffic signals.
    pub fn add_delay(&mut self, profile: Profile, at: impl Into<Vertex>, time: Duration) {
        self.draft.mark(profile, at.into(), Mark::Delay { time: time.as_secs_f32(), hazard: 0.0 });
    }

    /// Makes a vertex dangerous for `profile`, such as a deep ford. Passing it takes no time, but
    /// counts as that much [effort](crate::Weight::Effort).
    pub fn add_hazard(&mut self, profile: Profile, at: impl Into<Vertex>, effort: Duration) {
        self.draft.mark(
            profile,
            at.into(),
            Mark::Delay { time: 0.0, hazard: effort.as_secs_f32() },
        );
    }

    /// Sets what a right-angled turn at a junction costs `profile`. Going straight on is free, a
    /// sharp turn costs up to twice as much, and turning round six times.
    ///
    /// Such a profile also does not turn back where two one-way lines of one name and class merge.
    pub fn turn_time(&mut self, profile: Profile, time: Duration) {
        let profile = self.draft.profile_index(profile);
        self.draft.turn_times[profile as usize] = time.as_secs_f32();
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

    /// Forbids going from one line, along the whole of each of `via`, into another.
    ///
    /// # Errors
    /// When the lines of `via`, in their order, do not lead end to end from `from` to `to`.
    pub fn forbid_path(
        &mut self,
        profile: Profile,
        from: LineId,
        via: &[LineId],
        to: LineId,
    ) -> Result<(), Error> {
        self.add_path(profile, from, via, to, false)
    }

    /// Forbids every other way on from the line `from`, where it meets the first of `via`.
    ///
    /// # Errors
    /// As for [`forbid_path`](Self::forbid_path).
    pub fn require_path(
        &mut self,
        profile: Profile,
        from: LineId,
        via: &[LineId],
        to: LineId,
    ) -> Result<(), Error> {
        self.add_path(profile, from, via, to, true)
    }

    /// Has the restrictions on turns and paths that `add` makes hold only
    /// [when](crate::Network::when) a condition does. No words at all mean always.
    pub fn when<T>(&mut self, condition: &str, add: impl FnOnce(&mut Self) -> T) -> T {
        let (turns, vias) = (self.draft.turns.len(), self.draft.vias.len());
        let added = add(self);
        if !condition.is_empty() {
            for turn in self.draft.turns.split_off(turns) {
                self.draft.push_via(turn.profile, turn.required, &[turn.from, turn.to]);
            }
            let condition = self.draft.name(condition);
            self.draft.vias[vias..].iter_mut().for_each(|step| step.condition = condition);
        }
        added
    }

    /// Joins the lines and indexes them.
    pub fn finish(self) -> Streets {
        super::assemble::assemble(self.draft)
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
        let profile = self.draft.profile_index(profile);
        for &entry in &entries {
            for &exit in exits.iter().filter(|&&exit| required || from != to || exit == entry) {
                let required = u32::from(required);
                self.draft.turns.push(Turn { profile, required, from: entry, to: exit });
            }
        }
        Ok(())
    }

    fn add_path(
        &mut self,
        profile: Profile,
        from: LineId,
        via: &[LineId],
        to: LineId,
        required: bool,
    ) -> Result<(), Error> {
        let first = via.first().and_then(|line| self.draft.lines.get(line.0 as usize));
        let points = first.ok_or(Error::NotOnLine)?.points.clone();
        let mut paths = Vec::new();
        for start in [points.start, points.end - 1].map(|at| self.draft.vertex(at)) {
            let Some((through, end)) = self.follow(start, via) else { continue };
            let (Ok(entries), Ok(exits)) = (self.sides(from, start), self.sides(to, end)) else {
                continue;
            };
            for (&entry, &exit) in entries.iter().flat_map(|a| exits.iter().map(move |b| (a, b))) {
                paths.push([&[entry], &through[..], &[exit]].concat());
            }
        }
        if paths.is_empty() {
            return Err(Error::NotOnLine);
        }
        let (profile, required) = (self.draft.profile_index(profile), u32::from(required));
        for sides in paths {
            self.draft.push_via(profile, required, &sides);
        }
        Ok(())
    }

    /// The side by which each of `lines` is entered on the way from `start`, and where they end.
    fn follow(&self, mut start: Vertex, lines: &[LineId]) -> Option<(Vec<u32>, Vertex)> {
        let mut sides = Vec::new();
        for line in lines {
            let points = &self.draft.lines.get(line.0 as usize)?.points;
            let (first, last) = (points.start, points.end - 1);
            let ways = [(first, 2 * first + 1, last), (last, 2 * last, first)];
            let (_, side, end) =
                ways.into_iter().find(|way| self.draft.is_at(way.0 as usize, start))?;
            sides.push(side);
            start = self.draft.vertex(end);
        }
        Some((sides, start))
    }

    /// The sides of `via` on which a line goes on.
    fn sides(&self, line: LineId, via: Vertex) -> Result<Vec<u32>, Error> {
        let points = &self.draft.lines.get(line.0 as usize).ok_or(Error::NotOnLine)?.points;
        let mut sides = Vec::new();
        for at in points.clone().filter(|&at| self.draft.is_at(at as usize, via)) {
            sides.extend((at > points.start).then_some(2 * at));
            sides.extend((at + 1 < points.end).then_some(2 * at + 1));
        }
        if sides.is_empty() { Err(Error::NotOnLine) } else { Ok(sides) }
    }
}
