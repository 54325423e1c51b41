//! From an instance, with its lookups and its costs of any type, to a [`Model`].

use stopover_geo::Window;

use super::model::{
    Aim, Amounts, COST, Corridor, END, LENGTH, Legs, Model, Node, START, Stop, TIME, clash,
};
use crate::budget::{Budget, STEP};
use crate::proof::{LIMIT_TIE, reach};
use crate::tour::instance::Instance;
use crate::travel::candidates::Pick;
use crate::{Candidate, Goal, Measure, Most, Travel};

/// Stands for the stop of the two ends.
const NO_STOP: usize = usize::MAX;

/// The positions of some of a stop's candidates, and whether those are all that a route could use.
pub(super) type Choice = (Vec<usize>, bool);

pub(super) struct Source<'a, T: Travel> {
    pub(super) instance: &'a Instance<'a, T>,
    pub(super) goal: Goal,
    pub(super) limit: f64,
}

impl<T: Travel> Source<'_, T> {
    pub(super) fn ends(&self) -> [Node; 2] {
        [START, END].map(|at| Node {
            stop: NO_STOP,
            at,
            id: 0,
            score: 0.0,
            stay: 0.0,
            spans: vec![[0.0, f64::MAX]],
        })
    }

    /// The candidates of `stop` that lie on some of the `corridors`, the likeliest first.
    pub(super) fn within(
        &self,
        stop: usize,
        corridors: &[Corridor],
        budget: &mut Budget<'_>,
    ) -> Vec<usize> {
        let (instance, set) = (self.instance, self.instance.sets[stop]);
        let (mut found, mut is_found) = (Vec::new(), vec![false; set.len()]);
        for ([from, to], most) in corridors {
            let ends = (self.site(from).unwrap_or(instance.start), self.site(to));
            budget.spent += STEP;
            instance.detours(
                set,
                ends,
                Window::new(reach(*most).min(f64::MAX), instance.floor),
                |at, way, _| {
                    let score =
                        if self.goal == Goal::Shortest { 0.0 } else { set.as_slice()[at].score };
                    found.extend(
                        (!std::mem::replace(&mut is_found[at], true)).then_some((-score, way, at)),
                    );
                },
            );
        }
        budget.spent += found.len() as u64;
        found.sort_unstable_by(|a, b| a.partial_cmp(b).expect("no cost or score is NaN"));
        found.into_iter().map(|it| it.2).collect()
    }

    /// Adds the candidates of a route to `all`, where they are not.
    pub(super) fn include(&self, all: &mut [Vec<usize>], picks: &[Pick<T::Site>]) {
        for pick in picks {
            let own = &mut all[pick.stop];
            own.extend(self.position(pick).filter(|at| !own.contains(at)));
        }
    }

    /// The nodes of a route.
    pub(super) fn route(&self, model: &Model<'_>, picks: &[Pick<T::Site>]) -> Option<Vec<usize>> {
        let node = |pick: &Pick<T::Site>| {
            let at = self.position(pick)?;
            model.stops[pick.stop].nodes.clone().find(|&node| model.nodes[node].at == at)
        };
        picks.iter().map(node).collect()
    }

    /// About `room` of `all` the candidates. Stops with few keep theirs. The others get those of
    /// the route through `picks`, those that are nearest to its legs, and then the likeliest.
    pub(super) fn choose(
        &self,
        all: &[Vec<usize>],
        room: usize,
        picks: &[Pick<T::Site>],
    ) -> Vec<Choice> {
        let taken = |share: usize| all.iter().map(|own| own.len().min(share)).sum::<usize>();
        let share = (2..=room).take_while(|&share| taken(share) <= room).last().unwrap_or(1);
        let choose = |(stop, all): (usize, &Vec<usize>)| {
            if all.len() <= share {
                return (all.clone(), true);
            }
            let (instance, set) = (self.instance, self.instance.sets[stop]);
            let own = picks.iter().filter(|pick| pick.stop == stop);
            let mut chosen: Vec<_> = own.filter_map(|pick| self.position(pick)).collect();
            let each = (share / (picks.len() + 1)).max(1);
            let mut near: Vec<(f64, usize)> = Vec::new();
            for leg in (0..=picks.len()).take_while(|_| self.goal == Goal::Shortest) {
                let ((from, to), first) = (instance.leg(picks, leg), near.len());
                let (direct, window) =
                    (instance.bound(from, to), Window::new(f64::MAX, instance.floor));
                instance.detours(set, (from, to), window, |at, way, window| {
                    let found = (way - direct, at);
                    near.insert(first + near[first..].partition_point(|&it| it < found), found);
                    near.truncate(first + each);
                    window.max_cost =
                        near.get(first + each - 1).map_or(f64::MAX, |it| reach(it.0 + direct));
                });
            }
            near.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            for at in near.iter().map(|it| it.1).chain(all.iter().copied()) {
                if chosen.len() >= share {
                    break;
                }
                chosen.extend((!chosen.contains(&at)).then_some(at));
            }
            (chosen, false)
        };
        all.iter().enumerate().map(choose).collect()
    }

    /// Where a pick's place and door stand among its stop's candidates.
    fn position(&self, pick: &Pick<T::Site>) -> Option<usize> {
        let key = |place: &Candidate<T::Site>| (place.id, place.door, place.score);
        self.instance.sets[pick.stop].as_slice().iter().position(|it| key(it) == key(&pick.place))
    }

    pub(super) fn pick(&self, node: &Node) -> Pick<T::Site> {
        Pick { stop: node.stop, place: self.instance.sets[node.stop].as_slice()[node.at] }
    }

    fn site(&self, node: &Node) -> Option<T::Site> {
        match (node.stop, node.at) {
            (NO_STOP, START) => Some(self.instance.start),
            (NO_STOP, _) => self.instance.end,
            _ => Some(self.pick(node).place.site),
        }
    }

    /// Whether the time and the length of a leg count, and are not its cost.
    fn measured(&self) -> [bool; 2] {
        let timing = self.instance.timing.as_deref();
        timing.map_or([false; 2], |timing| [timing.is_measured, timing.max_length.is_some()])
    }

    fn amounts(&self, cost: f64, measure: impl Fn(Measure) -> f64) -> Amounts {
        let [time, length] = self.measured();
        let of =
            |which, counts: bool| if counts && cost.is_finite() { measure(which) } else { cost };
        [cost, of(Measure::Duration, time), of(Measure::Length, length)]
    }

    /// What a leg truly has.
    pub(super) fn gauge(&self, from: &Node, to: &Node) -> Amounts {
        let Some((from, to)) = self.site(from).zip(self.site(to)) else { return [0.0; 3] };
        let travel = self.instance.travel;
        self.amounts(travel.cost(from, to), |measure| travel.measure(measure, from, to))
    }

    /// The bounds of a leg, from the column of its end if it `is_into` that.
    fn bounds(&self, from: &Node, to: &Node, is_into: bool) -> Amounts {
        let Some((from, to)) = self.site(from).zip(self.site(to)) else { return [0.0; 3] };
        let travel = self.instance.travel;
        if is_into {
            let bound = travel.bound_into(from, to);
            self.amounts(bound, |measure| travel.measure_bound_into(measure, from, to, bound))
        } else {
            let bound = travel.bound(from, to);
            self.amounts(bound, |measure| travel.measure_bound(measure, from, to, bound))
        }
    }

    /// The model of the chosen candidates, unless the budget says to break off.
    pub(super) fn model<'a>(
        &self,
        chosen: &[Choice],
        gauge: &'a dyn Fn(&Node, &Node) -> Amounts,
        budget: &mut Budget<'_>,
    ) -> Option<Model<'a>> {
        let (instance, timing) = (self.instance, self.instance.timing.as_deref());
        // With no clock, the time is the cost.
        let lane = if timing.is_none_or(|timing| timing.costs_time) { TIME } else { COST };
        let mut limits = [f64::MAX; 3];
        if let Some(timing) = timing {
            (limits[TIME], limits[LENGTH]) =
                (timing.longest, timing.max_length.unwrap_or(f64::MAX));
        }
        limits[lane] = limits[lane].min(self.limit);
        let (nodes, stops) = self.nodes(chosen, limits[TIME]);

        let (size, is_lazy) = (nodes.len(), instance.travel.is_lazy());
        let mut bounds = Legs::new(size, self.measured());
        let mut legs = bounds.clone();
        let crowd = |node: &Node| stops.get(node.stop).map_or(1, |stop| stop.nodes.len());
        for (from, tail) in nodes.iter().enumerate().filter(|it| it.0 != END) {
            budget.spent += size as u64;
            (!budget.is_overdue()).then_some(())?;
            let is_once = stops.get(tail.stop).is_some_and(|stop| stop.count.most <= 1);
            for (to, head) in nodes.iter().enumerate().skip(END) {
                if from != to && !(is_once && tail.stop == head.stop) {
                    // Along streets, rows and columns take a search each, so few are asked for.
                    let least = self.bounds(tail, head, is_lazy && crowd(tail) > crowd(head));
                    bounds.set(from, to, least);
                    if !clash(&stops, tail, head) {
                        legs.set(from, to, if is_lazy { least } else { gauge(tail, head) });
                    }
                }
            }
        }
        let is_unsure = vec![true; if is_lazy { size * size } else { 0 }];
        let counts_visits = instance.is_free() && instance.outline.most == Most::Stops;
        let aim = Aim { goal: self.goal, counts_visits, lane };
        Some(Model { nodes, stops, aim, limits, bounds, legs, is_unsure, gauge })
    }

    /// Leaves out the candidates that are never open before `horizon`.
    fn nodes(&self, chosen: &[Choice], horizon: f64) -> (Vec<Node>, Vec<Stop>) {
        let (instance, timing) = (self.instance, self.instance.timing.as_deref());
        let always = || vec![[0.0, f64::MAX]];
        let (mut nodes, mut stops) = (Vec::from(self.ends()), Vec::new());
        for (stop, ((chosen, is_whole), rules)) in chosen.iter().zip(&instance.rules).enumerate() {
            let (first, stay) = (nodes.len(), timing.map_or(0.0, |it| it.errands[stop].stay));
            for &at in chosen {
                let place = instance.sets[stop].as_slice()[at];
                let forgiving = |[first, last]: [f64; 2]| {
                    let span = [first.max(0.0), (last + LIMIT_TIE * (last + stay)).min(f64::MAX)];
                    (span[0] <= span[1].min(horizon)).then_some(span)
                };
                let spans: Vec<_> = timing.map_or_else(always, |it| {
                    it.spans(stop, place.id).filter_map(forgiving).collect()
                });
                let node = Node { stop, at, id: place.id, score: place.score, stay, spans };
                nodes.extend((!node.spans.is_empty()).then_some(node));
            }
            stops.push(Stop {
                nodes: first..nodes.len(),
                count: instance.count(stop),
                stay,
                earlier: rules.earlier,
                later: rules.later,
                rivals: rules.rivals,
                is_whole: *is_whole,
            });
        }
        (nodes, stops)
    }
}
