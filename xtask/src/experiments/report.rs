//! The report: verdicts first, then each experiment's section.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use anyhow::Result;

use super::plot::Plot;
use super::runs::{self, Run};

/// What an experiment found.
#[derive(Debug, Default)]
pub(super) struct Section {
    pub(super) title: &'static str,
    /// Markdown.
    pub(super) text: String,
    pub(super) plots: Vec<Plot>,
    pub(super) claims: Vec<Claim>,
    pub(super) runs: Vec<Run>,
}

/// A claim of the paper, tested on one dataset.
#[derive(Debug)]
pub(super) struct Claim {
    pub(super) claim: &'static str,
    pub(super) data: String,
    pub(super) holds: bool,
    pub(super) evidence: String,
    /// Why it fails where it does, if that has been looked into.
    pub(super) why: Option<&'static str>,
}

/// A Markdown table, whose cells are separated by ` | `.
pub(super) fn table(headings: &str, rows: impl IntoIterator<Item = String>) -> String {
    let rows: String = rows.into_iter().map(|row| format!("| {row} |\n")).collect();
    format!("\n| {headings} |\n|{}\n{rows}", "---|".repeat(headings.split('|').count()))
}

const METHOD: &str = "\
These are the experiments of Kanza, Safra, Sagiv and Doytsher (ACM GIS 2008), and some that they \
left out. Case A is a round trip, in B the ends are two fifths of the square's side apart, and in \
C they lie in opposite corners. A limit is a multiple of the shortest route through the stops. \
Each seed has its own ends and, where data is generated, its own places. Unless a section says \
otherwise, there are 7 stops in a square of side 10,000, the heuristics scan, ASA has both \
its reductions and RMHR has no optimisation, as in the paper. Claims are judged on means, and \
faster is by at least 5%. \
Tables give the mean ± the standard deviation; plots give the \
median in a band from the first to the third quartile. The paper's times are from a 2.13 GHz \
Core 2 Duo, so only their proportions compare.";

fn markdown(
    sections: &[(String, Section)],
    image: impl Fn(&Plot) -> Option<String>,
) -> Result<String> {
    let mut text = format!("{METHOD}\n");
    let mut claims: Vec<&Claim> =
        sections.iter().flat_map(|(_, section)| &section.claims).collect();
    let order: Vec<_> = claims.iter().map(|claim| claim.claim).collect();
    claims.sort_by_key(|claim| order.iter().position(|&first| first == claim.claim));
    let rows = claims.chunk_by(|a, b| a.claim == b.claim).flat_map(|group| {
        group.iter().enumerate().map(|(at, Claim { claim, data, holds, evidence, .. })| {
            let (claim, verdict) =
                (if at == 0 { claim } else { "" }, if *holds { "holds" } else { "**fails**" });
            format!("{claim} | {data} | {verdict} | {evidence}")
        })
    });
    if !claims.is_empty() {
        write!(
            text,
            "\n## The paper's claims\n{}",
            table("claim | data | verdict | evidence", rows)
        )?;
    }
    claims.retain(|claim| !claim.holds);
    claims.dedup_by_key(|claim| claim.claim);
    if !claims.is_empty() {
        text += "\n## Why claims fail\n\n";
    }
    for Claim { claim, why, .. } in claims {
        writeln!(text, "- *{claim}.* {}", why.unwrap_or("The cause is not known."))?;
    }
    for (_, section) in sections {
        write!(text, "\n## {}\n\n{}\n", section.title, section.text.trim_end())?;
        for (plot, path) in section.plots.iter().filter_map(|plot| Some((plot, image(plot)?))) {
            write!(text, "\n![{}]({path})\n", plot.title)?;
        }
    }
    Ok(text)
}

pub(super) fn write(sections: &[(String, Section)], out: &Path) -> Result<()> {
    for (key, section) in sections {
        fs::write(out.join(format!("{key}.csv")), runs::csv(&section.runs)?)?;
        for plot in &section.plots {
            fs::write(out.join(format!("{}.svg", plot.name)), plot.svg()?)?;
        }
    }
    let body = markdown(sections, |plot| Some(format!("{}.svg", plot.name)))?;
    let files = "Each experiment's runs are in the CSV file of its name, where `x` is what its plots have across.";
    Ok(fs::write(out.join("report.md"), format!("# Experiments\n\n{files}\n\n{body}"))?)
}

/// The plots that the docs keep.
const BEST_PLOTS: [&str; 3] = ["figure7-generated", "figure10", "growth-places"];

pub(super) fn write_docs(sections: &[(String, Section)], docs: &Path) -> Result<()> {
    let image = |plot: &Plot| {
        BEST_PLOTS.contains(&plot.name.as_str()).then(|| format!("images/{}.svg", plot.name))
    };
    for plot in sections.iter().flat_map(|(_, section)| &section.plots) {
        if let Some(path) = image(plot) {
            fs::write(docs.join(path), plot.svg()?)?;
        }
    }
    let origin = "`cargo xtask experiments --docs` writes this page; the machine is that of \
        [performance.md](performance.md). Without `--docs` it writes only the report with every plot, and the \
        runs as CSV, to `--out`. `--quick` takes fewer seeds, a name such as `table2` runs one experiment, and \
        `cargo xtask generate` writes such datasets as CSV.";
    Ok(fs::write(
        docs.join("experiments.md"),
        format!("# Experiments\n\n{origin}\n\n{}", markdown(sections, image)?),
    )?)
}
