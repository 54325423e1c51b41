//! Route over the most highly ranked places (Figure 5), with its three optimisations.

use crate::budget::Budget;
use crate::tour::instance::Instance;
use crate::tour::partial::Tour;
use crate::{Candidate, Candidates, Rmhr, Travel};

/// Admits places from the best down, until `shortest` finds a route that fits. Places
/// with equal scores are admitted together.
pub(crate) fn solve<T: Travel>(
    settings: Rmhr,
    shortest: impl Fn(&Instance<'_, T>, &mut Budget<'_>) -> Option<Tour<T>>,
    instance: &Instance<'_, T>,
    limit: f64,
    budget: &mut Budget<'_>,
) -> Option<Tour<T>> {
    let mut ranked: Vec<Vec<Candidate<T::Site>>> = if settings.discard_far {
        instance.within(limit).iter().map(|set| set.as_slice().to_vec()).collect()
    } else {
        instance.sets.iter().map(|set| set.as_slice().to_vec()).collect()
    };
    ranked.iter_mut().for_each(|set| set.sort_by(|a, b| b.score.total_cmp(&a.score)));
    let tops: Vec<f64> =
        ranked.iter().map(|set| Some(set.first()?.score)).collect::<Option<_>>()?;

    // Each threshold is a step of the figure's loop. The first admits only each stop's best.
    let first =
        if settings.head_start { tops.iter().copied().fold(1.0, f64::min) } else { f64::INFINITY };
    let later = ranked.iter().zip(&tops).flat_map(|(set, &top)| {
        set.iter().map(|place| place.score).filter(move |&score| score < top.min(first))
    });
    let mut thresholds: Vec<f64> = std::iter::once(first).chain(later).collect();
    thresholds.sort_by(|a, b| b.total_cmp(a));
    thresholds.dedup();

    let mut admitted: Vec<Candidates<T::Site>> =
        instance.sets.iter().map(|set| set.subset(Vec::new())).collect();
    let mut route_over = |threshold: f64, budget: &mut Budget<'_>| {
        for ((admitted, ranked), top) in admitted.iter_mut().zip(&ranked).zip(&tops) {
            admitted
                .resize(ranked, ranked.partition_point(|place| place.score >= top.min(threshold)));
        }
        let instance = instance.over(&admitted);
        shortest(&instance, budget).filter(|tour| tour.fits(&instance, limit))
    };

    let mut best = None;
    let mut untried = &thresholds[..];
    while !untried.is_empty() && !budget.is_over() {
        let step = if settings.bisect { (untried.len() - 1) / 2 } else { 0 };
        match route_over(untried[step], budget) {
            Some(tour) => (best, untried) = (Some(tour), &untried[..step]),
            None => untried = &untried[step + 1..],
        }
    }
    best
}
