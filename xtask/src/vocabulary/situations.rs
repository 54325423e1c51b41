//! Weighs words by the topics that they point to, from example sentences.
//!
//! Each topic gets a linear support vector machine against all others, fitted by dual coordinate
//! descent (Hsieh and others, 2008). That takes only the four basic operations, so every machine
//! gives the same table.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use stopover_search::situation_keys;

use super::needs::Needs;

/// The topic of sentences that ask for no place.
const NONE: &str = "none";

/// What a wrong example costs, against the size of the weights.
const COST: f64 = 0.3;
const ROUNDS: usize = 12;

/// What a pair of words counts beside a word. A pair that only one example has is left out.
const PAIR: f64 = 0.5;

/// Smaller weights, in hundredths, are left out of the table.
const MIN_WEIGHT: f64 = 5.0;

/// The number of a topic, and a text that is about it.
type Example = (usize, String);

/// The topics and their examples. The needs that are listed with a topic count too.
fn examples(folder: &Path, needs: &Needs) -> Result<(Vec<String>, Vec<Example>)> {
    let mut files = fs::read_dir(folder)?.map(|it| Ok(it?.path())).collect::<Result<Vec<_>>>()?;
    files.sort();
    let (mut topics, mut all) = (Vec::new(), Vec::new());
    for file in files {
        let text = fs::read_to_string(&file)?;
        for line in text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
            if let Some(topic) = line.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
                all.extend(needs.alike(topic).map(|need| (topics.len(), need.to_owned())));
                topics.push(topic.to_owned());
            } else {
                let topic = topics.len().checked_sub(1);
                all.push((topic.with_context(|| format!("{line:?} has no topic"))?, line.into()));
            }
        }
    }
    Ok((topics, all))
}

/// The weight of each of `count` keys. A row has an example's topic, and its keys with their values.
fn fit(rows: &[(usize, Vec<(usize, f64)>)], topic: usize, count: usize) -> Vec<f64> {
    let (mut weights, mut duals, slack) = (vec![0.0; count], vec![0.0; rows.len()], 0.5 / COST);
    let (mut order, mut rng) = (Vec::from_iter(0..rows.len()), fastrand::Rng::with_seed(0));
    for _ in 0..ROUNDS {
        rng.shuffle(&mut order);
        for &at in &order {
            let (own, keys) = &rows[at];
            let sign = if *own == topic { 1.0 } else { -1.0 };
            let score: f64 = keys.iter().map(|&(key, value)| weights[key] * value).sum();
            let size: f64 = keys.iter().map(|(_, value)| value * value).sum();
            let slope = sign * score - 1.0 + slack * duals[at];
            let step = (-slope / (size + slack)).max(-duals[at]);
            duals[at] += step;
            keys.iter().for_each(|&(key, value)| weights[key] += sign * step * value);
        }
    }
    weights
}

/// Lines of: `*`, a topic's number, its score with no words, and its phrase. Then lines of: a key,
/// and `topic:weight` for each topic that it speaks for or against.
pub(super) fn table(
    folder: &Path,
    needs: &Needs,
    is_known: impl Fn(&str) -> bool,
) -> Result<Vec<String>> {
    let (topics, examples) = examples(folder, needs)?;
    let mut counts = BTreeMap::from([(String::new(), 0)]);
    for key in examples.iter().flat_map(|(_, text)| situation_keys(text)) {
        *counts.entry(key).or_default() += 1;
    }
    counts.retain(|key, count| !key.contains(' ') || *count > 1);
    // The first key is the empty one, which every example has.
    let keys = Vec::from_iter(counts.into_keys());
    let value = |key: usize| if keys[key].contains(' ') { PAIR } else { 1.0 };
    let row = |(topic, text): &Example| {
        let own = situation_keys(text).into_iter().filter_map(|key| keys.binary_search(&key).ok());
        (*topic, own.chain([0]).map(|key| (key, value(key))).collect())
    };
    let rows = Vec::from_iter(examples.iter().map(row));
    let (mut lines, mut cells) = (Vec::new(), vec![String::new(); keys.len()]);
    for (number, topic) in topics.iter().enumerate() {
        ensure!(topic == NONE || is_known(topic), "the topic {topic:?} is no need or kind");
        let weights = fit(&rows, number, keys.len());
        let weight = |key: usize| (100.0 * weights[key] * value(key)).round();
        let phrase = if topic == NONE { "" } else { topic };
        lines.push(format!("*\t{number:03}\t{}\t{phrase}", weight(0)).trim_end().to_owned());
        for key in (1..keys.len()).filter(|&key| weight(key).abs() >= MIN_WEIGHT) {
            cells[key] += &format!("\t{number}:{}", weight(key));
        }
    }
    let weighed = keys.iter().zip(cells).filter(|(_, cells)| !cells.is_empty());
    Ok(lines.into_iter().chain(weighed.map(|(key, cells)| format!("{key}{cells}"))).collect())
}
