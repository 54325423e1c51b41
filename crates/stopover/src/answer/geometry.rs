//! The courses of legs in another form than points, and back.

use std::borrow::Cow;

use super::route::Answer;
use crate::{Error, Format, Geometry};

const DECIMALS: u32 = 6;

/// Gives each leg the `form` that was asked for. Heights go where their points go.
pub(crate) fn pack(answer: &mut Answer, form: Geometry) -> Result<(), Error> {
    for leg in answer.legs.iter_mut().filter(|_| form != Geometry::Points) {
        let points = std::mem::take(&mut leg.geometry).into_iter().map(Into::into);
        if form == Geometry::Polyline6 {
            let line = polyline::encode_coordinates(points, DECIMALS);
            leg.polyline = Some(line.map_err(|_| Error::data("the streets are damaged"))?);
        } else {
            leg.heights = None;
        }
    }
    Ok(())
}

/// The answer with points on each leg, for a `format` that draws them.
pub(crate) fn unpacked(answer: &Answer, format: Format) -> Result<Cow<'_, Answer>, Error> {
    let mut unpacked = Cow::Borrowed(answer);
    for (at, leg) in answer.legs.iter().enumerate().filter(|(_, leg)| leg.geometry.is_empty()) {
        let line = leg.polyline.as_ref().map(|line| polyline::decode_polyline(line, DECIMALS));
        let Some(Ok(line)) = line else {
            let message = format!(
                "the answer has no geometry to draw as {format}; ask for `points` or `polyline6`"
            );
            return Err(Error::invalid("geometry", message));
        };
        let leg = &mut unpacked.to_mut().legs[at];
        (leg.geometry, leg.polyline) = (line.into_iter().map(Into::into).collect(), None);
    }
    Ok(unpacked)
}
