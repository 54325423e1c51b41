//! The data, the indexes and the trips that the rows share, and running the binary.

use std::collections::HashMap;
use std::f64::consts::TAU;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;
use testbed::synthetic::Spec;
use wait4::Wait4;

pub(super) const KINDS: [&str; 7] = ["set1", "set2", "set3", "set4", "set5", "set6", "set7"];

/// Places in a square kilometre, taking the unit as a metre.
const DENSITY: f64 = 100.0;

/// How far apart the ends of a town trip are, at most.
const TRIP: f64 = 3000.0;

pub(super) struct Lab {
    binary: PathBuf,
    folder: TempDir,
    quick: bool,
    /// By the number of places.
    built: HashMap<usize, Built>,
}

#[derive(Clone)]
pub(super) struct Built {
    pub(super) index: PathBuf,
    pub(super) cost: Cost,
}

/// What a process took.
#[derive(Clone, Copy)]
pub(super) struct Cost {
    pub(super) seconds: f64,
    /// The peak of resident memory, mapped files included. Linux starts a child's peak at its
    /// parent's, so a small one may be overstated.
    pub(super) gigabytes: f64,
}

impl Lab {
    pub(super) fn new(binary: Option<PathBuf>, quick: bool) -> Result<Self> {
        let binary = binary.map_or_else(crate::binary::current, Ok)?;
        Ok(Self { binary, folder: tempfile::tempdir()?, quick, built: HashMap::new() })
    }

    /// A full run's number of places, nodes or requests, as this run has it.
    pub(super) fn size(&self, full: usize) -> usize {
        if self.quick { full / 100 } else { full }
    }

    pub(super) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub(super) fn command(&self, name: &str) -> Command {
        let mut command = Command::new(&self.binary);
        command.arg(name);
        command
    }

    /// Writes a table of so many places.
    pub(super) fn table(&self, places: usize) -> Result<PathBuf> {
        let table = self.path(&format!("{places}.csv"));
        let spec = Spec { side: side(places), ..Spec::uniform(places, KINDS.len()) };
        let file = File::create(&table)?;
        crate::generate::write(&spec.generate()?, &file)?;
        // Or else the build would wait for this file to reach the disk, along with its own.
        file.sync_all()?;
        Ok(table)
    }

    /// The index of a table of so many places, built on first use.
    pub(super) fn built(&mut self, places: usize) -> Result<Built> {
        if let Some(built) = self.built.get(&places) {
            return Ok(built.clone());
        }
        let table = self.table(places)?;
        let index = self.path(&places.to_string());
        let built = Built { cost: self.index(&table, &index)?, index };
        fs::remove_file(table)?;
        self.built.insert(places, built.clone());
        Ok(built)
    }

    pub(super) fn index(&self, source: &Path, out: &Path) -> Result<Cost> {
        measure(self.command("index").arg(source).arg("--out").arg(out).stdout(Stdio::null()))
    }

    /// The ends of some town trips, which lie within even the smallest map.
    pub(super) fn trips(&self, count: usize) -> Vec<[[f64; 2]; 2]> {
        let side = side(self.size(100_000));
        let mut rng = fastrand::Rng::with_seed(6);
        let trip = |_| {
            let from = [rng.f64(), rng.f64()].map(|share| side * (0.25 + share / 2.0));
            let (length, (sin, cos)) =
                (rng.f64() * TRIP.min(side / 4.0), (rng.f64() * TAU).sin_cos());
            [from, [from[0] + length * cos, from[1] + length * sin]]
        };
        (0..count).map(trip).collect()
    }
}

fn side(places: usize) -> f64 {
    1000.0 * (places as f64 / DENSITY).sqrt()
}

/// A point as it is typed.
pub(super) fn typed([x, y]: [f64; 2]) -> String {
    format!("{x},{y}")
}

/// Runs a command, which must succeed.
pub(super) fn measure(command: &mut Command) -> Result<Cost> {
    let began = Instant::now();
    let started = command.stdin(Stdio::null()).stderr(Stdio::piped()).spawn();
    let mut child = started.with_context(|| format!("cannot run {command:?}"))?;
    let mut notes = String::new();
    child.stderr.take().context("standard error is piped")?.read_to_string(&mut notes)?;
    let ended = child.wait4()?;
    let seconds = began.elapsed().as_secs_f64();
    ensure!(ended.status.success(), "{command:?} ended with {}: {notes}", ended.status);
    Ok(Cost { seconds, gigabytes: ended.rusage.maxrss as f64 / 1e9 })
}
