//! Index folders: refreshing them, and writing beside readers, other writers and users' files.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::{fs, thread};

use serde_json::{Value, json};
use stopover::{Answer, By, Engine, Point, Request, SearchRequest, Status};
use stopover_geo::Bounds;
use tempfile::TempDir;

use crate::SAMPLE;

pub(crate) const MANIFEST: &str = "stopover-index.json";

pub(crate) fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures").join(name)
}

/// Every file under `folder`, by its path from there.
pub(crate) fn files(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut found = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = PathBuf::from(entry.file_name());
        if entry.path().is_dir() {
            found
                .extend(files(&entry.path()).into_iter().map(|(at, bytes)| (name.join(at), bytes)));
        } else {
            found.insert(name, fs::read(entry.path()).unwrap());
        }
    }
    found
}

pub(crate) fn checksum(name: &str) -> u32 {
    let mut checksum = crc32fast::Hasher::new();
    for (path, bytes) in files(&fixture(name)) {
        path.iter().for_each(|part| checksum.update(part.as_encoded_bytes()));
        checksum.update(&bytes);
    }
    checksum.finalize()
}

pub(crate) fn copy(folder: &Path) -> TempDir {
    let copy = tempfile::tempdir().unwrap();
    for (path, bytes) in files(folder) {
        let path = copy.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    copy
}

pub(crate) fn village() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    Engine::builder().data(fixture("village.osm")).write_index(&folder).unwrap();
    folder
}

pub(crate) fn manifest(folder: &Path) -> Value {
    serde_json::from_slice(&fs::read(folder.join(MANIFEST)).unwrap()).unwrap()
}

pub(crate) fn generation(folder: &Path) -> PathBuf {
    folder.join(manifest(folder)["generation"].as_str().unwrap())
}

pub(crate) fn edit_manifest(folder: &Path, edit: impl FnOnce(&mut Value)) {
    let (mut manifest, generation) = (manifest(folder), generation(folder));
    edit(&mut manifest);
    for place in [folder, &generation] {
        fs::write(place.join(MANIFEST), manifest.to_string()).unwrap();
    }
}

/// Changes a file along with its checksum, which is how a file too large to check looks on opening.
pub(crate) fn replace(folder: &Path, path: &str, bytes: &[u8]) {
    fs::write(generation(folder).join(path), bytes).unwrap();
    edit_manifest(folder, |manifest| {
        let mut listed = manifest["files"].as_array_mut().unwrap().iter_mut();
        *listed.find(|file| file["path"] == path).unwrap() =
            json!({"path": path, "size": bytes.len(), "crc32": crc32fast::hash(bytes)});
    });
}

fn timeless(mut answer: Answer) -> Answer {
    answer.timing = Default::default();
    answer
}

/// The lengths are sums of the map's sides: 182.2 m from west to east, and 222.4 m northwards.
/// Each shop is 11.1 m from its street.
pub(crate) fn check_village(engine: &Engine) {
    let north = Request::new("35,25").to("35.002,25.002");
    for (request, length) in [
        (north.clone().via("pharmacy"), 182.2 + 222.4 + 22.2),
        (north.clone().via("coffee shop"), 182.2 + 222.4 + 182.2 + 22.2),
        (north.by(By::Car), 3.0 * 182.2 + 222.4),
    ] {
        let answer = engine.route(&request).unwrap();
        assert_eq!(answer.status, Status::Optimal);
        assert!((answer.length.unwrap() - length).abs() < 0.5, "{request:?}: {:?}", answer.length);
    }
    for (query, id, name) in [
        ("φαρμακειο", "node/21", "Φαρμακείο Ελιά"),
        ("cafe", "node/22", "喫茶さくら"),
        ("hotel, stars >= 3", "node/23", "Гостиница Маяк"),
    ] {
        let found = engine.search(&SearchRequest::new(query)).unwrap().places;
        let found: Vec<_> = found.iter().map(|it| (&*it.place.id, it.place.label())).collect();
        assert_eq!(found, [(id, name)]);
    }
    let west = Bounds::new(Point::lat_lon(34.9, 24.9), Point::lat_lon(35.1, 25.001));
    let names: Vec<_> = engine.streets().unwrap().within(west).map(|line| line.name()).collect();
    assert_eq!(names, [Some("Οδός Λιμανιού")]);
    assert_eq!(engine.credits(), ["© OpenStreetMap contributors, ODbL"]);
}

#[test]
fn stale_parts_are_rebuilt_in_memory_until_the_folder_is_refreshed() {
    let folder = village();
    let folder = folder.path();
    edit_manifest(folder, |manifest| manifest["layouts"] = json!({"search": "0", "networks": "0"}));
    replace(folder, "networks/car", b"another layout");
    replace(folder, "search/catalog", b"another layout");
    for path in ["places", "streets"] {
        let mut bytes = fs::read(generation(folder).join(path)).unwrap();
        let cache = bytes.windows(6).rposition(|name| name == b"cache:").unwrap();
        bytes[cache] = b'x';
        replace(folder, path, &bytes);
    }
    let before = files(folder);
    let stale = Engine::open(folder).unwrap();
    check_village(&stale);
    assert!(stale.notes()[0].contains("networks and search") && stale.notes()[0].contains("--out"));
    assert!(before == files(folder));

    let fresh = Engine::builder().data(folder).write_index(folder).unwrap();
    check_village(&fresh);
    assert!(fresh.notes().is_empty());
}

