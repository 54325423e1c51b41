//! The boundary of a town or a district, as the import of a map stores it with a place.

use stopover_geo::ground::{Coord, OUTLINE, winding};
use stopover_geo::{Bounds, Place, Point};

/// The attribute's unit, in degrees.
const UNIT: f64 = 1e-5;

#[derive(Clone, Debug)]
pub(super) struct Outline {
    rings: Vec<Vec<Coord>>,
    pub(super) bounds: Bounds,
}

impl Outline {
    pub(super) fn of(place: Place) -> Option<Self> {
        let corner = |text: &str| {
            let (x, y) = text.split_once(',')?;
            Some([x.parse().ok()?, y.parse().ok()?])
        };
        let rings =
            place.attribute(OUTLINE)?.split('|').map(|ring| ring.split(' ').map(corner).collect());
        let rings: Vec<Vec<Coord>> = rings.collect::<Option<_>>()?;
        let point = |&[x, y]: &Coord| Point::new(f64::from(x) * UNIT, f64::from(y) * UNIT);
        Some(Self { bounds: Bounds::around(rings.iter().flatten().map(point))?, rings })
    }

    /// A ring within another is a hole.
    pub(super) fn contains(&self, point: Point) -> bool {
        let at = [point.x(), point.y()].map(|degrees| (degrees / UNIT).round() as i32);
        self.bounds.contains(point)
            && self.rings.iter().filter(|ring| winding(ring, at) != 0).count() % 2 == 1
    }

    pub(super) fn bytes(&self) -> usize {
        self.rings.iter().map(|ring| size_of_val(&**ring)).sum()
    }
}
