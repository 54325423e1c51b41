//! What the stops that must still be served say of the rest of a route, one by one and by their times.

use super::model::{Amounts, END, Model, START, TIME, least, max};
use crate::problem::outline::{Stops, each};
use crate::proof::SHADE;

#[derive(Clone, Copy, Debug)]
struct Duty {
    stop: usize,
    stay: f64,
    /// Its stay can begin no sooner than the first of these times, and no later than the second.
    span: [f64; 2],
    /// The least time of a leg into it, and of one out of it.
    legs: [f64; 2],
}

#[derive(Debug)]
pub(super) struct Duties {
    /// Those that close before the route must end, the first to be over first.
    urgent: Vec<Duty>,
    /// Those that may have to be waited for, the last to open first.
    late: Vec<Duty>,
    /// For each node and stop, the least time to that stop, and the least cost of a way through it to the end.
    ways: Vec<[f64; 2]>,
}

impl Duties {
    pub(super) fn new(model: &Model<'_>) -> Self {
        let (bounds, lane) = (&model.bounds, model.aim.lane);
        let duty = |stop: usize| {
            let (nodes, stay) = (model.stops[stop].nodes.clone(), model.stops[stop].stay);
            let opens =
                |node: usize| model.nodes[node].leave(bounds.get(TIME, START, node) * SHADE) - stay;
            let closes =
                nodes.clone().map(|node| model.nodes[node].latest()).fold(f64::NEG_INFINITY, max);
            let into =
                |to: usize| least((0..model.len()).map(|from| model.legs.get(TIME, from, to)));
            let out = |from: usize| least(model.legs.row(TIME, from).iter().copied());
            let legs = [least(nodes.clone().map(into)), least(nodes.clone().map(out))];
            Duty { stop, stay, span: [least(nodes.map(opens)), closes], legs }
        };
        let mut urgent: Vec<_> = each(model.required()).map(duty).collect();
        let mut late = urgent.clone();
        urgent.retain(|duty| duty.span[1] < model.limits[TIME]);
        urgent.sort_by(|a, b| (a.span[1] + a.stay).total_cmp(&(b.span[1] + b.stay)));
        late.retain(|duty| {
            model.nodes[model.stops[duty.stop].nodes.clone()].iter().all(|it| it.spans[0][0] > 0.0)
        });
        late.sort_by(|a, b| b.span[0].total_cmp(&a.span[0]));
        let ways = (0..model.len()).flat_map(|from| {
            model.stops.iter().map(move |stop| {
                let through = |to: usize| bounds.get(lane, from, to) + bounds.get(lane, to, END);
                [
                    least(bounds.row(TIME, from)[stop.nodes.clone()].iter().copied()),
                    least(stop.nodes.clone().map(through)),
                ]
            })
        });
        Self { urgent, late, ways: ways.collect() }
    }

    /// No route costs less that leaves `node` with `amounts` and then serves the stops that are `left`,
    /// whose stays take so long. It is infinite if none is in time.
    #[inline]
    pub(super) fn bound(
        &self,
        model: &Model<'_>,
        node: usize,
        amounts: Amounts,
        left: Stops,
        stays: f64,
    ) -> f64 {
        let (ways, is_left) =
            (&self.ways[node * model.stops.len()..], |duty: &&Duty| left & 1 << duty.stop != 0);
        let mut busy = amounts[TIME];
        for duty in self.urgent.iter().filter(is_left) {
            busy += duty.legs[0];
            if max(busy, amounts[TIME] + ways[duty.stop][0]) * SHADE > duty.span[1] {
                return f64::INFINITY;
            }
            busy += duty.stay;
        }
        let (mut end, mut owed) = (0.0, 0.0);
        for duty in self.late.iter().filter(is_left) {
            owed += duty.stay + duty.legs[1];
            end = max(end, duty.span[0] + owed);
        }
        let cost = amounts[model.aim.lane] + each(left).map(|stop| ways[stop][1]).fold(0.0, max);
        match model.aim.lane {
            _ if end * SHADE > model.limits[TIME] => f64::INFINITY,
            TIME => max(cost + stays, end) * SHADE,
            _ => cost * SHADE,
        }
    }
}
