//! Ascending from shortest (Figure 4).

use stopover_geo::Window;

use crate::Travel;
use crate::budget::Budget;
use crate::tour::instance::Instance;
use crate::tour::partial::Tour;

/// Starts from the route that `shortest` gives, and keeps swapping its worst place for the cheapest better one.
pub(crate) fn solve<T: Travel>(
    shortest: impl Fn(&Instance<'_, T>, &mut Budget<'_>) -> Option<Tour<T>>,
    instance: &Instance<'_, T>,
    limit: f64,
    budget: &mut Budget<'_>,
) -> Option<Tour<T>> {
    // The first reduction: forget the places that are out of reach even as the only stop.
    let near = instance.within(limit);
    let instance = &instance.over(&near);

    let mut tour = shortest(instance, budget).filter(|tour| tour.fits(instance, limit))?;
    while !budget.is_over() {
        let lowest = tour.min_score();
        let Some(worst) = tour.picks.iter().position(|pick| pick.place.score == lowest) else {
            break;
        };
        let mut next = tour.clone();
        let stop = next.remove(instance, worst).stop;
        // The second reduction: look only as far as the room that the removal leaves.
        let better = Window::new(limit - next.length, lowest.next_up());
        let Some(replacement) = next.cheapest(instance, stop, better, budget) else { break };
        next.insert(instance, replacement);
        if !next.fits(instance, limit) {
            break;
        }
        tour = next;
    }
    Some(tour)
}
