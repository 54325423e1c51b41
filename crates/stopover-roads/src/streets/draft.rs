//! Lines and rules as a builder has gathered them, before they are joined.

use std::ops::Range;

use rustc_hash::FxHashMap;
use stopover_geo::{Point, Space};

use super::class::Class;
use super::obstacles::Segment;
use super::records::{Detail, LineChange, LineClosure, Sign, Turn, Usage, ViaStep};
use super::street::{Street, Vertex};
use crate::Profile;

#[derive(Clone, Debug)]
pub(super) struct Draft {
    pub(super) space: Space,
    pub(super) points: Vec<Point>,
    pub(super) ids: Vec<i64>,
    pub(super) lines: Vec<DraftLine>,
    pub(super) names: FxHashMap<String, u32>,
    pub(super) profiles: Vec<Profile>,
    /// For each profile, its speeds on and use of each line up to the last one that it may use.
    pub(super) uses: Vec<Vec<([f32; 2], Usage)>>,
    pub(super) turn_times: Vec<f32>,
    pub(super) marks: Vec<(u32, Vertex, Mark)>,
    pub(super) turns: Vec<Turn>,
    pub(super) vias: Vec<ViaStep>,
    pub(super) closures: Vec<LineClosure>,
    pub(super) changes: Vec<LineChange>,
    pub(super) signs: Vec<Sign>,
    pub(super) obstacles: Vec<Segment>,
}

#[derive(Clone, Debug)]
pub(super) struct DraftLine {
    pub(super) points: Range<u32>,
    pub(super) name: u32,
    pub(super) class: Class,
    pub(super) detail: Detail,
}

/// What a profile meets at a vertex.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Mark {
    Barrier,
    Gate,
    Toll,
    Hours {
        condition: u32,
        is_open: bool,
    },
    /// The number of a name. It is for all profiles.
    Exit(u32),
    Delay {
        time: f32,
        hazard: f32,
    },
}

impl Draft {
    pub(super) fn new(space: Space) -> Self {
        let (points, ids, lines, profiles, uses, turn_times, marks, turns, vias, closures) =
            Default::default();
        let (changes, signs, obstacles) = Default::default();
        let names = [(String::new(), 0)].into_iter().collect();
        Self {
            space,
            points,
            ids,
            lines,
            names,
            profiles,
            uses,
            turn_times,
            marks,
            turns,
            vias,
            closures,
            changes,
            signs,
            obstacles,
        }
    }

    /// Adds a line that has been checked, and gives its number.
    pub(super) fn push(
        &mut self,
        vertices: impl Iterator<Item = Vertex> + Clone,
        street: &Street,
    ) -> u32 {
        let (line, first) = (self.lines.len(), self.points.len() as u32);
        self.points.extend(vertices.clone().map(|vertex| vertex.point));
        self.ids.extend(vertices.map(|vertex| vertex.id));
        for &(profile, speeds) in street.speeds.iter().filter(|entry| entry.1 != [0.0; 2]) {
            self.set_use(profile, line, (speeds, street.usage(profile)));
        }
        for &(profile, direction, ref condition, speed, usage) in &street.changes {
            let index = self.profile_index(profile);
            if self.uses[index as usize].len() <= line {
                self.set_use(profile, line, ([0.0; 2], street.usage(profile)));
            }
            let condition = self.name(condition);
            let case = LineClosure { profile: index, line: line as u32, direction, condition };
            self.changes.push(LineChange { case, speed, usage });
        }
        for &(direction, ref sign) in &street.signs {
            let [exit, towards, roads] =
                [&sign.exit, &sign.towards, &sign.roads].map(|words| self.name(words));
            self.signs.push(Sign { line: line as u32, direction, exit, towards, roads });
        }
        for (profile, directions, condition) in &street.closures {
            let (profile, condition) = (self.profile_index(*profile), self.name(condition));
            let closed = (0..2).filter(|&direction| directions[direction as usize]);
            let line = line as u32;
            self.closures.extend(closed.map(|direction| LineClosure {
                profile,
                line,
                direction,
                condition,
            }));
        }
        let name = self.name(&street.name);
        let points = first..self.points.len() as u32;
        self.lines.push(DraftLine { points, name, class: street.class, detail: street.detail });
        line as u32
    }

    fn set_use(&mut self, profile: Profile, line: usize, own: ([f32; 2], Usage)) {
        let profile = self.profile_index(profile) as usize;
        self.uses[profile].resize(line, Default::default());
        self.uses[profile].push(own);
    }

    pub(super) fn name(&mut self, words: &str) -> u32 {
        self.names.get(words).copied().unwrap_or_else(|| {
            let name = self.names.len() as u32;
            self.names.insert(words.to_owned(), name);
            name
        })
    }

    /// Adds a restriction that comes from the first side and leaves junctions by the others.
    pub(super) fn push_via(&mut self, profile: u32, required: u32, sides: &[u32]) {
        let rule = self.vias.len() as u32;
        self.vias.extend(sides.iter().map(|&side| ViaStep {
            rule,
            profile,
            required,
            side,
            condition: 0,
        }));
    }

    pub(super) fn mark(&mut self, profile: Profile, at: Vertex, mark: Mark) {
        let profile = self.profile_index(profile);
        self.marks.push((profile, at, mark));
    }

    pub(super) fn vertex(&self, at: u32) -> Vertex {
        Vertex::new(self.ids[at as usize], self.points[at as usize])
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

    pub(super) fn profile_index(&mut self, profile: Profile) -> u32 {
        self.profiles.iter().position(|&known| known == profile).unwrap_or_else(|| {
            self.profiles.push(profile);
            self.uses.push(Vec::new());
            self.turn_times.push(0.0);
            self.profiles.len() - 1
        }) as u32
    }
}
