//! Directions: a path's stretches, merged into the steps that a person would see.

use std::ops::RangeInclusive;

use stopover_geo::Point;

use super::beside::streets_beside;
use super::stretch::{Mode, Stretch};
use crate::geometry::Frame;
use crate::{Class, Feature, Streets};

// These are metres, and scale with a plane's unit.

/// A turn is judged between the points this far before and after it.
const SIGHT: f64 = 12.0;
/// A shorter step, such as a jog at a crossing, is a part of the turn after it.
const JOG: f64 = 15.0;
/// A shorter nameless bit, on which one goes straight on, belongs to the step before it.
const GAP: f64 = 40.0;
/// A shorter push between two rides, such as over a kerb, needs no word.
const KERB: f64 = 10.0;
/// A shorter bridge is not seen as one.
const BRIDGE: f64 = 20.0;

// These are degrees.
const STRAIGHT: f64 = 25.0;
const SLIGHT: f64 = 55.0;
const SHARP: f64 = 125.0;
const TURNING_ROUND: f64 = 165.0;
/// A road that bends at a junction needs no word if every other way turns this much more.
const PLAINLY_ON: f64 = 35.0;

/// What to do at the beginning of a [`Step`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Turn {
    /// Set out.
    Depart,
    Straight,
    SlightLeft,
    Left,
    SharpLeft,
    SlightRight,
    Right,
    SharpRight,
    UTurn,
    /// Enter a roundabout, and leave it at [`Step::exit`].
    Roundabout,
}

/// One instruction, and the part of a [`Path`](crate::Path) that it covers.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Step {
    /// What to do at its beginning.
    pub turn: Turn,
    /// At a roundabout, the exit to take, counted from 1. `None` if the path ends on it.
    pub exit: Option<u32>,
    /// The name of the street that it follows.
    pub street: Option<String>,
    /// If it follows a nameless path, the streets that the path runs beside, in order.
    #[cfg_attr(feature = "serde", serde(default))]
    pub beside: Vec<String>,
    /// Whether it leads over a bridge.
    #[cfg_attr(feature = "serde", serde(default))]
    pub crosses_bridge: bool,
    /// The class of that street, unless it leaves the streets.
    pub class: Option<Class>,
    /// How it is covered.
    pub mode: Mode,
    /// In metres or planar units.
    pub length: f64,
    /// In seconds.
    pub duration: f64,
    /// Its part of the path's points. The next step begins at the last of them.
    pub points: RangeInclusive<usize>,
}

impl Step {
    fn absorb(&mut self, next: &Self) {
        self.length += next.length;
        self.duration += next.duration;
        self.points = *self.points.start()..=*next.points.end();
    }
}

struct Course<'a> {
    streets: &'a Streets,
    points: &'a [Point],
    metre: f64,
}

pub(crate) fn steps(
    streets: &Streets,
    points: &[Point],
    stretches: &[Stretch],
    metre: f64,
) -> Vec<Step> {
    if points.len() < 2 {
        return Vec::new();
    }
    let course = Course { streets, points, metre };
    let mut steps = course.at_each_choice(stretches);
    course.ride_over_kerbs(&mut steps);
    let mut steps = course.join_alike(course.drop_jogs(steps));
    if let Some(first) = steps.first_mut().filter(|first| first.turn != Turn::Roundabout) {
        first.turn = Turn::Depart;
    }
    if let Some(last) = steps.last_mut() {
        last.points = *last.points.start()..=points.len() - 1;
    }
    steps.iter_mut().for_each(|step| course.add_landmarks(step, stretches));
    steps
}

