//! Checks the index against a plain scan, over many segments, in memory and on disk.

use stopover_geo::{Place, Places, PlacesBuilder, Point, Space};

use super::runs_of;
use crate::corpus::document::{Field, fact};
use crate::corpus::plan::Plan;
use crate::{Hit, Index, Options};

const KINDS: [&str; 5] = ["cafe", "bank", "bank kiosk", "zorblax", "hotel"];
const NAMES: [&str; 5] = ["Red Lion", "Red Bank", "Lion", "Old Red Mill", "Cafe Lion"];

fn random_places(rng: &mut fastrand::Rng, count: usize) -> Places {
    let mut places = PlacesBuilder::new(Space::Plane);
    for id in 0..count {
        let stars = rng.u8(1..6).to_string();
        let attributes = [
            Some(("kind", KINDS[rng.usize(..KINDS.len())])),
            rng.bool().then(|| ("name", NAMES[rng.usize(..NAMES.len())])),
            rng.bool().then_some(("stars", stars.as_str())),
            (rng.u8(..10) == 0).then_some(("access", "private")),
        ];
        let point = Point::new(rng.f64(), rng.f64());
        places.push(&id.to_string(), point, attributes.into_iter().flatten()).unwrap();
    }
    places.finish()
}

fn has(place: Place, key: &str, word: &str) -> bool {
    place.attribute(key).is_some_and(|text| text.split(' ').any(|own| own == word))
}

type Scan = fn(Place) -> bool;

/// Each query is run with `loose` on, beside a plain statement of what it finds.
const CASES: [(&str, Scan); 7] = [
    ("zorblax", |p| has(p, "kind", "zorblax")),
    ("bank", |p| has(p, "kind", "bank") || has(p, "name", "Bank")),
    ("coffee shop, kiosk", |p| has(p, "kind", "cafe") || has(p, "kind", "kiosk")),
    ("old red", |p| has(p, "name", "Old")),
    ("red hotel", |p| has(p, "kind", "hotel") && has(p, "name", "Red")),
    ("hotel, stars > 4", |p| has(p, "kind", "hotel") && has(p, "stars", "5")),
    ("kind = cafe, name = lion", |p| has(p, "kind", "cafe") && p.name() == Some("Lion")),
];

#[test]
fn fetching_equals_scanning() {
    let options = Options::new().loose(true);
    for seed in 0..6 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let places = random_places(&mut rng, 2000);
        let whole = Index::build_runs(&places, &runs_of(2000, &places), None, &|_| {}).unwrap();
        let runs = runs_of(rng.usize(200..1500), &places);
        let split = Index::build_runs(&places, &runs, None, &|_| {}).unwrap();
        for (text, scan) in CASES {
            let query = text.parse().unwrap();
            let all = whole.prepare(&query, &options).unwrap().all();
            let scanned = places.iter().filter(|&p| scan(p) && !has(p, "access", "private"));
            let found = all.iter().map(|hit| hit.place);
            assert!(scanned.map(Place::place_id).eq(found), "seed {seed}: {text}");

            let matcher = split.prepare(&query, &options).unwrap();
            assert_eq!(matcher.all(), all, "seed {seed}: {text}");
            assert_eq!((matcher.count(), matcher.is_empty()), (all.len(), false), "seed {seed}");
            for _ in 0..20 {
                let mut ends: Vec<_> = (0..2 * rng.usize(..8)).map(|_| rng.u32(..2100)).collect();
                if rng.bool() {
                    ends.sort_unstable();
                }
                let ranges: Vec<_> = ends.chunks(2).map(|ends| ends[0]..ends[1]).collect();
                let inside = |hit: &&Hit| ranges.iter().any(|run| run.contains(&hit.place.get()));
                let expected: Vec<_> = all.iter().filter(inside).copied().collect();
                assert_eq!(matcher.fetch(&ranges), expected, "seed {seed}: {text} in {ranges:?}");
            }
        }
    }
}

