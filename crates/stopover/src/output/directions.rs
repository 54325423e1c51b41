//! A route's directions, for a terminal.

use super::caption::{self, Halt};
use crate::Answer;
use crate::terms::terminal::printable;
use crate::terms::units::Units;

/// Each leg's steps under a heading; nothing if the answer has none.
pub(super) fn text(answer: &Answer, units: Units) -> String {
    let mut text = String::new();
    for (leg, halt) in caption::halts(answer) {
        let Some(steps) = &leg.steps else { continue };
        let to = if let Halt::Fetch(_) = halt { "Back to" } else { "To" };
        text += &format!("\n{to} {} ({})\n", printable(&halt.name()), caption::leg(units, leg));
        for step in steps {
            text += &format!("{:>9}  {}\n", units.length(step.length), printable(&step.text));
        }
    }
    text
}
