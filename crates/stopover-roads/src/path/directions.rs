//! Directions: a path's stretches, merged into the steps that a person would see.

use super::beside::streets_beside;
use super::choice::turn;
use super::course::Course;
use super::route::Path;
use super::step::{Maneuver, Step, Turn};
use super::stretch::{Mode, Stretch};
use crate::{Class, Feature, Streets};

// These are metres, and scale with a plane's unit.

/// A shorter step is dropped, unless a traveller must choose at both of its ends.
const JOG: f64 = 15.0;
/// A shorter nameless bit, on which one goes straight on, belongs to the step before it.
const GAP: f64 = 40.0;
/// A shorter push between two rides, such as over a kerb, needs no word.
const KERB: f64 = 10.0;
/// A shorter bridge is not seen as one.
const BRIDGE: f64 = 20.0;

/// A step, and whether a traveller could go wrong without it.
type Draft = (Step, bool);

impl Path {
    /// Directions for following it, with the names that `streets` have. Those must be the streets
    /// that its network was derived from. A path that goes nowhere has no steps.
    pub fn steps(&self, streets: &Streets) -> Vec<Step> {
        steps(streets, self)
    }
}

fn steps(streets: &Streets, path: &Path) -> Vec<Step> {
    if path.points.len() < 2 {
        return Vec::new();
    }
    let course = Course { streets, path };
    let mut drafts = at_each_choice(&course);
    ride_over_kerbs(&mut drafts, path.metre);
    let mut steps = join_alike(drop_jogs(&course, drafts), path.metre);
    if let Some(first) = steps.first_mut().filter(|first| first.turn != Turn::Roundabout) {
        (first.turn, first.maneuver, first.side) = (Turn::Depart, None, None);
    }
    if let Some(last) = steps.last_mut() {
        last.points = *last.points.start()..=path.points.len() - 1;
    }
    steps.iter_mut().for_each(|step| add_landmarks(&course, step));
    steps
}

/// A step wherever the mode or the name changes, or a traveller could go wrong.
fn at_each_choice(course: &Course<'_>) -> Vec<Draft> {
    let (mut drafts, mut exits) = (Vec::<Draft>::new(), None::<u32>);
    let mut before = None::<&Stretch>;
    for stretch in &course.path.stretches {
        let (mut next, is_needed) = draft(course, before.replace(stretch), stretch);
        let was_circling = exits.is_some();
        let Some((step, _)) =
            drafts.last_mut().filter(|(step, _)| step.mode == next.mode || next.length == 0.0)
        else {
            exits = stretch.is_roundabout.then_some(0);
            drafts.push((next, is_needed));
            continue;
        };
        match (exits, stretch.is_roundabout) {
            (Some(passed), true) => {
                exits = Some(passed + u32::from(course.passes_exit(*next.points.start(), stretch)))
            }
            (Some(passed), false) => {
                (step.exit, step.street, step.class) =
                    (Some(passed + 1), next.street.take(), next.class);
                exits = None;
            }
            (None, true) => exits = Some(0),
            (None, false) => {}
        }
        if (is_needed || step.street != next.street) && !was_circling && next.length > 0.0 {
            drafts.push((next, is_needed))
        } else {
            step.absorb(&next)
        }
    }
    drafts
}

fn draft(course: &Course<'_>, before: Option<&Stretch>, stretch: &Stretch) -> Draft {
    let (first, line) = (before.map_or(0, |before| before.last), course.line(stretch.line));
    let fixed = stretch.is_roundabout.then_some(Turn::Roundabout);
    let fixed = fixed.or(stretch.turns_round.then_some(Turn::UTurn));
    let choice = before.filter(|_| fixed.is_none()).and_then(|it| course.choice(it, stretch));
    let step = Step {
        turn: fixed
            .or(choice.map(|it| it.turn))
            .unwrap_or_else(|| turn(course.angle(first, first))),
        maneuver: choice.and_then(|choice| choice.maneuver),
        side: choice.and_then(|choice| choice.side),
        bearing: 0.0,
        exit_number: None,
        towards: Vec::new(),
        roads: Vec::new(),
        exit: None,
        street: line.and_then(|line| line.name()).map(str::to_owned),
        beside: Vec::new(),
        crosses_bridge: false,
        class: line.map(|line| line.class()),
        mode: stretch.mode,
        length: stretch.length,
        duration: stretch.duration,
        points: first..=stretch.last,
    };
    (step, fixed.is_some() || choice.is_some_and(|choice| choice.is_needed))
}