/// A tree of up to `depth` levels, and whether each place is in it.
fn random_plan(rng: &mut fastrand::Rng, places: &Places, depth: u8) -> (Plan, Vec<bool>) {
    let scan = |test: &dyn Fn(Place) -> bool| places.iter().map(test).collect::<Vec<_>>();
    if depth > 0 && rng.u8(..4) > 0 {
        let [(a, in_a), (b, in_b)] = [(); 2].map(|()| random_plan(rng, places, depth - 1));
        let (plan, join): (_, fn(bool, bool) -> bool) = match rng.u8(..3) {
            0 => (Plan::Best(vec![a, b]), |a, b| a || b),
            1 => (a.among(b), |a, b| a && b),
            _ => (a.without(b), |a, b| a && !b),
        };
        return (plan, in_a.into_iter().zip(in_b).map(|(a, b)| join(a, b)).collect());
    }
    let (start, end) = (rng.u32(..300), rng.u32(300..600));
    let range = start..end;
    match rng.u8(..5) {
        0 => (Plan::only(places.iter().map(Place::place_id)), scan(&|_| true)),
        1 => (Plan::fact(fact::PRIVATE), scan(&|p| has(p, "access", "private"))),
        2 => (Plan::fact(fact::has("stars")), scan(&|p| p.attribute("stars").is_some())),
        3 => (Plan::Term(Field::Name, "red".into()), scan(&|p| has(p, "name", "Red"))),
        _ => (
            Plan::within(std::slice::from_ref(&range)),
            scan(&|p| range.contains(&p.place_id().get())),
        ),
    }
}

#[test]
fn walking_any_plan_equals_scanning() {
    let mut rng = fastrand::Rng::with_seed(0);
    let places = random_places(&mut rng, 600);
    let index = Index::build_runs(&places, &runs_of(250, &places), None, &|_| {}).unwrap();
    for _ in 0..500 {
        let (plan, is_in) = random_plan(&mut rng, &places, 4);
        let scanned = places.iter().map(Place::place_id).filter(|id| is_in[id.index()]);
        assert!(scanned.eq(index.corpus.first(&plan, usize::MAX)), "{plan:?}");
    }
}

#[test]
fn a_stored_index_answers_alike_and_refuses_damage() {
    let mut rng = fastrand::Rng::with_seed(0);
    let places = random_places(&mut rng, 500);
    let folder = tempfile::tempdir().unwrap();
    let done = std::sync::Mutex::new(0);
    Index::build_in(&places, &folder, |count| *done.lock().unwrap() = count).unwrap();
    assert_eq!(done.into_inner().unwrap(), 500);

    let files = || {
        let entries = std::fs::read_dir(folder.path().join("0")).unwrap();
        entries.map(|entry| entry.unwrap().path()).collect::<std::collections::BTreeSet<_>>()
    };
    let before = files();
    let (stored, fresh) = (Index::open(&places, &folder).unwrap(), Index::build(&places).unwrap());
    assert_eq!(files(), before);
    let permissions = |path: &std::path::Path| path.metadata().unwrap().permissions();
    let usual = permissions(&folder.path().join("catalog"));
    assert!(before.iter().all(|path| permissions(path) == usual));
    assert_eq!((stored.kinds(), stored.attributes()), (fresh.kinds(), fresh.attributes()));
    for (text, _) in CASES {
        let hits =
            |index: &Index| index.prepare(&text.parse().unwrap(), &Options::new()).unwrap().all();
        assert_eq!(hits(&stored), hits(&fresh), "{text}");
    }
    drop(stored);

    assert!(Index::open(&random_places(&mut rng, 499), &folder).is_err());
    let terms = before.iter().find(|path| path.extension().is_some_and(|end| end == "term"));
    std::fs::File::options().write(true).open(terms.unwrap()).unwrap().set_len(100).unwrap();
    assert!(Index::open(&places, &folder).is_err());
}

#[test]
fn no_places_make_an_empty_index() {
    fn shared<T: Send + Sync>(value: T) -> T {
        value
    }
    let index = shared(Index::build(&PlacesBuilder::new(Space::Plane).finish()).unwrap());
    assert!(shared(index.prepare(&"cafe".parse().unwrap(), &Options::new()).unwrap()).is_empty());
}
