//! The rows that measure whole `stopover` processes.

use std::fs::{self, File};
use std::process::Stdio;
use std::thread;

use anyhow::{Result, ensure};
use stopover::Engine;
use testbed::timing::Sample;

use super::finding::{Finding, grouped};
use super::lab::{KINDS, Lab, measure, typed};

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
    }])
}

pub(super) fn build(lab: &Lab) -> Result<Vec<Finding>> {
    let sizes = [1_000_000, 10_000_000].map(|size| lab.size(size));
    let tables = [lab.table(sizes[0])?, lab.table(sizes[1])?];
    let (mut times, mut gigabytes, index) = ([Vec::new(), Vec::new()], 0.0_f64, lab.path("timed"));
    for _ in 0..3 {
        for (table, times) in tables.iter().zip(&mut times) {
            let cost = lab.index(table, &index)?;
            fs::remove_dir_all(&index)?;
            times.push(cost.seconds);
            gigabytes = gigabytes.max(cost.gigabytes);
        }
    }
    tables.iter().try_for_each(fs::remove_file)?;
    let [small, large] = times.map(|times| Sample::from_iter(times).median());
    let ([few, many], ratio) = (sizes.map(grouped), large / small);
    Ok(vec![
        Finding {
            work: format!("building {many} places against {few}"),
            measured: format!("medians {large:.1} and {small:.2} s: {ratio:.1} ×"),
        },
        Finding {
            work: format!("peak memory in building {many} places"),
            measured: format!("{gigabytes:.2} GB"),
        },
    ])
}

pub(super) fn pbf(lab: &Lab) -> Result<Vec<Finding>> {
    let (map, index) = (lab.path("city.osm.pbf"), lab.path("city"));
    let nodes = super::city::write(&map, lab.size(20_000_000))?;
    let cost = lab.index(&map, &index)?;
    let info = Engine::open(&index)?.info()?;
    ensure!(info.places > 0 && info.streets > 0, "the generated map came out empty");
    fs::remove_file(map)?;
    fs::remove_dir_all(index)?;
    let [nodes, places, streets] = [nodes, info.places, info.streets].map(grouped);
    Ok(vec![Finding {
        work: format!("indexing a PBF of {nodes} nodes ({places} places, {streets} streets)"),
        measured: format!("peak memory {:.2} GB, in {:.1} s", cost.gigabytes, cost.seconds),
    }])
}

pub(super) fn batch(lab: &mut Lab) -> Result<Vec<Finding>> {
    let (index, count) = (lab.built(lab.size(1_000_000))?.index, lab.size(10_000));
    let requests = lab.path("requests.jsonl");
    let line = |[from, to]: [[f64; 2]; 2]| {
        format!("{}\n", serde_json::json!({ "from": typed(from), "to": typed(to), "via": KINDS }))
    };
    fs::write(&requests, lab.trips(count).into_iter().map(line).collect::<String>())?;
    let lab = &*lab;
    let rate = |threads: &str, out: &str| {
        let (mut command, answers) = (lab.command("batch"), lab.path(out));
        command.arg(&requests).arg("--data").arg(&index).args(["--threads", threads]);
        let seconds = measure(command.stdout(File::create(&answers)?))?.seconds;
        ensure!(fs::read_to_string(&answers)?.lines().count() == count, "answers are missing");
        Ok(count as f64 / seconds)
    };
    let mut rates = [Vec::new(), Vec::new(), Vec::new()];
    for _ in 0..7 {
        rates[0].push(rate("1", "answers")?);
        rates[1].push(rate("2", "answers")?);
        // Two processes share nothing but the machine, so they show what its second core is worth.
        let (first, second) = thread::scope(|scope| {
            let second = scope.spawn(|| rate("1", "more answers"));
            (rate("1", "answers"), second.join().expect("measuring does not panic"))
        });
        rates[2].push(first? + second?);
    }
    let [one, two, apart] = rates.map(|rates| Sample::from_iter(rates).median());
    Ok(vec![Finding {
        work: format!("`stopover batch` of {} town trips, on 2 threads against 1", grouped(count)),
        measured: format!(
            "{two:.0} and {one:.0} requests a second: {:.2} ×, where two separate processes reach {:.2} ×",
            two / one,
            apart / one
        ),
    }])
}