impl Course<'_> {
    /// A step wherever the mode or the name changes, or a traveller could go wrong.
    fn at_each_choice(&self, stretches: &[Stretch]) -> Vec<Step> {
        let (mut steps, mut first, mut exits) = (Vec::<Step>::new(), 0, None::<u32>);
        for stretch in stretches {
            let mut next = self.step(first, stretch);
            let (angle, was_circling) = (self.angle(first, first), exits.is_some());
            first = stretch.last;
            let Some(step) =
                steps.last_mut().filter(|step| step.mode == next.mode || next.length == 0.0)
            else {
                exits = stretch.is_roundabout.then_some(0);
                steps.push(next);
                continue;
            };
            match (exits, stretch.is_roundabout) {
                (Some(passed), true) => exits = Some(passed + u32::from(self.passes_exit(stretch))),
                (Some(passed), false) => {
                    (step.exit, step.street, step.class) =
                        (Some(passed + 1), next.street.take(), next.class);
                    exits = None;
                }
                (None, true) => exits = Some(0),
                (None, false) => {}
            }
            let may_go_wrong = stretch.other_way.is_some_and(|other| {
                angle.abs() >= STRAIGHT
                    && (angle.abs() >= SLIGHT
                        || f64::from(other.least_turn) < angle.abs() + PLAINLY_ON)
            });
            let is_new = stretch.is_roundabout
                || step.street != next.street
                || next.mode != Mode::Door && angle.abs() >= TURNING_ROUND
                || may_go_wrong;
            if is_new && !was_circling && next.length > 0.0 {
                steps.push(next)
            } else {
                step.absorb(&next)
            }
        }
        steps
    }

    /// Whether a road leaves a roundabout where `stretch` begins. Paths count on a ring of paths.
    fn passes_exit(&self, stretch: &Stretch) -> bool {
        let is_path = |line: u32| {
            (line as usize) < self.streets.len()
                && self.streets.line(line as usize).class() >= Class::Path
        };
        stretch
            .other_way
            .is_some_and(|other| !is_path(other.main_line) || stretch.line.is_some_and(is_path))
    }

    fn ride_over_kerbs(&self, steps: &mut [Step]) {
        for at in 2..steps.len() {
            if let [before, step, after] = &mut steps[at - 2..=at]
                && [before.mode, step.mode, after.mode] == [Mode::Usual, Mode::Pushing, Mode::Usual]
                && step.length < KERB * self.metre
            {
                step.mode = Mode::Usual;
            }
        }
    }

    fn add_landmarks(&self, step: &mut Step, stretches: &[Stretch]) {
        if step.street.is_none() && step.class == Some(Class::Path) {
            let points = self.points.get(step.points.clone()).unwrap_or_default();
            step.beside = streets_beside(self.streets, points, self.metre);
        }
        let own = &stretches[stretches.partition_point(|at| at.last <= *step.points.start())..];
        let own = own.iter().take_while(|at| at.last <= *step.points.end());
        let is_bridge = |line| self.streets.detail(line).has(Feature::Bridge);
        let bridged: f64 =
            own.filter(|at| at.line.is_some_and(is_bridge)).map(|at| at.length).sum();
        step.crosses_bridge = bridged >= BRIDGE * self.metre;
    }

    fn step(&self, first: usize, stretch: &Stretch) -> Step {
        let line = stretch.line.map(|line| line as usize).filter(|&line| line < self.streets.len());
        let line = line.map(|line| self.streets.line(line));
        Step {
            turn: if stretch.is_roundabout {
                Turn::Roundabout
            } else {
                turn(self.angle(first, first))
            },
            exit: None,
            street: line.and_then(|line| line.name()).map(str::to_owned),
            beside: Vec::new(),
            crosses_bridge: false,
            class: line.map(|line| line.class()),
            mode: stretch.mode,
            length: stretch.length,
            duration: stretch.duration,
            points: first..=stretch.last,
        }
    }

    /// Makes each jog a part of the step after it, or at the end of a mode, of the one before.
    fn drop_jogs(&self, steps: Vec<Step>) -> Vec<Step> {
        let is_jog = |step: &Step| step.length < JOG * self.metre && step.turn != Turn::Roundabout;
        // Less than a pace is no step at all, whatever its mode.
        let is_nothing = |step: &Step| step.length < self.metre;
        let mut kept = Vec::<Step>::new();
        let mut steps = steps.into_iter().peekable();
        while let Some(step) = steps.next() {
            let takes =
                |other: &Step| is_jog(&step) && other.mode == step.mode || is_nothing(&step);
            match (kept.last_mut(), steps.peek_mut()) {
                (_, Some(next)) if takes(next) => {
                    let first = *step.points.start();
                    if next.turn != Turn::Roundabout {
                        next.turn = turn(self.angle(first, *next.points.start()));
                    }
                    next.length += step.length;
                    next.duration += step.duration;
                    next.points = first..=*next.points.end();
                }
                (Some(last), _) if takes(last) => last.absorb(&step),
                _ => kept.push(step),
            }
        }
        kept
    }

    /// Joins each step that only goes straight on to the one before.
    fn join_alike(&self, steps: Vec<Step>) -> Vec<Step> {
        let mut kept = Vec::<Step>::new();
        for step in steps {
            let is_gap = step.street.is_none() && step.length < GAP * self.metre;
            let goes_on = |last: &&mut Step| {
                step.turn == Turn::Straight
                    && last.mode == step.mode
                    && (is_gap || last.street == step.street)
            };
            match kept.last_mut().filter(goes_on) {
                Some(last) => last.absorb(&step),
                None => kept.push(step),
            }
        }
        kept
    }

    /// The degrees to the right between the way up to one point and the way on from another.
    fn angle(&self, arrival: usize, departure: usize) -> f64 {
        let behind = self.sight(arrival, (0..arrival).rev());
        let ahead = self.sight(departure, departure + 1..self.points.len());
        let Some(([back_x, back_y], [x, y])) = behind.zip(ahead) else { return 0.0 };
        (back_x * y - back_y * x).atan2(-back_x * x - back_y * y).to_degrees()
    }

    /// Where one is, as seen from a point, after going a little way through `others`.
    fn sight(&self, from: usize, others: impl Iterator<Item = usize>) -> Option<[f64; 2]> {
        let frame = Frame::new(self.streets.space(), *self.points.get(from)?);
        let (mut at, mut left) = (None::<[f64; 2]>, SIGHT * self.metre);
        for other in others {
            let ([x, y], [to_x, to_y]) =
                (at.unwrap_or_default(), frame.project(*self.points.get(other)?));
            let length = (to_x - x).hypot(to_y - y);
            let share = (left / length).min(1.0);
            (at, left) = (Some([x + share * (to_x - x), y + share * (to_y - y)]), left - length);
            if left <= 0.0 {
                break;
            }
        }
        at
    }
}

fn turn(angle: f64) -> Turn {
    let sided = |left, right| if angle < 0.0 { left } else { right };
    match angle.abs() {
        ..STRAIGHT => Turn::Straight,
        ..SLIGHT => sided(Turn::SlightLeft, Turn::SlightRight),
        ..SHARP => sided(Turn::Left, Turn::Right),
        ..TURNING_ROUND => sided(Turn::SharpLeft, Turn::SharpRight),
        _ => Turn::UTurn,
    }
}
