//! How much a path climbs.

/// A hump or a dip of fewer metres is taken for noise in the heights.
const NOISE: f32 = 5.0;

/// The metres up and down along `heights`, where they are known.
pub(super) fn climb(heights: &[Option<f32>]) -> [f64; 2] {
    let mut sums = [0.0; 2];
    for run in heights.split(Option::is_none) {
        let (Some(&Some(first)), Some(&Some(last))) = (run.first(), run.last()) else { continue };
        // The top or the bottom that was counted last, and the farthest point from it since.
        let (mut turn, mut peak) = (first, first);
        let mut count =
            |from: f32, to: f32| sums[usize::from(to < from)] += f64::from(to - from).abs();
        for &height in run.iter().flatten() {
            let goes_on = (height - peak) * (peak - turn) > 0.0;
            if goes_on || (height - peak).abs() >= NOISE {
                if !goes_on {
                    count(std::mem::replace(&mut turn, peak), peak);
                }
                peak = height;
            }
        }
        count(turn, last);
    }
    sums
}

#[cfg(test)]
mod tests {
    use super::climb;

    #[test]
    fn small_humps_are_no_climb_and_the_sums_differ_by_the_ends() {
        assert_eq!(climb(&[10.0, 13.0, 9.0, 12.0, 11.0].map(Some)), [1.0, 0.0]);
        assert_eq!(climb(&[0.0, 8.0, 6.0, 30.0, 27.0, 10.0, 12.0].map(Some)), [30.0, 18.0]);
        assert_eq!(climb(&[Some(0.0), Some(20.0), None, Some(100.0), Some(90.0)]), [20.0, 10.0]);
    }
}
