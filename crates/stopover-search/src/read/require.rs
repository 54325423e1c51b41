//! Wishes, which may be dropped, and requirements, such as a diet or a plug. A place that is not
//! known to meet a requirement is of no use, so none is ever dropped.

use std::ops::ControlFlow;

use super::known::qualified;
use super::sense::{Class, Context, Sense};
use crate::corpus::document::fact;
use crate::corpus::plan::Plan;
use crate::language::vocabulary::{self, Qualifier};
use crate::language::words::words;
use crate::note::Note;

impl Sense {
    /// Narrows it by each of `others`, with a note for a wish that no place grants. Requirements go
    /// first, so that a wish never stands in their way.
    pub(crate) fn ask<'s>(
        mut self,
        cx: Context,
        others: impl IntoIterator<Item = &'s Self>,
        join: fn(Plan, Plan) -> Plan,
    ) -> Self {
        let mut others = Vec::from_iter(others);
        others.sort_by_key(|other| required(other).is_none());
        for other in others {
            if !self.is_found() || self.narrow(cx, other, join) {
                continue;
            } else if let Some(requirement) = required(other) {
                let tagged = || qualified(cx, &other.typed, requirement);
                if other.requirement.is_some() || !self.narrow(cx, &tagged(), join) {
                    self = unmet(cx, self, other, requirement);
                }
            } else {
                let (keyword, subject) = (other.typed.clone(), self.reading.clone());
                let is_errand = other.is_found() && other.class == Class::Need;
                self.notes.push(Note::Dropped { keyword, subject, is_errand });
            }
        }
        self
    }
}

/// An allergy is a need at a pharmacy, but a requirement of a restaurant.
fn required(asked: &Sense) -> Option<Qualifier> {
    asked
        .requirement
        .or_else(|| words(&asked.typed).iter().find_map(|at| vocabulary::requirement_in(at)))
}

/// The places whose tags rule it out.
fn denying(requirement: Qualifier) -> Plan {
    let denial = |(key, value, is_for): (&str, &str, bool)| match (value, is_for) {
        (_, false) => Some(fact::says(key, value)),
        ("yes" | "*", true) => Some(fact::says(key, "no")),
        _ => None,
    };
    Plan::Best(requirement.tags().filter_map(denial).map(Plan::fact).collect())
}

fn count(cx: Context, plan: &Plan) -> usize {
    let mut count = 0;
    let _ = cx.corpus.walk(&plan.clone().without(cx.unused.clone()), &cx.corpus.whole(), |_, _| {
        count += 1;
        ControlFlow::Continue(())
    });
    count
}

/// What is left of `subject` when none of its places meets what `asked` requires: nothing, or if
/// matching is loose, the places that say nothing on the matter.
fn unmet(cx: Context, subject: Sense, asked: &Sense, requirement: Qualifier) -> Sense {
    let plan = subject.plan.clone().without(denying(requirement));
    let (all, silent) = (count(cx, &subject.plan), count(cx, &plan));
    let (keyword, kind) = (asked.typed.clone(), subject.reading.clone());
    if cx.loose && silent > 0 {
        let note = Note::Dropped { keyword, subject: kind, is_errand: false };
        return Sense { plan, ..subject.noting(note) };
    }
    let places =
        if all == 1 { "1 place matches".to_owned() } else { format!("{all} places match") };
    let rest = match silent {
        0 => "and the data rules that out for each; try another kind of place".to_owned(),
        1 => "and 1 says nothing on the matter; --loose accepts that".to_owned(),
        _ => format!("and {silent} of them say nothing on the matter; --loose accepts those"),
    };
    let reading = requirement.reading.replace('*', &kind);
    let why = format!("the data has no {reading}: {places} {kind:?}, {rest}");
    Sense { reading, requirement: Some(requirement), ..subject.missing(why) }
}
