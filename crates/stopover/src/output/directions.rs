//! A route's directions, for a terminal.

use super::caption;
use crate::Answer;
use crate::terms::terminal::printable;
use crate::terms::units::Units;

/// Each leg's steps under a heading; nothing if the answer has none.
pub(super) fn text(answer: &Answer, units: Units) -> String {
    let stops =
        (1..).zip(&answer.stops).map(|(number, stop)| format!("{number}. {}", stop.place.label()));
    let mut text = String::new();
    for (leg, goal) in answer.legs.iter().zip(stops.chain([caption::end(&answer.to)])) {
        let Some(steps) = &leg.steps else { continue };
        text += &format!(
            "\nTo {} ({})\n",
            printable(&goal),
            caption::figures(units, leg.length, leg.duration)
        );
        for step in steps {
            text += &format!("{:>9}  {}\n", units.length(step.length), printable(&step.text));
        }
    }
    text
}
