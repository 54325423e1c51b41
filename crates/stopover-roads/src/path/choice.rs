//! What a traveller must be told at a junction, going by its shape.

use super::step::{Maneuver, Side, Turn};
use crate::Class;

// These are degrees.
const STRAIGHT: f64 = 25.0;
const SLIGHT: f64 = 55.0;
const SHARP: f64 = 125.0;
/// The way on needs no word if every other turns this much more: where it is straight, where it
/// bends, and where the other is a lesser way.
const PLAINLY_ON: [f64; 3] = [20.0, 35.0, 2.0];
/// A word tells a way from another if it fits it better by this much.
const CLEARLY: f64 = 10.0;
/// No word is used for a way that it misses by more.
const STRETCHED: f64 = 65.0;

/// What each word for a turn to the right means.
const MEANINGS: [f64; 3] = [40.0, 90.0, 145.0];

/// A way out of a junction, or the one into it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Way {
    /// The degrees by which it turns to the right.
    pub(super) angle: f64,
    /// The number of its name, if it has one.
    pub(super) name: Option<u32>,
    pub(super) class: Class,
    pub(super) is_ramp: bool,
    /// Whether fewer may use it than the route's own ways, as with a driveway.
    pub(super) is_stricter: bool,
}

/// What tells the way that is taken from the others.
#[derive(Clone, Copy, Debug)]
pub(super) struct Choice {
    pub(super) turn: Turn,
    pub(super) maneuver: Option<Maneuver>,
    pub(super) side: Option<Side>,
    /// Whether a traveller could go wrong without it.
    pub(super) is_needed: bool,
}

/// The word for so many degrees to the right. No bend is a U-turn, however sharp.
pub(super) fn turn(angle: f64) -> Turn {
    let sided = |left, right| if angle < 0.0 { left } else { right };
    match angle.abs() {
        ..STRAIGHT => Turn::Straight,
        ..SLIGHT => sided(Turn::SlightLeft, Turn::SlightRight),
        ..SHARP => sided(Turn::Left, Turn::Right),
        _ => sided(Turn::SharpLeft, Turn::SharpRight),
    }
}

/// What to say to someone who comes `by` one way and must have `taken` another, among `others`.
pub(super) fn choice(by: Way, taken: Way, others: &[Way]) -> Choice {
    let (angle, is_straight) = (taken.angle, taken.angle.abs() < STRAIGHT);
    let maneuver = match (by.is_ramp, taken.is_ramp) {
        (false, true) if others.is_empty() => None,
        (false, true) if by.class == Class::Motorway => Some(Maneuver::Exit),
        (false, true) if taken.class == Class::Motorway => Some(Maneuver::Ramp),
        (true, false) if taken.class == Class::Motorway && angle.abs() < SLIGHT => {
            Some(Maneuver::Merge)
        }
        _ => None,
    };
    let is_lesser = |other: &Way| {
        let stays = taken.name.is_some() && taken.name == by.name && taken.class == by.class;
        other.is_stricter
            || other.is_ramp && !taken.is_ramp
            || other.class > taken.class && (stays || other.class >= Class::Service)
    };
    let is_rival = |other: &&Way| {
        let margin = PLAINLY_ON[if is_lesser(other) { 2 } else { usize::from(!is_straight) }];
        other.angle.abs() < angle.abs() + margin
            || angle.abs() >= SLIGHT && !is_lesser(other)
            || maneuver == Some(Maneuver::Exit) && other.angle.abs() < SLIGHT
    };
    // The lines across a square are not there to be seen, but any turn on it needs a word.
    let seen = || others.iter().filter(|other| other.class != Class::Crossing);
    let is_in_the_open = seen().count() < others.len() && !is_straight;
    let has_rival = seen().any(|other| is_rival(&other));
    let is_needed = has_rival || is_in_the_open || maneuver.is_some();
    if is_straight && !has_rival {
        return Choice { turn: Turn::Straight, maneuver, side: None, is_needed };
    }

    let fits = |meaning: f64| {
        seen().all(|other| (other.angle - meaning).abs() > (angle - meaning).abs() + CLEARLY)
    };
    let side_among = |ways: &mut dyn Iterator<Item = &Way>| {
        let sides = ways.map(|other| if angle < other.angle { Side::Left } else { Side::Right });
        sides.reduce(|a, b| if a == b { a } else { Side::Middle })
    };
    if is_straight {
        let side = side_among(&mut seen().filter(|it| is_rival(it) || it.angle.abs() < STRAIGHT));
        let meaning = match side {
            Some(Side::Left) => -MEANINGS[0],
            Some(Side::Right) => MEANINGS[0],
            _ => 0.0,
        };
        let is_misleading = !fits(meaning) && fits(0.0) && maneuver != Some(Maneuver::Exit);
        let turn = turn(if is_misleading { 0.0 } else { meaning });
        return Choice { turn, maneuver: maneuver.or(Some(Maneuver::Fork)), side, is_needed };
    }
    let mut meanings = MEANINGS.map(|meaning| meaning.copysign(angle));
    let miss =
        |meaning: f64| if turn(meaning) == turn(angle) { 0.0 } else { (meaning - angle).abs() };
    meanings.sort_by(|a, b| miss(*a).total_cmp(&miss(*b)));
    let telling = meanings.into_iter().find(|&it| miss(it) <= STRETCHED && fits(it));
    let is_alike =
        |other: &&Way| (other.angle - meanings[0]).abs() <= (angle - meanings[0]).abs() + CLEARLY;
    let side = side_among(&mut seen().filter(is_alike)).filter(|_| telling.is_none());
    Choice { turn: turn(telling.unwrap_or(angle)), maneuver, side, is_needed }
}
