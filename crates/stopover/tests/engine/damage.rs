//! Damaged index folders give errors, never a crash.

use std::fs;
use std::time::{Duration, Instant};

use fastrand::Rng;
use stopover::{By, Engine, Error, ErrorCode, Format, Request, SearchRequest};

use crate::folder::{
    MANIFEST, check_village, copy, edit_manifest, fixture, generation, manifest, replace, village,
};

/// The paths of an index's files, in an order that does not depend on their random names.
fn paths(folder: &std::path::Path) -> Vec<String> {
    let manifest = manifest(folder);
    let files = manifest["files"].as_array().unwrap().iter();
    let mut paths: Vec<_> = files.map(|file| file["path"].as_str().unwrap().to_owned()).collect();
    paths.sort_by_key(|path| path.chars().rev().collect::<String>());
    paths
}

#[test]
fn every_lost_cut_or_changed_file_is_named_with_a_mend_that_works() {
    let whole = village();
    for path in paths(whole.path()) {
        let folder = copy(whole.path());
        let file = generation(folder.path()).join(&path);
        let refused = |words: &str| {
            for error in [Engine::open(&folder).err(), Engine::verify_index(&folder).err()] {
                let message = error.unwrap().to_string();
                assert!(message.contains(&path) && message.contains(words), "{message}");
            }
        };
        let mut bytes = fs::read(&file).unwrap();
        fs::remove_file(&file).unwrap();
        refused("missing");
        fs::write(&file, &bytes[1..]).unwrap();
        refused("bytes instead of");
        bytes[0] ^= 1;
        fs::write(&file, &bytes).unwrap();
        refused("checksum");

        let refreshed = Engine::builder().data(&folder).write_index(&folder);
        if ["places", "streets", "ground"].contains(&&*path) {
            assert!(refreshed.unwrap_err().to_string().contains("stopover index FILE..."));
        } else {
            check_village(&refreshed.unwrap());
        }
    }
}

#[test]
fn a_damaged_manifest_is_found_and_can_be_written_over() {
    let folder = village();
    let path = folder.path().join(MANIFEST);
    let json = fs::read_to_string(&path).unwrap();
    fs::write(&path, json.replace("ODbL", "ODbM")).unwrap();
    assert!(Engine::verify_index(&folder).unwrap_err().to_string().contains(MANIFEST));
    edit_manifest(folder.path(), |manifest| manifest["files"][0]["path"] = "../notes.txt".into());
    assert!(Engine::open(&folder).unwrap_err().to_string().contains("garbled"));
    fs::write(&path, &json[..100]).unwrap();
    assert!(Engine::open(&folder).unwrap_err().to_string().contains("garbled"));
    check_village(&Engine::builder().data(fixture("village.osm")).write_index(&folder).unwrap());
}

fn mutate(bytes: &mut Vec<u8>, rng: &mut Rng) {
    for _ in 0..rng.usize(1..4) {
        let at = rng.usize(..bytes.len());
        let end = bytes.len().min(at + rng.usize(1..16));
        match rng.u8(..16) {
            0 => bytes.truncate(at + 1),
            1..3 => bytes[at..end].fill(0),
            3..5 => bytes[at..end].fill(0xff),
            5..8 => rng.fill(&mut bytes[at..end]),
            _ => bytes[at] ^= 1 << rng.u8(..8),
        }
    }
}

/// Uses every part of an engine, and returns the errors.
fn exercise(engine: &Engine) -> Vec<Error> {
    let route = |by| {
        let request = Request::new("35,25").to("Harbour Inn").via("pharmacy").via("cafe").by(by);
        engine.render(&engine.route(&request.time_limit("50ms"))?, Format::Svg)
    };
    let search =
        |query| engine.render_search(&engine.search(&SearchRequest::new(query))?, Format::Text);
    let routes = [By::Straight, By::Foot, By::Bike, By::Car].map(route);
    let searches = ["hotel, stars >= 3", "маяк", "farmacy"].map(search);
    let info = engine.info().map(|info| info.to_string());
    routes.into_iter().chain(searches).chain([info]).filter_map(Result::err).collect()
}

