//! Dishes, which lead to their cuisine and to the places that say that they serve them.

use super::sense::{Context, Sense};
use crate::corpus::document::{Field, fact};
use crate::corpus::plan::Plan;
use crate::corpus::score::MENTION;
use crate::language::vocabulary::{self, Need};
use crate::language::words::phrase_key;

/// A word this long is the dish wherever a name begins with it, as in "Kebabhaus".
const MIN_START: usize = 5;

/// How many such words of names are tried.
const MAX_LONGER: usize = 20;

/// Widens `cuisines`, which are the places of the dish's own kinds.
pub(super) fn serving(cx: Context, dish: Need, cuisines: Sense) -> Sense {
    let eateries = vocabulary::need("eatery").and_then(|need| cx.corpus.of_kinds(need.kinds()));
    let Some(eateries) = eateries else { return cuisines };
    let saying = |text: &str| {
        let start = Some(phrase_key(text)).filter(|start| start.len() >= MIN_START);
        let longer = start.iter().flat_map(|at| cx.corpus.terms_from(Field::Name, at, MAX_LONGER));
        let longer = longer.map(|term| Plan::Term(Field::Name, term));
        Plan::Best(longer.chain([cx.in_name(text)]).collect())
    };
    // A name tells the cuisine only where no tag does.
    let named = dish.kinds().filter(|kind| kind.label().is_none()).map(|at| saying(&at.name()));
    let untagged = Plan::Best(named.collect()).without(Plan::fact(fact::has("cuisine")));
    let listed = Plan::fact(fact::equals("cuisine", &cuisines.typed.replace(' ', "_")));
    let others = Plan::Best(vec![saying(&cuisines.typed), listed, untagged]).among(eateries);
    let Some(others) = cx.inhabited(others.without(cuisines.plan.clone())) else { return cuisines };
    let plan = Plan::Best(vec![cuisines.plan.clone(), others.scaled(MENTION)]);
    Sense { plan, miss: None, ..cuisines }
}
