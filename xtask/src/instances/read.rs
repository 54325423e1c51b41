//! The files in which instances are published.

use std::collections::HashMap;

use anyhow::{Context, Result, bail, ensure};

use super::words::Words;

/// No table of costs has more rows.
const MOST_SITES: usize = 10_000;

pub(super) struct Instance {
    pub(super) costs: Vec<Vec<f64>>,
    pub(super) task: Task,
}

pub(super) enum Task {
    /// One tour from site 0 through all others, each within its window, that is back as early as can be.
    Windows(Vec<[f64; 2]>),
    /// The shortest circle through one site of each set.
    Sets(Vec<Vec<usize>>),
    /// The greatest profit of the sets that a path between two sites visits, within a length.
    Prizes { sets: Vec<(f64, Vec<usize>)>, ends: [usize; 2], limit: f64 },
}

/// Tells the format by whether the file begins with a number.
pub(super) fn read(text: &str) -> Result<Instance> {
    let lines = (1..).zip(text.trim_start_matches('\u{feff}').lines());
    match Words::new(lines.clone(), 1).amount("a number") {
        Ok(_) => windows(Words::new(lines, 1)),
        Err(_) => Tsplib::new(lines)?.read(),
    }
}

/// The number of sites, their matrix with the service times in it, and their windows.
fn windows(mut words: Words<'_>) -> Result<Instance> {
    let size = words.next("the number of sites", |size| (1..=MOST_SITES).contains(size))?;
    let row = |from| {
        (0..size)
            .map(|to| {
                words.amount("a time of 0 or more").map(|it| if from == to { 0.0 } else { it })
            })
            .collect()
    };
    let costs = (0..size).map(row).collect::<Result<_>>()?;
    let window = |_| {
        let opens = words.amount("the beginning of a window")?;
        Ok([
            opens,
            words.next("the end of a window, after its beginning", |&closes: &f64| {
                closes >= opens
            })?,
        ])
    };
    let task = Task::Windows((0..size).map(window).collect::<Result<_>>()?);
    words.end().map(|()| Instance { costs, task })
}

/// The format of TSPLIB: lines of `KEY: value`, and sections of numbers. This has the words of each.
struct Tsplib<'a>(HashMap<&'a str, Words<'a>>);

impl<'a> Tsplib<'a> {
    fn new(lines: impl Iterator<Item = (usize, &'a str)>) -> Result<Self> {
        let mut parts = Vec::<(&str, usize, Vec<_>)>::new();
        for (line, text) in
            lines.map(|(line, text)| (line, text.trim())).filter(|it| !it.1.is_empty())
        {
            let (key, value) =
                text.split_once(':').map_or((text, ""), |(key, value)| (key.trim(), value));
            let is_key = key.chars().all(|it| it.is_ascii_uppercase() || it == '_');
            match parts.last_mut().filter(|part| part.0.ends_with("_SECTION")) {
                _ if key == "EOF" => break,
                _ if is_key && key.ends_with("_SECTION") => parts.push((key, line, Vec::new())),
                _ if is_key => parts.push((key, line, vec![(line, value)])),
                Some(section) => section.2.push((line, text)),
                None => bail!("line {line}: expected a number, or a line such as DIMENSION: 52"),
            }
        }
        Ok(Self(
            parts.into_iter().map(|(key, line, lines)| (key, Words::new(lines, line))).collect(),
        ))
    }

    fn part(&mut self, key: &str) -> Result<Words<'a>> {
        let last = self.0.values().map(|words| words.line).max().unwrap_or(1);
        self.0.remove(key).with_context(|| format!("line {last}: the file has no {key}"))
    }

    fn read(mut self) -> Result<Instance> {
        let size = self
            .part("DIMENSION")?
            .next("the number of sites", |size| (1..=MOST_SITES).contains(size))?;
        let (costs, has_prizes) = (self.costs(size)?, self.0.contains_key("TMAX"));
        let key = if self.0.contains_key("SETS") { "SETS" } else { "GTSP_SETS" };
        let count =
            self.part(key)?.next("the number of sets", |count| (1..=size + 1).contains(count))?;
        let (mut words, mut sets) = (self.part("GTSP_SET_SECTION")?, Vec::new());
        let site = format!("a site from 1 to {size}");
        for _ in 0..count {
            let number: usize = words.next("the number of a set", |_| true)?;
            let (profit, mut sites) =
                (if has_prizes { words.amount("a profit")? } else { 0.0 }, Vec::new());
            while sites.is_empty() || !has_prizes || words.is_on_line() {
                let ends = |it: i64| it == -1 && !sites.is_empty();
                match words.next(&site, |&it: &i64| (1..=size as i64).contains(&it) || ends(it))? {
                    -1 => break,
                    site => sites.push(site as usize - 1),
                }
            }
            sets.push((number, profit, sites));
        }
        words.end()?;
        if !has_prizes {
            return Ok(Instance {
                costs,
                task: Task::Sets(sets.into_iter().map(|set| set.2).collect()),
            });
        }
        let mut end = |key| {
            let only = |number: usize| sets.iter().find(|set| set.0 == number && set.2.len() == 1);
            let number = self.part(key)?.next("a set of one site", |&it| only(it).is_some())?;
            anyhow::Ok((number, only(number).map_or(0, |set| set.2[0])))
        };
        let (ends, limit) =
            ([end("START_SET")?, end("END_SET")?], self.part("TMAX")?.amount("a length")?);
        sets.retain(|set| ends.iter().all(|end| end.0 != set.0));
        let sets = sets.into_iter().map(|(_, profit, sites)| (profit, sites)).collect();
        Ok(Instance { costs, task: Task::Prizes { sets, ends: ends.map(|end| end.1), limit } })
    }

