//! SRTM tiles: a square of big-endian metres, named after its south-west corner.

use super::grid::{Frame, Grid};

/// The rows of a tile with 3 arc seconds between them, and of one with 1.
const SIDES: [u64; 2] = [1201, 3601];

/// Where the tile with this name and so many bytes lies.
pub(super) fn frame(name: &str, bytes: u64) -> Result<Frame, String> {
    let [south, west] = corner(name).ok_or(
        "an SRTM tile is placed by its name, and this one names no corner; call it as it was \
         published, such as N43E007.hgt",
    )?;
    let side = (bytes / 2).isqrt();
    if side < 2 || 2 * side * side != bytes {
        let [coarse, fine] = SIDES.map(|side| 2 * side * side);
        return Err(format!(
            "it has {bytes} bytes, where an SRTM tile has {coarse} or {fine}, so it is cut short or \
             holds no heights; download it again"
        ));
    }
    let step = 1.0 / (side - 1) as f64;
    Ok(Frame { origin: [west, south + 1.0], step: [step; 2], size: [side as usize; 2] })
}

/// The latitude and the longitude in a name such as `N43E007.SRTMGL1.hgt`.
fn corner(name: &str) -> Option<[f64; 2]> {
    name.to_ascii_uppercase().as_bytes().array_windows().find_map(|word: &[u8; 7]| {
        let degrees = |word: &[u8], signs: &[u8; 2], most: f64| {
            let sign = [1.0, -1.0][signs.iter().position(|&sign| sign == word[0])?];
            let digits = str::from_utf8(&word[1..]).ok().filter(|it| !it.starts_with('+'))?;
            Some(sign * f64::from(digits.parse::<u8>().ok()?))
                .filter(|it| (-most..most).contains(it))
        };
        Some([degrees(&word[..3], b"NS", 90.0)?, degrees(&word[3..], b"EW", 180.0)?])
    })
}

/// `None` if the bytes are no heights.
pub(super) fn grid(frame: Frame, bytes: &[u8]) -> Option<Grid> {
    let cells: Vec<_> =
        bytes.as_chunks().0.iter().map(|&it| i16::from_be_bytes(it).into()).collect();
    (cells.len() == frame.size[0] * frame.size[1]).then_some(())?;
    Grid::new(frame, frame.size.map(|size| 0..size), cells, i16::MIN.into(), [1.0, 0.0])
}
