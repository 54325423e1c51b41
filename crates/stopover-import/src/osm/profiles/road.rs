//! What a way is like, whoever goes along it.

use stopover_roads::{Class, Feature, Signpost, Street};

use super::country::Custom;
use super::direction::Direction;
use super::units;
use crate::osm::tags::Tags;
use crate::syntax::text;

/// A shorter tunnel, in metres, is an underpass.
const LONG_TUNNEL: f64 = 50.0;

/// A ford of this many metres reaches a car's floor and a walker's knees.
const DEEP_FORD: f64 = 0.3;

/// A wheelchair manages a slope of up to so many per cent.
const GENTLE: f64 = 6.0;

const SIDES: [&str; 3] = ["left", "right", "both"];

const UNPAVED: [&str; 14] = [
    "unpaved",
    "compacted",
    "fine_gravel",
    "gravel",
    "pebblestone",
    "rock",
    "ground",
    "dirt",
    "earth",
    "grass",
    "grass_paver",
    "mud",
    "sand",
    "woodchips",
];

pub(super) struct Road<'a> {
    pub(super) tags: &'a Tags<'a>,
    /// The `highway` type, which platforms, piers and ferries are given one of.
    pub(super) kind: &'a str,
    /// In metres, if it is a tunnel or a ferry and all of it is in the file.
    pub(super) length: Option<f64>,
    /// The rule of its country for its type.
    pub(super) custom: Option<Custom>,
}

pub(super) fn kind<'a>(tags: &Tags<'a>) -> Option<&'a str> {
    if tags.is("route", &["ferry", "shuttle_train"]) {
        return Some("ferry");
    }
    let platform = tags.is("railway", &["platform"]) || tags.is("public_transport", &["platform"]);
    tags.get("highway").or((platform || tags.is("man_made", &["pier"])).then_some("platform"))
}

/// How a way is drawn, or `None` if it is no street.
pub(in crate::osm) fn class(tags: &Tags) -> Option<Class> {
    Some(match kind(tags)?.trim_end_matches("_link") {
        "motorway" | "trunk" => Class::Motorway,
        "primary" => Class::Primary,
        "secondary" | "tertiary" => Class::Secondary,
        "ferry" => Class::Ferry,
        "unclassified" | "residential" | "living_street" | "road" => Class::Local,
        "pedestrian" if !tags.has("area") => Class::Local,
        "service" | "track" | "busway" => Class::Service,
        "pedestrian" | "footway" | "path" | "cycleway" | "bridleway" | "steps" | "corridor"
        | "platform" | "elevator" => Class::Path,
        _ => return None,
    })
}

/// Whether a way or a node is a ford, and if so whether it is known to be deep.
pub(super) fn ford(tags: &Tags) -> Option<bool> {
    let is_ford =
        tags.has("ford") && !tags.is("ford", &["stepping_stones"]) || tags.is("highway", &["ford"]);
    is_ford
        .then(|| tags.get("depth").and_then(units::metres).is_some_and(|depth| depth >= DEEP_FORD))
}

