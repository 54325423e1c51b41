//! Where a place is entered.

use stopover_geo::Place;
use stopover_roads::Spot;

/// A place's entrances, or else its own point on the floor that its attributes give.
pub fn doors(place: Place<'_>) -> impl Iterator<Item = Spot> {
    let has_entrances = place.entrances().next().is_some();
    place.entrances().map(Spot::door).chain((!has_entrances).then(|| own_door(place)))
}

fn own_door(place: Place<'_>) -> Spot {
    let number = |text: &str| text.trim().parse::<f32>().ok().map(|number| number.floor() as i8);
    // Of several floors, the one nearest to the ground has the door.
    let levels = place.attribute("level").into_iter().flat_map(|levels| levels.split([';', ',']));
    let level = levels.filter_map(number).min_by_key(|level| level.unsigned_abs());
    let is_underground =
        ["location", "parking"].iter().any(|key| place.attribute(key) == Some("underground"));
    // A building's layer says what passes under it, not where it is entered.
    let layer = place
        .attribute("layer")
        .and_then(number)
        .filter(|&layer| layer < 0 || place.attribute("building").is_none());
    let door = level.into_iter().fold(Spot::door(place.point()), Spot::level);
    layer.or(is_underground.then_some(-1)).into_iter().fold(door, Spot::layer)
}