fn ride_over_kerbs(drafts: &mut [Draft], metre: f64) {
    for at in 2..drafts.len() {
        if let [(before, _), (step, _), (after, _)] = &mut drafts[at - 2..=at]
            && [before.mode, step.mode, after.mode] == [Mode::Usual, Mode::Pushing, Mode::Usual]
            && step.length < KERB * metre
        {
            step.mode = Mode::Usual;
        }
    }
}

/// Makes each jog one with the step after it, or else a part of the one before.
fn drop_jogs(course: &Course<'_>, drafts: Vec<Draft>) -> Vec<Draft> {
    let (metre, mut kept) = (course.path.metre, Vec::<Draft>::new());
    let mut drafts = drafts.into_iter().peekable();
    while let Some((step, is_needed)) = drafts.next() {
        // Less than a pace is no step at all, whatever its mode.
        let takes = |other: &Step| {
            step.turn != Turn::Roundabout
                && step.length < if other.mode == step.mode { JOG * metre } else { metre }
        };
        let is_at_an_end = (kept.is_empty() || drafts.peek().is_none()) && step.length < metre;
        let is_needed = is_needed && !is_at_an_end;
        match (kept.last_mut(), drafts.peek_mut()) {
            (None, Some((next, _))) if is_at_an_end => {
                next.length += step.length;
                next.duration += step.duration;
                next.points = *step.points.start()..=*next.points.end();
            }
            (_, Some((next, goes_wrong @ false))) if takes(next) => {
                let first = *step.points.start();
                (next.turn, next.maneuver, next.side) = match is_needed {
                    true => (step.turn, step.maneuver, step.side),
                    false => (turn(course.angle(first, *next.points.start())), None, None),
                };
                next.length += step.length;
                next.duration += step.duration;
                (next.points, *goes_wrong) = (first..=*next.points.end(), is_needed);
            }
            (Some((last, _)), _) if !is_needed && takes(last) => last.absorb(&step),
            _ => kept.push((step, is_needed)),
        }
    }
    kept
}

/// Joins each step at which there is nothing to choose to the one before, unless it has news.
fn join_alike(drafts: Vec<Draft>, metre: f64) -> Vec<Step> {
    let mut kept = Vec::<Step>::new();
    for (mut step, is_needed) in drafts {
        let is_path = |step: &Step| step.class >= Some(Class::Path);
        match kept.last_mut().filter(|last| !is_needed && last.mode == step.mode) {
            Some(last) if last.street == step.street => last.absorb(&step),
            Some(last)
                if step.street.is_none()
                    && (step.length < GAP * metre || is_path(last) == is_path(&step)) =>
            {
                last.absorb(&step)
            }
            last => {
                step.maneuver = step
                    .maneuver
                    .or(last.filter(|_| step.side.is_none()).map(|_| Maneuver::Continue));
                kept.push(step);
            }
        }
    }
    kept
}

fn add_landmarks(course: &Course<'_>, step: &mut Step) {
    let (Course { streets, path }, [first, last]) =
        (course, [*step.points.start(), *step.points.end()]);
    if step.street.is_none() && step.class == Some(Class::Path) {
        let points = path.points.get(first..=last).unwrap_or_default();
        step.beside = streets_beside(streets, points, path.metre);
    }
    let own = &path.stretches[path.stretches.partition_point(|at| at.last <= first)..];
    let own = &own[..own.partition_point(|at| at.last <= last)];
    let is_bridge = |line| streets.detail(line).has(Feature::Bridge);
    let bridged: f64 =
        own.iter().filter(|at| at.line.is_some_and(is_bridge)).map(|at| at.length).sum();
    step.crosses_bridge = bridged >= BRIDGE * path.metre;
    step.bearing = course.bearing(first);
    if step.turn != Turn::Depart && step.mode == Mode::Usual {
        course.read_signs(step, own);
    }
}
