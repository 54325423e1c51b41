//! Answers that take several searches: step 8 of [`crate::proof`].
//!
//! Each search is for one route, over a problem's own candidates or
//! over regions. They share the solver's time and work.

mod best;
mod counted;
mod explain;
mod optional;
mod others;
mod searches;

use std::time::Duration;

pub(crate) use self::searches::rank;
use self::searches::{Run, Searches};
use crate::problem::outline::Outline;
use crate::settings::Settings;
use crate::{Error, Solution};

pub(crate) fn takes_one_search(outline: &Outline) -> bool {
    !outline.is_timed()
        && outline.optional.is_empty()
        && outline.counts.is_empty()
        && (outline.choices, outline.frontier) == (0, 0)
}

/// All that `outline` asks for, and the time that the solver ran.
pub(crate) fn solve(
    settings: &Settings,
    outline: &Outline,
    run: &mut Run<'_>,
) -> Result<(Solution, Duration), Error> {
    if takes_one_search(outline) {
        return run(settings, outline);
    }
    let mut searches = Searches::new(settings, run);
    let mut single = outline.clone();
    (single.choices, single.frontier) = (0, 0);
    let mut solution = if outline.is_probe {
        best::any(&mut searches, &single)?
    } else {
        best::solve(&mut searches, &single)?
    };
    searches.are_spare = true;
    match &solution.result {
        _ if outline.is_probe => {}
        Ok(route) if outline.choices > 0 || outline.frontier > 0 => {
            let within = searches::under(&single, solution.limit);
            let counts = (outline.choices, outline.frontier);
            let mut others = others::find(&mut searches, &within, route, counts)?;
            others.proved &= solution.proved;
            solution.others = Some(others);
        }
        Err(_) if solution.proved => {
            let mut required = searches::under(&single, solution.limit);
            required.variant.absent = outline.optional_stops();
            solution.result = Err(explain::why(&mut searches, &required)?);
        }
        _ => {}
    }
    Ok((Solution { work: searches.work, ..solution }, searches.solving))
}
