//! The rows that measure whole `stopover` processes.

use std::fs::{self, File};
use std::process::Stdio;

use anyhow::{Result, ensure};
use stopover::Engine;
use stopover_benches::timing::Sample;

use super::lab::{KINDS, Lab, measure, typed};
use super::{Finding, grouped};

pub(super) fn route(lab: &mut Lab) -> Result<Vec<Finding>> {
    let places = lab.size(1_000_000);
    let built = lab.built(places)?;
    let run = |[from, to]: [[f64; 2]; 2]| {
        let mut command = lab.command("route");
        command.arg("--data").arg(&built.index).args(["--from", &typed(from), "--to", &typed(to)]);
        command.args(KINDS.iter().flat_map(|kind| ["--via", kind])).stdout(Stdio::null());
        Ok(measure(&mut command)?.seconds)
    };
    let time = lab.trips(lab.size(200)).into_iter().map(run).collect::<Result<Sample>>()?.median();
    let (build, share) = (built.cost.seconds, 100.0 * time / built.cost.seconds);
    Ok(vec![Finding {
        work: format!("a whole `stopover route` process on {} places", grouped(places)),
        measured: format!("median {:.1} ms: {share:.2}% of the build's {build:.2} s", time * 1e3),
        target: "≤ 2%, and 20 ms",
        met: share <= 2.0 && time <= 0.020,
    }])
}

pub(super) fn build(lab: &mut Lab) -> Result<Vec<Finding>> {
    let sizes = [1_000_000, 10_000_000].map(|size| lab.size(size));
    let (small, large) = (lab.built(sizes[0])?.cost, lab.built(sizes[1])?.cost);
    let ([few, many], ratio) = (sizes.map(grouped), large.seconds / small.seconds);
    Ok(vec![
        Finding {
            work: format!("building {many} places against {few}"),
            measured: format!("{:.1} and {:.2} s: {ratio:.1} ×", large.seconds, small.seconds),
            target: "≤ 12 ×",
            met: ratio <= 12.0,
        },
        Finding {
            work: format!("peak memory in building {many} places"),
            measured: format!("{:.2} GB", large.gigabytes),
            target: "≤ 4 GB",
            met: large.gigabytes <= 4.0,
        },
    ])
}

pub(super) fn pbf(lab: &Lab) -> Result<Vec<Finding>> {
    let (map, index) = (lab.path("city.osm.pbf"), lab.path("city"));
    let nodes = super::pbf::write(&map, lab.size(20_000_000))?;
    let cost = lab.index(&map, &index)?;
    let info = Engine::open(&index)?.info()?;
    ensure!(info.places > 0 && info.streets > 0, "the generated map came out empty");
    fs::remove_file(map)?;
    fs::remove_dir_all(index)?;
    let [nodes, places, streets] = [nodes, info.places, info.streets].map(grouped);
    Ok(vec![Finding {
        work: format!("indexing a PBF of {nodes} nodes ({places} places, {streets} streets)"),
        measured: format!("peak memory {:.2} GB, in {:.1} s", cost.gigabytes, cost.seconds),
        target: "≤ 2 GB",
        met: cost.gigabytes <= 2.0,
    }])
}

pub(super) fn batch(lab: &mut Lab) -> Result<Vec<Finding>> {
    let (index, count) = (lab.built(lab.size(1_000_000))?.index, lab.size(10_000));
    let (requests, answers) = (lab.path("requests.jsonl"), lab.path("answers.jsonl"));
    let line = |[from, to]: [[f64; 2]; 2]| {
        format!("{}\n", serde_json::json!({ "from": typed(from), "to": typed(to), "via": KINDS }))
    };
    fs::write(&requests, lab.trips(count).into_iter().map(line).collect::<String>())?;
    let mut times = [Vec::new(), Vec::new()];
    for _ in 0..3 {
        for (threads, times) in ["1", "2"].into_iter().zip(&mut times) {
            let mut command = lab.command("batch");
            command.arg(&requests).arg("--data").arg(&index).args(["--threads", threads]);
            times.push(measure(command.stdout(File::create(&answers)?))?.seconds);
            ensure!(fs::read_to_string(&answers)?.lines().count() == count, "answers are missing");
        }
    }
    let [one, two] = times.map(|times| count as f64 / Sample::from_iter(times).median());
    Ok(vec![Finding {
        work: format!("`stopover batch` of {} town trips, on 2 threads against 1", grouped(count)),
        measured: format!("{two:.0} and {one:.0} requests a second: {:.2} ×", two / one),
        target: "≥ 1.7 ×",
        met: two / one >= 1.7,
    }])
}
