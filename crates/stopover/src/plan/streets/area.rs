//! Ranges of places.

use std::ops::Range;

/// What lies in both of two lists of ascending, disjoint ranges.
pub(super) fn overlap(sorted: &[Range<u32>], others: &[Range<u32>]) -> Vec<Range<u32>> {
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
        let others = &[2..8, 12..31, 40..50];
        assert_eq!(
            overlap(&[0..3, 6..14, 20..22, 30..40], others),
            [2..3, 6..8, 12..14, 20..22, 30..31]
        );
    }
}
