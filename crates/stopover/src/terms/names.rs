//! The fixed words of requests and answers.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::Error;

/// Defines an enum whose flag values, JSON and `Display` are all one list of names. The
/// names after a `|` are taken too, but never shown.
macro_rules! named {
    ($(#[$meta:meta])* $name:ident in $field:literal { $($(#[$each:meta])* $variant:ident = $text:literal $(| $alias:literal)*,)* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        #[cfg_attr(feature = "schema", derive(schemars::JsonSchema), schemars(transform = Self::take_aliases))]
        $(#[$meta])*
        pub enum $name {
            $($(#[$each])* #[serde(rename = $text $(, alias = $alias)*)] $variant,)*
        }

        impl $name {
            /// The name of each value.
            pub const NAMES: &[&str] = &[$($text),*];

            #[cfg(feature = "schema")]
            fn take_aliases(schema: &mut schemars::Schema) {
                let aliases: &[&str] = &[$($($alias,)*)*];
                if let Some(serde_json::Value::Array(forms)) = schema.get_mut("oneOf") {
                    forms.extend(aliases.iter().map(|alias| serde_json::json!({"const": alias})));
                }
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(Self::NAMES[*self as usize])
            }
        }

        impl FromStr for $name {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self, Error> {
                match text.trim().to_ascii_lowercase().as_str() {
                    $($text $(| $alias)* => Ok(Self::$variant),)*
                    _ => Err(Error::invalid($field, format!("{text:?} is none of {}", Self::NAMES.join(", ")))),
                }
            }
        }
    };
}

named! {
    /// What makes a route best. Among routes that tie on a score, the shortest is best.
    #[derive(Default)]
    #[non_exhaustive]
    Goal in "goal" {
        /// The least length or time.
        #[default]
        Shortest = "shortest",
        /// The highest minimal score within the limit.
        Reliable = "reliable",
        /// The highest total score within the limit.
        Profitable = "profitable",
    }
}

named! {
    /// What a route has most of, before all else, when stops or visits may be left out.
    #[derive(Default)]
    #[non_exhaustive]
    Most in "most" {
        /// Visits. Then comes the goal.
        #[default]
        Stops = "stops",
        /// Total score, for the goal `profitable`.
        Score = "score",
    }
}

named! {
    /// How to search. Only `exact` proves its answer.
    #[derive(Default)]
    #[non_exhaustive]
    Algorithm in "algorithm" {
        /// For any goal, by whichever exact method suits the trip.
        #[default]
        Exact = "exact",
        /// Greedy extension, for the shortest route.
        GExt = "gext",
        /// Greedy insertion, for the shortest route.
        GIns = "gins",
        /// Infrequent first, for the shortest route.
        Ifh = "ifh",
        /// Ascending from shortest, for the most reliable route.
        Asa = "asa",
        /// Route over the most highly ranked places, for the most reliable route.
        Rmhr = "rmhr",
        /// Insertion and exchange by score per length, for the most profitable route.
        Orienteering = "orienteering",
        /// Multiple-choice knapsack, for the most profitable route.
        Knapsack = "knapsack",
    }
}

named! {
    /// How to travel.
    #[non_exhaustive]
    By in "by" {
        /// In straight lines.
        Straight = "straight",
        /// On foot.
        Foot = "foot" | "walk" | "walking" | "pedestrian",
        /// By bicycle.
        Bike = "bike" | "bicycle" | "biking" | "bicycling" | "cycle" | "cycling",
        /// By car.
        Car = "car" | "drive" | "driving",
    }
}

named! {
    /// What "shortest" and the limit measure.
    #[non_exhaustive]
    Minimize in "minimize" {
        /// Metres, or the data's unit.
        Distance = "distance",
        /// Seconds.
        Time = "time",
        /// Seconds, weighted by how unpleasant or dangerous each way is.
        Effort = "effort",
    }
}

named! {
    /// A kind of way to keep off.
    #[non_exhaustive]
    Avoid in "avoid" {
        /// Stairs and escalators.
        Steps = "steps" | "stairs",
        /// Ferries.
        Ferries = "ferries" | "ferry",
        /// Roads that cost a fee.
        Tolls = "tolls" | "toll",
        /// Motorways and their ramps.
        Motorways = "motorways" | "motorway" | "highways",
        /// Ways with no hard surface.
        Unpaved = "unpaved",
        /// Steps, and slopes of more than 6%.
        Steep = "steep",
    }
}

named! {
    /// How an answer gives the course of each leg.
    #[derive(Default)]
    #[non_exhaustive]
    Geometry in "geometry" {
        /// As a list of points.
        #[default]
        Points = "points",
        /// As an encoded polyline with six decimals, latitude first.
        Polyline6 = "polyline6",
        /// Not at all.
        None = "none",
    }
}

named! {
    /// What to do at the beginning of a step.
    #[non_exhaustive]
    Turn in "turn" {
        /// Set out.
        Depart = "depart",
        /// Go straight on.
        Straight = "straight",
        /// Bear left.
        SlightLeft = "slight_left",
        /// Turn left.
        Left = "left",
        /// Turn sharp left.
        SharpLeft = "sharp_left",
        /// Bear right.
        SlightRight = "slight_right",
        /// Turn right.
        Right = "right",
        /// Turn sharp right.
        SharpRight = "sharp_right",
        /// Turn round.
        UTurn = "u_turn",
        /// Enter a roundabout, and leave it at the step's exit.
        Roundabout = "roundabout",
    }
}

named! {
    /// What a step is besides a turn.
    #[non_exhaustive]
    Maneuver in "maneuver" {
        /// Keep to one side where the way forks.
        Fork = "fork",
        /// Leave a motorway or a trunk road by its slip road.
        Exit = "exit",
        /// Take the slip road to one.
        Ramp = "ramp",
        /// Join one from its slip road.
        Merge = "merge",
        /// Follow the way, which only changes its name.
        Continue = "continue",
    }
}

named! {
    /// Which of several ways to take that lead in much the same direction.
    #[non_exhaustive]
    Side in "side" {
        /// The leftmost.
        Left = "left",
        /// One between others.
        Middle = "middle",
        /// The rightmost.
        Right = "right",
    }
}

named! {
    /// How a step is covered.
    #[non_exhaustive]
    Mode in "mode" {
        /// On foot.
        Walking = "walking",
        /// By bike.
        Cycling = "cycling",
        /// By car.
        Driving = "driving",
        /// On foot, pushing the bike.
        Pushing = "pushing",
        /// On a ferry.
        Ferry = "ferry",
        /// On foot, between the street and a door.
        Door = "door",
    }
}

named! {
    /// What a search found out.
    Status in "status" {
        /// The route is proved best.
        Optimal = "optimal",
        /// The route keeps every rule, but is not proved best.
        Feasible = "feasible",
        /// It is proved that there is no route.
        Infeasible = "infeasible",
        /// No route was found, but there may be one.
        Unknown = "unknown",
    }
}

named! {
    /// Why there is no route.
    #[non_exhaustive]
    ReasonCode in "reason_code" {
        /// No place matches a stop.
        NoMatch = "no_match",
        /// No way leads from the start's streets to the end.
        StartCutOff = "start_cut_off",
        /// The end cannot be reached.
        EndCutOff = "end_cut_off",
        /// None of a stop's places can be reached.
        StopUnreachable = "stop_unreachable",
        /// Too few places are within reach to give a stop one of its own.
        TooFewPlaces = "too_few_places",
        /// Each stop can be reached, but not all in one route.
        Disconnected = "disconnected",
        /// The shortest route is over the limit.
        OverLimit = "over_limit",
        /// None of a stop's places is open when the trip can be there.
        Closed = "closed",
        /// A stop cannot be served within its window.
        WindowMissed = "window_missed",
        /// A heuristic or the time gave out.
        GaveUp = "gave_up",
        /// No place to park can be reached.
        NoParking = "no_parking",
    }
}

named! {
    /// What a place's opening hours say about the time asked for.
    #[non_exhaustive]
    Hours in "hours" {
        /// It is open.
        Open = "open",
        /// It has no hours, or they cannot be read.
        Unknown = "unknown",
    }
}

named! {
    /// A form in which to write an answer.
    #[derive(Default)]
    #[non_exhaustive]
    Format in "format" {
        /// For people, in a terminal.
        #[default]
        Text = "text",
        /// For programs.
        Json = "json",
        /// RFC 7946, for GIS tools and web maps.
        GeoJson = "geojson",
        /// GPX 1.1, for navigation devices and apps.
        Gpx = "gpx",
        /// A map with a legend.
        Svg = "svg",
        /// A row for each end and stop, for spreadsheets.
        Csv = "csv",
    }
}

impl Format {
    /// The format that a file's extension stands for.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        let extension = path.as_ref().extension()?.to_str()?;
        if extension.eq_ignore_ascii_case("txt") {
            Some(Self::Text)
        } else {
            extension.parse().ok()
        }
    }
}

impl From<Avoid> for stopover_roads::Avoid {
    fn from(avoid: Avoid) -> Self {
        match avoid {
            Avoid::Steps => Self::Steps,
            Avoid::Ferries => Self::Ferries,
            Avoid::Tolls => Self::Tolls,
            Avoid::Motorways => Self::Motorways,
            Avoid::Unpaved => Self::Unpaved,
            Avoid::Steep => Self::Steep,
        }
    }
}

impl From<Most> for stopover_route::Most {
    fn from(most: Most) -> Self {
        match most {
            Most::Stops => Self::Stops,
            Most::Score => Self::Score,
        }
    }
}

impl From<Goal> for stopover_route::Goal {
    fn from(goal: Goal) -> Self {
        match goal {
            Goal::Shortest => Self::Shortest,
            Goal::Reliable => Self::Reliable,
            Goal::Profitable => Self::Profitable,
        }
    }
}

impl From<Algorithm> for stopover_route::Algorithm {
    fn from(algorithm: Algorithm) -> Self {
        match algorithm {
            Algorithm::Exact => Self::Exact,
            Algorithm::GExt => Self::GExt,
            Algorithm::GIns => Self::GIns,
            Algorithm::Ifh => Self::Ifh,
            Algorithm::Asa => Self::Asa(Default::default()),
            Algorithm::Rmhr => Self::Rmhr(Default::default()),
            Algorithm::Orienteering => Self::Orienteering,
            Algorithm::Knapsack => Self::Knapsack,
        }
    }
}

impl From<stopover_route::Status> for Status {
    fn from(status: stopover_route::Status) -> Self {
        match status {
            stopover_route::Status::Optimal => Self::Optimal,
            stopover_route::Status::Feasible => Self::Feasible,
            stopover_route::Status::Infeasible => Self::Infeasible,
            stopover_route::Status::Unknown => Self::Unknown,
        }
    }
}
