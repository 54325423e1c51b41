//! Random towns with every kind of rule, and a plain Dijkstra over their own description.
//!
//! A road is a straight row of four unit steps between two corners of a grid.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap, HashSet};
use std::time::Duration;

use fastrand::Rng;
use stopover_roads::*;

const CAR: Profile = Profile::CAR;

pub(crate) type Cell = (i32, i32);

pub(crate) fn point((x, y): Cell) -> Point {
    Point::new(f64::from(x), f64::from(y))
}

struct Road {
    cells: [Cell; 5],
    /// The seconds of a step in each direction; 0 if it is closed.
    paces: [u64; 2],
    level: u8,
    discomfort: u64,
    is_toll: bool,
    is_pushed: bool,
    is_fast: bool,
    /// When each direction is closed: never, `now` or `later`.
    closures: [&'static str; 2],
    /// Its paces in the streets, if `paces` are only those of `now`.
    usual_paces: Option<[u64; 2]>,
}

/// A road in one direction.
type Way = (usize, usize);

#[derive(Default)]
pub(crate) struct Town {
    roads: Vec<Road>,
    /// The laxest level of access at each corner.
    corners: BTreeMap<Cell, u8>,
    forbidden: Vec<(Vec<Way>, &'static str)>,
    required: Vec<(Vec<Way>, &'static str)>,
    /// Seconds of delay and of hazard.
    delays: BTreeMap<Cell, [u64; 2]>,
    turn: u64,
    avoids_tolls: bool,
    /// How many times as fast the traveller is.
    speed: u64,
}

impl Town {
    /// Each level's streets hang together both ways, so that the network has no level to adjust.
    pub(crate) fn new(rng: &mut Rng) -> (Self, Network) {
        let mut town = Self { corners: [((0, 0), 0)].into(), ..Self::default() };
        let (size, strict) = (rng.i32(3..6), [0, 2, 4][rng.usize(..3)]);
        for _ in 0..6 * size * size {
            let (&from, &level) = town.corners.iter().nth(rng.usize(..town.corners.len())).unwrap();
            let (dx, dy) = [(1, 0), (0, 1), (-1, 0), (0, -1)][rng.usize(..4)];
            let cells = [0, 1, 2, 3, 4].map(|k| (from.0 + k * dx, from.1 + k * dy));
            let is_inside = [cells[4].0, cells[4].1].iter().all(|c| (0..4 * size).contains(c));
            if !is_inside || town.roads.iter().any(|road| road.cells[2] == cells[2]) {
                continue;
            }
            let known = town.corners.get(&cells[4]).copied();
            let stricter = u8::from(!town.roads.is_empty() && rng.u8(..12) < strict);
            let level = (level.max(known.unwrap_or(0)) + stricter).min(2);
            town.corners.entry(cells[4]).or_insert(level);
            let mut paces = [0; 2].map(|_| [2, 4, 16][rng.usize(..3)]);
            if known.is_some() && rng.u8(..3) == 0 {
                paces[rng.usize(..2)] = 0;
            }
            let [is_toll, is_pushed, is_fast] = [8, 8, 5].map(|odds| rng.u8(..odds) == 0);
            let discomfort = [1, 1, 3][rng.usize(..3)];
            let closures = [0; 2].map(|_| *["now", "later"].get(rng.usize(..30)).unwrap_or(&""));
            let usual_paces =
                (rng.u8(..8) == 0).then(|| paces.map(|it| it.min(1) * [2, 4, 16][rng.usize(..3)]));
            town.roads.push(Road {
                cells,
                paces,
                level,
                discomfort,
                is_toll,
                is_pushed,
                is_fast,
                closures,
                usual_paces,
            });
        }
        (town.turn, town.avoids_tolls, town.speed) =
            (3 * rng.u64(..2), rng.u8(..4) == 0, rng.u64(1..3));
        let network = town.build(rng);
        (town, network)
    }

    fn build(&mut self, rng: &mut Rng) -> Network {
        let mut builder = StreetsBuilder::new(Space::Plane);
        builder.turn_time(CAR, Duration::from_secs(self.turn));
        let add = |road: &Road| builder.add_street(&road.cells.map(point), &road.street()).unwrap();
        let lines: Vec<_> = self.roads.iter().map(add).collect();
        for &corner in self.corners.keys().filter(|_| rng.u8(..6) == 0) {
            self.delays.insert(corner, [4, 10]);
            builder.add_delay(CAR, point(corner), Duration::from_secs(4));
            builder.add_hazard(CAR, point(corner), Duration::from_secs(10));
        }
        for _ in 0..[0, 6, 25][rng.usize(..3)] {
            let mut run = vec![(rng.usize(..lines.len()), rng.usize(..2))];
            for _ in 0..rng.usize(1..4) {
                let exits = self.exits(self.head(run[run.len() - 1]));
                let fresh: Vec<_> =
                    exits.filter(|way| run.iter().all(|used| used.0 != way.0)).collect();
                run.extend(rng.choice(fresh));
            }
            let ids: Vec<_> = run.iter().map(|way| lines[way.0]).collect();
            let (&[from, ref via @ .., to], at) = (&ids[..], point(self.head(run[0]))) else {
                continue;
            };
            let is_required = rng.u8(..3) == 0;
            let when = *["now", "later"].get(rng.usize(..6)).unwrap_or(&"");
            builder
                .when(when, |builder| match (via, is_required) {
                    ([], false) => builder.forbid_turn(CAR, from, at, to),
                    ([], true) => builder.require_turn(CAR, from, at, to),
                    (_, false) => builder.forbid_path(CAR, from, via, to),
                    (_, true) => builder.require_path(CAR, from, via, to),
                })
                .unwrap();
            let list = if is_required { &mut self.required } else { &mut self.forbidden };
            list.push((run, when));
        }
        let network = Network::on(&Topology::with_leaves(&builder.finish(), rng.u16(..4)), CAR)
            .faster_by(self.speed as f64)
            .when(|when| when == "now");
        if self.avoids_tolls { network.avoiding(Avoid::Tolls) } else { network }
    }

    /// A cell on a road, and the way across that road.
    pub(crate) fn somewhere(&self, rng: &mut Rng) -> (Cell, [f64; 2]) {
        let cells = self.roads[rng.usize(..self.roads.len())].cells;
        (cells[rng.usize(..5)], [cells[1].1 - cells[0].1, cells[1].0 - cells[0].0].map(f64::from))
    }

    /// The least seconds between a street and a door: half of a turn, where there is one to save.
    pub(crate) fn pulling_in(&self, cell: Cell) -> f64 {
        let arms = self.ways().filter(|&way| self.cell(way, 0) == cell).count();
        if arms < 3 { 0.0 } else { self.turn as f64 / 2.0 }
    }

    fn cell(&self, (road, direction): Way, step: usize) -> Cell {
        self.roads[road].cells[[step, 4 - step][direction]]
    }

    fn head(&self, way: Way) -> Cell {
        self.cell(way, 4)
    }

    fn ways(&self) -> impl Iterator<Item = Way> {
        (0..self.roads.len()).flat_map(|road| [(road, 0), (road, 1)])
    }

    fn exits(&self, corner: Cell) -> impl Iterator<Item = Way> {
        self.ways().filter(move |&way| self.cell(way, 0) == corner && self.is_open(way))
    }

    fn is_open(&self, (road, direction): Way) -> bool {
        self.roads[road].paces[direction] > 0
    }

    /// The seconds that it takes to turn from the last of the ways `behind` into `next`.
    fn turn(&self, behind: &[Way], next: Way) -> Option<u64> {
        let Some(&last) = behind.last() else { return Some(0) };
        let (corner, run) = (self.head(last), [behind, &[next]].concat());
        if self.forbidden.iter().any(|(rule, when)| *when != "later" && run.ends_with(rule)) {
            return None;
        }
        let begun = (0..behind.len()).map(|skipped| &run[skipped..]);
        for (begun, when) in begun.flat_map(|begun| [(begun, ""), (begun, "now")]) {
            let rules = self.required.iter().filter(|rule| rule.1 == when).map(|rule| &rule.0);
            let rules = rules.filter(|rule| self.is_open(rule[0]));
            let (so_far, rules) = (&begun[..begun.len() - 1], rules.collect::<Vec<_>>());
            let is_bound =
                rules.iter().any(|rule| rule.len() > so_far.len() && rule.starts_with(so_far));
            if is_bound
                && !rules.iter().any(|rule| rule.starts_with(begun) || begun.starts_with(rule))
            {
                return None;
            }
        }
        let arms: Vec<_> = self.ways().filter(|&way| self.cell(way, 0) == corner).collect();
        if next.0 != last.0 {
            let is_straight = self.cell(last, 0).0 == self.head(next).0
                || self.cell(last, 0).1 == self.head(next).1;
            return Some(if is_straight || arms.len() < 3 { 0 } else { self.turn });
        }
        let mut rules = self.forbidden.iter().chain(&self.required);
        let has_rule = rules
            .any(|(rule, when)| when.is_empty() && rule.len() == 2 && self.head(rule[0]) == corner);
        let is_bend = !has_rule
            && arms.len() == 2
            && arms.iter().all(|way| !self.roads[way.0].paces.contains(&0));
        let road = &self.roads[last.0];
        let leads_on = |way: Way| way.0 != last.0 && self.roads[way.0].level <= road.level;
        let is_fast = self.exits(corner).any(|way| self.roads[way.0].is_fast);
        let is_barred = is_bend || is_fast && self.exits(corner).any(leads_on);
        (!is_barred).then_some(6 * self.turn)
    }

    /// The length or the seconds of the best route.
    pub(crate) fn cost(&self, from: Cell, to: Cell, weight: Weight) -> f64 {
        let timed = u64::from(weight != Weight::Distance);
        // A traveller is some steps along the last of the ways behind them, and may be climbing.
        let starts = self.ways().flat_map(|way| (0..4).map(move |step| (way, step)));
        let starts =
            starts.filter(|&(way, step)| self.is_open(way) && self.cell(way, step) == from);
        let climbs = |way: Way, step| {
            step == 0 && self.roads[way.0].level > self.corners[&self.cell(way, 0)]
        };
        let mut queue: BinaryHeap<_> =
            starts.map(|(way, step)| Reverse((0, vec![way], step, climbs(way, step)))).collect();
        let mut settled = HashSet::new();
        while let Some(Reverse((cost, behind, step, is_climbing))) = queue.pop() {
            let way = behind[behind.len() - 1];
            let (road, at) = (&self.roads[way.0], self.cell(way, step));
            if step == 4 && is_climbing && self.corners[&at] < road.level {
                continue;
            }
            // Costs are kept in halves of a second, so that they stay whole at twice the speed.
            if at == to {
                return cost as f64 / (1 + timed) as f64;
            }
            if road.is_toll && self.avoids_tolls
                || road.closures[way.1] == "now"
                || !settled.insert((behind.clone(), step, is_climbing))
            {
                continue;
            }
            if step < 4 {
                let [delay, hazard] =
                    self.delays.get(&self.cell(way, step + 1)).copied().unwrap_or_default();
                let halves = if road.is_pushed { 2 } else { 2 / self.speed };
                let more = match weight {
                    Weight::Distance => 1,
                    Weight::Time => halves * (road.paces[way.1] + delay),
                    _ => halves * (road.paces[way.1] * road.discomfort + delay + hazard),
                };
                queue.push(Reverse((cost + more, behind, step + 1, is_climbing)));
                continue;
            }
            for next in self.exits(at) {
                let Some(turn) = self.turn(&behind, next) else { continue };
                let run = [&behind[behind.len().saturating_sub(2)..], &[next]].concat();
                queue.push(Reverse((
                    cost + 2 * timed * turn,
                    run,
                    0,
                    is_climbing || climbs(next, 0),
                )));
            }
        }
        if from == to { 0.0 } else { f64::INFINITY }
    }
}

impl Road {
    fn street(&self) -> Street {
        let at_paces = |paces: [u64; 2]| {
            let [forward, backward] =
                paces.map(|pace| if pace == 0 { 0.0 } else { 1.0 / pace as f64 });
            let street = Street::closed(Class::Local).speed(CAR, forward, backward);
            let street = street.discomfort(CAR, self.discomfort as f64);
            if self.is_pushed { street.pushed(CAR) } else { street }
        };
        let access =
            [Access::Public, Access::Destination, Access::Private][usize::from(self.level)];
        let mut street = at_paces(self.usual_paces.unwrap_or(self.paces)).access(CAR, access);
        if self.usual_paces.is_some() {
            street = street.when(CAR, [true; 2], "now", &at_paces(self.paces));
            street =
                street.when(CAR, [true; 2], "later", &at_paces(self.paces.map(|it| it.min(1))));
        }
        street = if self.is_toll { street.feature(Feature::Toll) } else { street };
        for (direction, when) in self.closures.iter().enumerate().filter(|it| !it.1.is_empty()) {
            street = street.closed_when(CAR, [direction == 0, direction == 1], when);
        }
        if self.is_fast { street.no_u_turn(CAR) } else { street }
    }
}
