//! Random requests, on the sample and on generated towns.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::path::PathBuf;
use std::sync::LazyLock;

use fastrand::Rng;
use serde_json::{Value, json};
use stopover::{Answer, Control, Engine, Minimize, Place, Request, SearchRequest, Status};

use super::maps;

/// A map, and the things in it that requests can name.
pub(super) struct World {
    pub(super) engine: Engine,
    pub(super) file: PathBuf,
    pub(super) kinds: &'static [&'static str],
    /// A name that several places have.
    pub(super) chain: &'static str,
    /// The places of those kinds, and those with several doors once more.
    places: Vec<Place>,
    _folder: Option<tempfile::TempDir>,
}

impl World {
    fn new(file: PathBuf, kinds: &'static [&'static str], chain: &'static str) -> Self {
        let engine = Engine::open(&file).unwrap();
        let found =
            |query: &&str| engine.search(&SearchRequest::new(*query).top(0)).unwrap().places;
        let mut places: Vec<_> = kinds.iter().flat_map(found).map(|found| found.place).collect();
        let has_doors = engine.places().iter().filter(|place| place.entrances().count() > 1);
        let ids: Vec<_> = has_doors.map(|place| place.id()).take(places.len()).collect();
        places.extend(ids.iter().flat_map(found).map(|found| found.place));
        Self { engine, file, kinds, chain, places, _folder: None }
    }

    pub(super) fn ask(&self, request: &Value) -> Answer {
        ask(&self.engine, request)
    }

    pub(super) fn some_id(&self, rng: &mut Rng) -> Value {
        self.places[rng.usize(..self.places.len())].id.clone().into()
    }

    /// A place by its id, or a point near one.
    fn some_end(&self, rng: &mut Rng) -> Value {
        let near = self.places[rng.usize(..self.places.len())].position.point();
        let [lat, lon] = [near.lat(), near.lon()].map(|at| at + (rng.f64() - 0.5) / 1e3);
        if rng.bool() { self.some_id(rng) } else { json!({"lat": lat, "lon": lon}) }
    }

    /// The shortest route through a few stops of different kinds or at fixed places.
    pub(super) fn trip(&self, rng: &mut Rng, is_timed: bool) -> Value {
        let count = rng.usize(1..4);
        let kinds = rng.choose_multiple(self.kinds, count);
        let mut via: Vec<_> = kinds.iter().map(|kind| json!({"query": kind})).collect();
        via.extend((rng.u8(..3) == 0).then(|| json!({"at": self.some_id(rng)})));
        rng.shuffle(&mut via);
        let by = pick(rng, &["foot", "bike", "car", "straight"]);
        let minimize = pick(rng, &["time", "time", "distance", "effort"]);
        let mut trip =
            json!({"from": self.some_end(rng), "via": via, "by": by, "minimize": minimize});
        match rng.u8(..4) {
            0 => trip["open_end"] = true.into(),
            1 => {}
            _ => trip["to"] = self.some_end(rng),
        }
        if by == "straight" || by == "bike" && rng.bool() {
            trip["speed"] = "12km/h".into();
        }
        if by != "straight" && rng.u8(..5) == 0 {
            trip["avoid"] = json!(["unpaved", "steps"]);
        }
        if is_timed {
            // A weekday, a Saturday, and the two days on which the clocks change.
            let day =
                pick(rng, &["2025-10-14", "2025-10-14", "2025-10-18", "2025-03-30", "2025-10-26"]);
            let hour = pick(rng, &[1, 2, 3, 6, 8, 11, 13, 16, 17, 17, 19, 22]);
            trip["depart"] =
                format!("{day} {hour:02}:{:02}:{:02}", rng.u8(..60), rng.u8(..60)).into();
            trip["stay"] = format!("{}min", rng.u8(..20)).into();
            trip["known_hours"] = (rng.u8(..3) == 0).into();
            if rng.u8(..3) == 0 {
                let (opens, stop) = ((hour + rng.u8(..2)) % 24, rng.usize(..via.len()));
                trip["via"][stop]["window"] = format!("{opens}:15-{opens}:45").into();
            }
        }
        trip
    }
}

