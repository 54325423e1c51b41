//! Notes on a route that is best as asked, but that its traveller might not want.

use stopover_roads::{Network, Path, Snap, Weight};

use super::legs::Way;
use crate::terms::units::Units;
use crate::{By, Minimize, Notice};

/// A route is much slower than the quickest if it takes this many times as long, and this many
/// seconds more.
const MUCH_SLOWER: (f64, f64) = (1.15, 120.0);

pub(super) fn notes(network: &Network, by: By, minimize: Minimize, way: &Way) -> Vec<Notice> {
    let units = Units::of(network.space());
    let danger = way.paths.iter().map(|path| path.dangerous_length()).sum::<f64>();
    let danger = (danger > 0.0).then(|| {
        let kinds = match by {
            By::Foot => "on foot, such as a fast road or a tunnel with no pavement, or a ford",
            By::Bike => "by bike, such as a fast road or a tunnel with no lane, or a ford",
            _ => "by car, such as a ford",
        };
        let mend = match minimize {
            Minimize::Effort => "any way round is much longer",
            _ => "--minimize effort weighs that",
        };
        let length = units.length(danger);
        let message = format!("{length} of this route may be dangerous {kinds}; {mend}");
        Notice::new("dangerous_way", message).with("length", length).with("by", by)
    });
    let is_for_speed = minimize != Minimize::Distance || by != By::Car;
    let slowness = (!is_for_speed).then(|| quicker(network, way)).flatten().map(|[own, quickest]| {
        let [own, quickest] = units.apart(Minimize::Time, [own, quickest]);
        let message = format!("the shortest way takes {own}, where {quickest} would do for the same places; --minimize time finds the quickest route");
        Notice::new("slow_way", message).in_field("minimize").with("takes", own).with("quickest", quickest)
    });
    danger.into_iter().chain(slowness).collect()
}

/// The seconds of the way and of the quickest through its stops, if it is much slower.
fn quicker(network: &Network, way: &Way) -> Option<[f64; 2]> {
    let own: f64 = way.paths.iter().map(|path| path.duration()).sum();
    // Only a leg that could save minutes by itself is looked into, which spares town trips any search.
    let saving = |(path, ends): (&Path, &[Snap])| {
        let limit = (path.duration() / 1.1).min(path.duration() - MUCH_SLOWER.1);
        let limit = (limit > 0.0).then(|| limit * network.scale(Weight::Time))?;
        let quickest = network.path_under(&ends[0], &ends[1], Weight::Time, limit)?;
        Some(path.duration() - quickest.duration())
    };
    let quickest = own - way.paths.iter().zip(way.snaps.windows(2)).filter_map(saving).sum::<f64>();
    (own > quickest * MUCH_SLOWER.0).then_some([own, quickest])
}