    fn costs(&mut self, size: usize) -> Result<Vec<Vec<f64>>> {
        let mut words = self.part("EDGE_WEIGHT_TYPE")?;
        let distance: fn([f64; 2], [f64; 2]) -> f64 =
            match &*words.next::<String>("a type", |_| true)? {
                "EXPLICIT" => return self.listed(size),
                "EUC_2D" => |a, b| straight(a, b).round(),
                "CEIL_2D" => |a, b| straight(a, b).ceil(),
                "ATT" => |a, b| (squared(a, b) / 10.0).sqrt().ceil(),
                "GEO" => geographic,
                other => bail!(
                    "line {}: {other:?} is none of EUC_2D, CEIL_2D, ATT, GEO and EXPLICIT",
                    words.line
                ),
            };
        let mut words = self.part("NODE_COORD_SECTION")?;
        let point = |site: usize| {
            words.next(&format!("site {site}"), |&number: &usize| number == site)?;
            let mut axis = || words.next("a coordinate", |axis: &f64| axis.abs() < 1e100);
            Ok([axis()?, axis()?])
        };
        let points = (1..=size).map(point).collect::<Result<Vec<_>>>()?;
        let row = |from: usize| {
            (0..size)
                .map(|to| if from == to { 0.0 } else { distance(points[from], points[to]) })
                .collect()
        };
        words.end().map(|()| (0..size).map(row).collect())
    }

    fn listed(&mut self, size: usize) -> Result<Vec<Vec<f64>>> {
        let mut words = self.part("EDGE_WEIGHT_FORMAT")?;
        let format: String = words.next("a format", |_| true)?;
        let is_listed: fn(&usize, &usize) -> bool = match &*format {
            "FULL_MATRIX" => |_, _| true,
            "UPPER_ROW" => usize::lt,
            "UPPER_DIAG_ROW" => usize::le,
            "LOWER_ROW" => usize::gt,
            "LOWER_DIAG_ROW" => usize::ge,
            _ => bail!(
                "line {}: {format:?} is neither FULL_MATRIX nor a triangle by rows",
                words.line
            ),
        };
        let mut words = self.part("EDGE_WEIGHT_SECTION")?;
        ensure!(
            2 * words.len() + size >= size * size,
            "line {}: this section is too short for {size} sites",
            words.line
        );
        let mut costs = vec![vec![0.0; size]; size];
        for (from, to) in (0..size).flat_map(|from| (0..size).map(move |to| (from, to))) {
            if is_listed(&from, &to) {
                costs[from][to] = words.amount("a cost of 0 or more")? * f64::from(from != to);
                if !is_listed(&to, &from) {
                    costs[to][from] = costs[from][to];
                }
            }
        }
        words.end().map(|()| costs)
    }
}

fn squared(a: [f64; 2], b: [f64; 2]) -> f64 {
    (a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)
}

fn straight(a: [f64; 2], b: [f64; 2]) -> f64 {
    squared(a, b).sqrt()
}

/// Whole kilometres between two points whose latitude and longitude are degrees, a point and minutes.
/// The format fixes the Earth's radius, and how exact π is.
#[allow(clippy::approx_constant)]
fn geographic(a: [f64; 2], b: [f64; 2]) -> f64 {
    let [a, b] = [a, b]
        .map(|point| point.map(|it| 3.141592 * (it.trunc() + it.fract() * 5.0 / 3.0) / 180.0));
    let cosine = a[0].sin() * b[0].sin() + a[0].cos() * b[0].cos() * (a[1] - b[1]).cos();
    (6378.388 * cosine.clamp(-1.0, 1.0).acos() + 1.0).floor()
}