pub(super) fn pick<T: Copy>(rng: &mut Rng, all: &[T]) -> T {
    all[rng.usize(..all.len())]
}

/// Unwinds a check whose trip met a way that changes on the way, which shows nothing.
struct Unproved;

/// Every answer is a proof, since no time limit cuts a search short.
pub(super) fn ask(engine: &Engine, request: &Value) -> Answer {
    let control = Control::new().work_budget(u64::MAX).parallel(false);
    let parsed = Request::from_json(request.to_string()).unwrap();
    let answer =
        engine.route_with(&parsed, &control).unwrap_or_else(|it| panic!("{it}: {request}"));
    if answer.notices.iter().any(|notice| notice.code == "closure_unproved") {
        resume_unwind(Box::new(Unproved));
    }
    assert!(matches!(answer.status, Status::Optimal | Status::Infeasible), "{request}");
    assert!(answer.notes.iter().eq(answer.notices.iter().map(|it| &it.message)), "{request}");
    answer
}

pub(super) fn unless_unproved<T>(check: impl FnOnce() -> T) -> Option<T> {
    let outcome = catch_unwind(AssertUnwindSafe(check));
    outcome
        .map_err(|cause| cause.downcast::<Unproved>().unwrap_or_else(|it| resume_unwind(it)))
        .ok()
}

/// `request` with these keys set.
pub(super) fn with(request: &Value, keys: Value) -> Value {
    let mut request = request.clone();
    request.as_object_mut().unwrap().extend(keys.as_object().unwrap().clone());
    request
}

/// What is minimized, from an answer or from the figures of another route. Infinite with no route.
pub(super) fn cost(minimize: Minimize, figures: &impl serde::Serialize) -> f64 {
    let figures = serde_json::to_value(figures).unwrap();
    let keys = match minimize {
        Minimize::Time => ["lead_time", "elapsed", "duration"],
        Minimize::Effort => ["effort"; 3],
        _ => ["length"; 3],
    };
    keys.iter().find_map(|key| figures[key].as_f64()).unwrap_or(f64::INFINITY)
}

static WORLDS: LazyLock<Vec<World>> = LazyLock::new(|| {
    let sample = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("data/helsinki.osm.pbf");
    let kinds = &["pharmacy", "cafe", "bank", "books", "post office", "supermarket", "museum"];
    let towns = (0..seeds().div_ceil(12)).map(|seed| {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("town.osm");
        std::fs::write(&file, maps::town(&mut Rng::with_seed(seed))).unwrap();
        World { _folder: Some(folder), ..World::new(file, &maps::KINDS, maps::CHAIN) }
    });
    [World::new(sample, kinds, "R-kioski")].into_iter().chain(towns).collect()
});

fn seeds() -> u64 {
    std::env::var("STOPOVER_SEEDS").map_or(96, |count| count.parse().unwrap())
}

pub(super) fn worlds() -> &'static [World] {
    &WORLDS
}

/// Checks a trip for each seed. Half have a clock, and a fifth are on the sample. `check` says
/// whether the trip put its property to the test, as `percent` of them must.
pub(super) fn for_trips(percent: u64, check: impl Fn(&World, Value, &mut Rng) -> bool) {
    let tested = (0..seeds()).filter(|&seed| {
        let mut rng = Rng::with_seed(seed);
        let world = &WORLDS[if seed % 5 == 0 { 0 } else { rng.usize(1..WORLDS.len()) }];
        unless_unproved(|| check(world, world.trip(&mut rng, seed % 2 == 0), &mut rng))
            == Some(true)
    });
    let tested = tested.count() as u64;
    assert!(100 * tested >= percent * seeds(), "only {tested} trips were a test");
}
