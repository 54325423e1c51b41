//! Which places a corridor could serve, going only by where they lie.

use std::ops::Range;

use stopover_geo::{Ellipse, Places};

/// Ascending, disjoint ranges that hold every place that is in `ellipse`, and in one of `circles`.
pub(super) fn ranges(places: &Places, ellipse: &Ellipse, circles: &[Ellipse]) -> Vec<Range<u32>> {
    let near = circles.iter().flat_map(|circle| places.ranges(circle));
    overlap(&places.ranges(ellipse), near.collect())
}

/// What lies both in `sorted`, which are disjoint, and in any of `others`.
fn overlap(sorted: &[Range<u32>], mut others: Vec<Range<u32>>) -> Vec<Range<u32>> {
    others.sort_unstable_by_key(|range| range.start);
    others.dedup_by(|next, last| {
        let joins = next.start <= last.end;
        last.end = if joins { last.end.max(next.end) } else { last.end };
        joins
    });
    let parts = others.iter().flat_map(|other| {
        let rest = &sorted[sorted.partition_point(|own| own.end <= other.start)..];
        let met = rest.iter().take_while(|own| own.start < other.end);
        met.map(|own| own.start.max(other.start)..own.end.min(other.end))
    });
    parts.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_overlap_is_what_both_sides_hold() {
        let others = vec![12..31, 2..4, 3..8, 4..5, 40..50];
        assert_eq!(
            overlap(&[0..3, 6..14, 20..22, 30..40], others),
            [2..3, 6..8, 12..14, 20..22, 30..31]
        );
    }
}