#[test]
fn an_end_whose_point_is_damaged_is_an_error() {
    let folder = village();
    let request = Request::new("35,25").to("Harbour Inn").via("cafe").by(By::Straight);
    let inn = Engine::open(folder.path()).unwrap().route(&request).unwrap().to.position.point();
    let mut bytes = fs::read(generation(folder.path()).join("places")).unwrap();
    let (words, _) = bytes.as_chunks_mut();
    words
        .iter_mut()
        .filter(|word| **word == inn.x().to_le_bytes())
        .for_each(|word| word.fill(0xff));
    replace(folder.path(), "places", &bytes);
    let answer = Engine::open(folder.path()).and_then(|engine| engine.route(&request));
    assert_eq!(answer.unwrap_err().code(), ErrorCode::Data);
}

#[test]
fn damage_that_first_shows_in_a_request_is_named_and_not_taken_for_a_bug() {
    let folder = village();
    let file = generation(folder.path()).join("networks/foot");
    let mut bytes = fs::read(&file).unwrap();
    let table = bytes.windows(14).rposition(|name| name == b"junction homes").unwrap();
    let [offset, length] =
        [24, 32].map(|at| usize::from_le_bytes(*bytes[table + at..].first_chunk().unwrap()));
    bytes[offset..offset + length].fill(0x7f);
    // Opening would check no sum of a large file, so this one's is made to fit for that long.
    let listed = manifest(folder.path());
    replace(folder.path(), "networks/foot", &bytes);
    let engine = Engine::open(folder.path()).unwrap();
    edit_manifest(folder.path(), |manifest| *manifest = listed);
    let error = engine.route(&Request::new("35,25").to("Harbour Inn").by(By::Foot)).unwrap_err();
    assert_eq!(error.code(), ErrorCode::Data);
    assert!(error.to_string().contains("networks/foot: its checksum is wrong"), "{error}");
}

/// `STOPOVER_FUZZ_SECONDS` keeps it going for that long, from the seed `STOPOVER_FUZZ_SEED`.
#[test]
fn mutated_folders_never_crash() {
    let number = |name| std::env::var(name).map_or(0, |text| text.parse().unwrap());
    let until = Instant::now() + Duration::from_secs(number("STOPOVER_FUZZ_SECONDS"));
    let first = number("STOPOVER_FUZZ_SEED");
    let folder = village();
    let folder = folder.path();
    let (mut paths, mut refused, mut caught) = (paths(folder), 0, 0);
    paths.push(MANIFEST.into());
    let seeds = (first..).take_while(|seed| seed - first < 400 || Instant::now() < until);
    // This one makes a part of the network negative in length.
    for seed in [21_410].into_iter().chain(seeds) {
        let mut rng = Rng::with_seed(seed);
        let path = rng.choice(&paths).unwrap();
        let file = if path == MANIFEST { folder.into() } else { generation(folder) }.join(path);
        let put = |bytes: &[u8]| match &**path {
            MANIFEST => fs::write(&file, bytes).unwrap(),
            _ => replace(folder, path, bytes),
        };
        let whole = fs::read(&file).unwrap();
        let mut bytes = whole.clone();
        mutate(&mut bytes, &mut rng);
        put(&bytes);
        // A hang or an abort could not name its seed afterwards.
        println!("seed {seed}: {path}");
        match Engine::open(folder) {
            Ok(engine) => {
                // The checksums were made to fit, so nothing shows that the fault is the data's.
                let is_caught = |error: &Error| error.code() == ErrorCode::Internal;
                caught += usize::from(exercise(&engine).iter().any(is_caught));
            }
            Err(error) => {
                assert!(
                    [ErrorCode::Data, ErrorCode::Internal].contains(&error.code()),
                    "seed {seed}"
                );
                refused += 1;
            }
        }
        put(&whole);
    }
    assert!(refused > 0 && caught > 0, "{refused} refused, {caught} caught later");
    check_village(&Engine::open(folder).unwrap());
}