#[test]
fn a_moved_folder_answers_as_its_files_do() {
    let scratch = tempfile::tempdir().unwrap();
    SAMPLE.write_index(scratch.path().join("new/deep")).unwrap();
    fs::rename(scratch.path().join("new/deep"), scratch.path().join("moved")).unwrap();
    let mapped = Engine::open(scratch.path().join("moved")).unwrap();
    for by in [By::Straight, By::Foot, By::Bike, By::Car] {
        let request = Request::new("Ateneum").to("60.1651,24.9510").by(by);
        let request = request.via("pharmacy").via("hotel, stars >= 4").via("sushi");
        let [ours, theirs] = [&mapped, &SAMPLE].map(|it| timeless(it.route(&request).unwrap()));
        assert!(ours.has_route() && ours == theirs, "{by}");
    }
    let search = SearchRequest::new("italian restaurant").top(0);
    assert_eq!(mapped.search(&search), SAMPLE.search(&search));
    assert_eq!(mapped.info().unwrap().kinds, SAMPLE.info().unwrap().kinds);
}

#[test]
fn readers_and_two_writers_do_not_disturb_each_other() {
    let (folder, done) = (village(), AtomicBool::new(false));
    let early = Engine::open(&folder).unwrap();
    let refresh =
        || (0..8).try_for_each(|_| Engine::builder().data(&folder).write_index(&folder).map(drop));
    thread::scope(|scope| {
        scope.spawn(|| {
            while !done.load(Ordering::Relaxed) {
                Engine::open(&folder).unwrap();
            }
        });
        let written = [scope.spawn(refresh), scope.spawn(refresh)].map(|writer| writer.join());
        done.store(true, Ordering::Relaxed);
        written.into_iter().for_each(|result| result.unwrap().unwrap());
    });
    check_village(&early);
    Engine::verify_index(&folder).unwrap();
    // Windows keeps a generation for as long as it is mapped.
    assert!(cfg!(windows) || fs::read_dir(&folder).unwrap().count() == 3);
}

#[test]
fn the_files_of_users_are_left_alone() {
    let write = |out: &Path| Engine::builder().data(fixture("village.osm")).write_index(out);
    for name in ["thesis.txt", MANIFEST] {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join(name), "mine").unwrap();
        assert!(write(folder.path()).unwrap_err().to_string().contains("not an index"));
        assert!(write(&folder.path().join(name)).unwrap_err().to_string().contains("is a file"));
        assert_eq!(files(folder.path()), [(name.into(), b"mine".into())].into());
    }

    let folder = village();
    let (folder, old) = (folder.path(), generation(folder.path()));
    let lookalike = folder.join("generation-0123456789abcdef");
    fs::create_dir(&lookalike).unwrap();
    let mine = [folder.join("places"), old.join("search/notes.txt"), lookalike.join("places")];
    mine.iter().for_each(|path| fs::write(path, "mine").unwrap());
    check_village(&write(folder).unwrap());
    assert!(mine.iter().all(|path| fs::read(path).unwrap() == b"mine"));
    assert_eq!(files(&old).len(), 1);
}

#[test]
fn what_cannot_be_done_is_refused_with_its_mend() {
    let folder = village();
    let (folder, before) = (folder.path(), files(folder.path()));
    let merged = Engine::builder().data(folder).data(fixture("village.osm")).open();
    assert!(merged.unwrap_err().to_string().contains("give all the files to one `stopover index"));
    assert!(Engine::open(fixture("")).unwrap_err().to_string().contains("not an index folder"));

    for out in [folder, &folder.join("new")] {
        assert!(Engine::builder().data(fixture("absent.csv")).write_index(out).is_err());
    }
    assert!(before == files(folder) && !folder.join("new").exists());

    fs::write(folder.join(MANIFEST), r#"{"format": "stopover-index", "version": 4}"#).unwrap();
    for refused in [Engine::open(folder), Engine::builder().sample().write_index(folder)] {
        assert!(refused.unwrap_err().to_string().contains("version 4, which is newer"));
    }
}

/// So a release needs no more than its line in `fixtures/releases.txt`.
#[test]
fn the_version_that_is_written_has_a_fixture() {
    let version = &manifest(village().path())["version"];
    let fixture = fixture(&format!("index-v{version}"));
    assert!(fixture.is_dir(), "add {}, and a test that it opens whole", fixture.display());
    assert_eq!(manifest(&fixture)["version"], *version);
}

#[test]
fn what_a_system_leaves_in_a_folder_is_not_in_the_way_and_what_is_gets_named() {
    let folder = tempfile::tempdir().unwrap();
    let write = || Engine::builder().data(fixture("village.osm")).write_index(&folder);
    fs::create_dir(folder.path().join("lost+found")).unwrap();
    for name in [".DS_Store", "Thumbs.db", ".secret"] {
        fs::write(folder.path().join(name), "").unwrap();
    }
    assert!(write().unwrap_err().to_string().contains("it holds .secret;"));
    fs::remove_file(folder.path().join(".secret")).unwrap();
    check_village(&write().unwrap());
    assert!(folder.path().join(".DS_Store").exists());
}

#[test]
fn an_index_that_has_lost_its_hidden_files_opens_and_is_sound() {
    let folder = copy(&fixture("index-v3"));
    let is_hidden = |path: &PathBuf| path.file_name().unwrap().to_string_lossy().starts_with('.');
    let hidden = Vec::from_iter(files(folder.path()).into_keys().filter(is_hidden));
    assert!(!hidden.is_empty());
    hidden.iter().for_each(|path| fs::remove_file(folder.path().join(path)).unwrap());
    Engine::verify_index(&folder).unwrap();
    Engine::open(&folder).unwrap();
    assert!(!files(village().path()).keys().any(is_hidden));
}