impl Road<'_> {
    /// The km/h at which cars usually go on such a way if it has no limit, or `None` if it is not
    /// made for them.
    pub(super) fn usual_speed(&self) -> Option<f64> {
        Some(match self.kind {
            "motorway" => 100.0,
            "trunk" => 85.0,
            "primary" => 60.0,
            "secondary" => 50.0,
            "motorway_link" => 45.0,
            "tertiary" | "trunk_link" => 40.0,
            "unclassified" | "primary_link" | "secondary_link" | "busway" => 30.0,
            "residential" | "road" | "tertiary_link" => 25.0,
            "service" | "track" => 15.0,
            "living_street" => 10.0,
            _ => return None,
        })
    }

    /// The km/h of the motor traffic that a walker or a rider would be among: 0 if there is none.
    pub(super) fn traffic(&self) -> f64 {
        let limit = || units::speed_limit(self.tags, Direction::Forward);
        // A lane in the country often carries the country's limit, and hardly a car.
        self.usual_speed()
            .map_or(0.0, |usual| limit().map_or(usual, |limit| limit.min(2.0 * usual)))
    }

    pub(super) fn is_main_road(&self) -> bool {
        matches!(
            self.kind.trim_end_matches("_link"),
            "motorway" | "trunk" | "primary" | "secondary" | "tertiary"
        )
    }

    pub(super) fn is_motorway(&self) -> bool {
        matches!(self.kind, "motorway" | "motorway_link") || self.tags.has("motorroad")
    }

    /// Whether `key`, or `key` for some side of the way, has one of `values`.
    pub(super) fn has_beside(&self, key: &str, values: &[&str]) -> bool {
        let sided = SIDES.iter().filter_map(|side| self.tags.sub(key, side));
        self.tags.get(key).into_iter().chain(sided).any(|value| values.contains(&value))
    }

    pub(super) fn has_pavement(&self) -> bool {
        self.has_beside("sidewalk", &["both", "left", "right", "yes"])
    }

    fn is_underground(&self) -> bool {
        self.tags.has("tunnel") && !self.tags.is("tunnel", &["building_passage"])
            || self.tags.is("location", &["underground"])
            || self.tags.has("covered") && self.layer() < 0
    }

    /// Whether it is a tunnel for motor traffic that is more than an underpass.
    pub(super) fn is_long_tunnel(&self) -> bool {
        self.traffic() > 0.0
            && self.is_underground()
            && self.length.is_none_or(|length| length >= LONG_TUNNEL)
    }

    pub(super) fn is_indoors(&self) -> bool {
        self.kind == "corridor" || self.tags.has("indoor")
    }

    fn is_unpaved(&self) -> bool {
        match self.tags.get("surface") {
            Some(surface) => UNPAVED.contains(&surface),
            None if self.tags.get("tracktype").is_some() => !self.tags.is("tracktype", &["grade1"]),
            None => matches!(self.kind, "track" | "bridleway") || self.tags.has("sac_scale"),
        }
    }

    /// Whether its surface slows wheels down.
    pub(super) fn is_rough(&self) -> bool {
        let is_firm = self.tags.is("surface", &["compacted", "fine_gravel", "grass_paver"]);
        self.tags.is("surface", &UNPAVED) && !is_firm
            || self.tags.is("surface", &["cobblestone", "unhewn_cobblestone"])
            || self.tags.is("tracktype", &["grade3", "grade4", "grade5"])
            || self.tags.is("smoothness", &["very_bad", "horrible", "very_horrible"])
    }

    fn layer(&self) -> i8 {
        self.tags.get("layer").and_then(|layer| layer.trim().parse().ok()).unwrap_or(0)
    }

    /// A street with this way's features and floor, which nobody may use yet.
    pub(super) fn street(&self, class: Class) -> Street {
        let (tags, levels) = (self.tags, self.tags.get("level").and_then(units::levels));
        let (is_for_cars, is_underground) = (self.usual_speed().is_some(), self.is_underground());
        let is_below = is_underground || levels.is_some_and(|[_, highest]| highest < 0);
        let slope = tags.get("incline").and_then(units::per_cent);
        let features = [
            (Feature::Steps, self.kind == "steps"),
            (
                Feature::Toll,
                tags.has("toll") || tags.has("toll:motorcar") || tags.has("toll:motor_vehicle"),
            ),
            (Feature::Motorway, self.is_motorway()),
            (Feature::Unpaved, self.is_unpaved()),
            (Feature::Roundabout, tags.is("junction", &["roundabout", "circular"])),
            (Feature::Tunnel, is_for_cars && is_below),
            (
                Feature::Bridge,
                tags.has("bridge") && !tags.is("bridge", &["boardwalk", "low_water_crossing"]),
            ),
            (Feature::Indoor, !is_for_cars && (is_below || self.is_indoors())),
            (Feature::Ramp, self.kind.ends_with("_link")),
            (Feature::Steep, slope.is_some_and(|slope| slope > GENTLE)),
            (Feature::Gentle, slope.is_some_and(|slope| slope <= GENTLE)),
        ];
        let street = features.into_iter().filter(|feature| feature.1).map(|feature| feature.0);
        let street = street.fold(Street::closed(class), Street::feature);
        let street =
            street.layer(if is_underground && self.layer() == 0 { -1 } else { self.layer() });
        let street =
            levels.into_iter().fold(street, |street, [low, high]| street.levels(low, high));
        if is_for_cars { self.signposted(street) } else { street }
    }

    /// A plain `destination` is for those who go along the way, unless all go against it.
    fn signposted(&self, mut street: Street) -> Street {
        let tags = self.tags;
        let has_sign =
            |tag: &(&str, &str)| tag.0.starts_with("destination") || tag.0 == "junction:ref";
        let directions =
            tags.0.iter().any(has_sign).then_some([Direction::Forward, Direction::Backward]);
        for direction in directions.into_iter().flatten() {
            let is_forward = direction == Direction::Forward;
            let words = |key| {
                let plain = tags.get(key).filter(|_| is_forward != tags.is("oneway", &["-1"]));
                text::tidy(tags.sub(key, direction.name()).or(plain).unwrap_or_default())
            };
            let sign = Signpost::new()
                .exit(words("junction:ref"))
                .towards(words("destination"))
                .roads(words("destination:ref"));
            street = if is_forward { street.signpost(sign) } else { street.signpost_against(sign) };
        }
        street
    }
}
