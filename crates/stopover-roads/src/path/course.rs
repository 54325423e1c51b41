//! A path as its traveller sees it: the ways ahead, the junctions and their signs.

use std::iter::successors;

use stopover_geo::Point;

use super::choice::{Choice, Way, choice, turn};
use super::route::Path;
use super::step::{Step, Turn};
use super::stretch::{Arm, Stretch};
use crate::geometry::Frame;
use crate::{Class, Feature, Line, Streets};

/// A way is judged by where it is after so many metres. They scale with a plane's unit.
const SIGHT: f64 = 12.0;
/// Ways that part by fewer degrees are told apart by where they are after so many metres.
const PARTING: [f64; 2] = [3.0, 80.0];

pub(super) struct Course<'a> {
    pub(super) streets: &'a Streets,
    pub(super) path: &'a Path,
}

impl<'a> Course<'a> {
    pub(super) fn line(&self, line: Option<u32>) -> Option<Line<'a>> {
        line.filter(|&it| (it as usize) < self.streets.len())
            .map(|it| self.streets.line(it as usize))
    }

    /// The ways that are not taken at a point of the path.
    fn arms(&self, at: usize) -> &'a [Arm] {
        let rest = &self.path.arms[self.path.arms.partition_point(|arm| arm.at < at)..];
        &rest[..rest.iter().take_while(|arm| arm.at == at).count()]
    }

    /// What to say where one stretch ends and the `next` begins, if that is at a junction.
    pub(super) fn choice(&self, before: &Stretch, next: &Stretch) -> Option<Choice> {
        let (at, arms) = (before.last, self.arms(before.last));
        if next.other_way.is_some() {
            let turn = turn(self.angle(at, at));
            return Some(Choice {
                turn,
                maneuver: None,
                side: None,
                is_needed: turn != Turn::Straight,
            });
        }
        if arms.is_empty() && !self.streets.detail(before.line?).has(Feature::Ramp) {
            return None;
        }
        let by = self.arm(before.line?, !before.is_forward, [at, at.checked_sub(1)?])?;
        let taken = self.arm(next.line?, next.is_forward, [at, at + 1])?;
        let back = self.heading(by, SIGHT)?;
        let way = |arm: Arm, angle: f64| {
            let line = self.streets.lines.get(arm.line as usize)?;
            Some(Way {
                angle,
                name: line.is_named().then_some(line.name),
                class: line.class(),
                is_ramp: self.streets.detail(arm.line).has(Feature::Ramp),
                is_stricter: arm.is_stricter,
            })
        };
        let exit = |arm: Arm| way(arm, between(back, self.heading(arm, SIGHT)?));
        let (own, second) = (exit(taken)?, |arm| self.points(arm).nth(1));
        let followed = [by, taken].map(second);
        let other = |&arm: &Arm| {
            // The edge of a square may be drawn over a path, and is then no other way.
            let mut other = exit(arm).filter(|_| !followed.contains(&second(arm)))?;
            if (other.angle - own.angle).abs() < PARTING[0] {
                let [own_far, far] = [taken, arm].map(|it| self.heading(it, PARTING[1]));
                let apart = between(own_far?.map(|axis| -axis), far?);
                other.angle = own.angle + (other.angle - own.angle).abs().max(0.01).copysign(apart);
            }
            Some(other)
        };
        Some(choice(way(by, 180.0)?, own, &arms.iter().filter_map(other).collect::<Vec<_>>()))
    }

    /// Whether a road leaves a roundabout where `stretch` begins. Paths count on a ring of paths.
    pub(super) fn passes_exit(&self, at: usize, stretch: &Stretch) -> bool {
        let is_path = |line| self.line(line).is_some_and(|line| line.class() >= Class::Path);
        let open = self.arms(at).iter().filter(|arm| !arm.is_stricter).map(|arm| arm.line);
        let mut lines = open.chain(stretch.other_way.map(|other| other.main_line));
        lines.any(|line| !is_path(Some(line)) || is_path(stretch.line))
    }

    /// Gives a step what the first signpost on its `stretches` says, and the number of its exit.
    pub(super) fn read_signs(&self, step: &mut Step, stretches: &[Stretch]) {
        let streets = self.streets;
        let is_ramp =
            |it: &Stretch| it.line.is_some_and(|it| streets.detail(it).has(Feature::Ramp));
        // A sign farther along a road is for another junction, but a ramp's may stand on any part of it.
        let ring = stretches.iter().take_while(|stretch| stretch.is_roundabout).count();
        let ramp = stretches[ring..].iter().take_while(|stretch| is_ramp(stretch)).count();
        let mut own = stretches[ring..].iter().take(ramp.max(1));
        let words = |name: u32| streets.name(name as usize).filter(|words| !words.is_empty());
        let list = |name| {
            let items = words(name).into_iter().flat_map(|words| words.split(';')).map(str::trim);
            items.filter(|item| !item.is_empty()).map(str::to_owned).collect()
        };
        let sign = own.find_map(|stretch| streets.sign(stretch.line?, stretch.is_forward));
        if let Some(sign) = sign {
            (step.towards, step.roads) = (list(sign.towards), list(sign.roads));
        }
        let at_junction = || {
            let line = stretches.first().filter(|_| ramp > 0)?.line?;
            let start = self.starts(line, *step.points.start()).next()?;
            streets.exit(*streets.junctions.get(start as usize)?)
        };
        step.exit_number =
            sign.and_then(|sign| words(sign.exit)).or_else(at_junction).map(str::to_owned);
    }

    /// The degrees to the right between the way up to one point and the way on from another.
    pub(super) fn angle(&self, arrival: usize, departure: usize) -> f64 {
        let behind =
            self.path.points.get(..=arrival).and_then(|it| self.sight(it.iter().rev(), SIGHT));
        behind.zip(self.ahead(departure)).map_or(0.0, |(back, ahead)| between(back, ahead))
    }

    /// The degrees clockwise from north at which the path goes on from a point.
    pub(super) fn bearing(&self, at: usize) -> f64 {
        self.ahead(at).map_or(0.0, |[x, y]| x.atan2(y).to_degrees().rem_euclid(360.0))
    }

    fn ahead(&self, at: usize) -> Option<[f64; 2]> {
        self.sight(self.path.points.get(at..)?.iter(), SIGHT)
    }

    /// The arm of a line along which the path goes from one of its points to another.
    fn arm(&self, line: u32, is_forward: bool, [at, next]: [usize; 2]) -> Option<Arm> {
        let mut all = self.starts(line, at).map(|start| Arm {
            at,
            line,
            start,
            is_forward,
            is_stricter: false,
        });
        // A line may come to one point twice.
        let leads_on = |&arm: &Arm| self.points(arm).nth(1) == self.path.points.get(next);
        all.clone().find(leads_on).or_else(|| all.find(|&arm| self.points(arm).nth(1).is_some()))
    }

    /// The positions among the streets' points at which a line meets a point of the path.
    fn starts(&self, line: u32, at: usize) -> impl Iterator<Item = u32> + Clone {
        let own =
            self.streets.lines.get(line as usize).map(|line| line.points()).unwrap_or_default();
        own.filter(move |&it| self.streets.points.get(it) == self.path.points.get(at))
            .map(|it| it as u32)
    }

    /// The points of an arm, to the end of its line.
    fn points(&self, arm: Arm) -> impl Iterator<Item = &'a Point> + use<'a> {
        let own =
            self.streets.lines.get(arm.line as usize).map(|line| line.points()).unwrap_or_default();
        let start = Some(arm.start).filter(|&start| own.contains(&(start as usize)));
        let start = start.or_else(|| self.starts(arm.line, arm.at).next()).map(|it| it as usize);
        let step = if arm.is_forward { 1 } else { -1 };
        let (points, all) =
            (&self.streets.points, successors(start, move |it| it.checked_add_signed(step)));
        all.take_while(move |it| own.contains(it)).filter_map(|it| points.get(it))
    }

    fn heading(&self, arm: Arm, metres: f64) -> Option<[f64; 2]> {
        self.sight(self.points(arm), metres)
    }

    /// Where one is, as seen from the first of some points, after so many metres through them.
    fn sight<'b>(
        &self,
        mut points: impl Iterator<Item = &'b Point>,
        metres: f64,
    ) -> Option<[f64; 2]> {
        let frame = Frame::new(self.streets.space(), *points.next()?);
        let (mut at, mut left) = (None::<[f64; 2]>, metres * self.path.metre);
        for &point in points {
            let ([x, y], [to_x, to_y]) = (at.unwrap_or_default(), frame.project(point));
            let length = ((to_x - x).powi(2) + (to_y - y).powi(2)).sqrt();
            let share = (left / length).min(1.0);
            (at, left) = (Some([x + share * (to_x - x), y + share * (to_y - y)]), left - length);
            if left <= 0.0 {
                break;
            }
        }
        at
    }
}

/// The degrees to the right that one turns in coming from one direction and leaving in another.
fn between([back_x, back_y]: [f64; 2], [x, y]: [f64; 2]) -> f64 {
    (back_x * y - back_y * x).atan2(-back_x * x - back_y * y).to_degrees()
}
