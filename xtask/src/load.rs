//! `cargo xtask load`: a bounded run against a `stopover serve` of its own, on loopback.
//!
//! Each round gives the same walks to `stopover batch` and then to the server, so that both meet
//! the same machine. The client shares the cores with the server, and so does little but count.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use serde_json::json;
use testbed::timing::{Sample, timed};

use crate::binary;
use crate::server::Server;
use crate::workspace::commit;

const QUERIES: [&str; 8] =
    ["pharmacy", "coffee shop", "hotel", "bank", "supermarket", "bookshop", "sushi", "museum"];

/// Enough that no worker waits for a client.
const CLIENTS_PER_CORE: usize = 4;

/// No round of HTTP lasts longer, however slow the server is.
const LONGEST_ROUND: Duration = Duration::from_secs(120);

/// How long a client that is refused waits before its next request.
const BACK_OFF: Duration = Duration::from_millis(20);

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    /// Send few requests, to check that the run works
    #[arg(long)]
    quick: bool,
    /// The stopover binary [default: build it in release mode]
    #[arg(long, value_name = "PATH")]
    binary: Option<PathBuf>,
    /// Build this commit too, and give its server the same walks in each round
    #[arg(long, value_name = "REV")]
    against: Option<String>,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let binary = args.binary.clone().map_or_else(binary::current, Ok)?;
    let (rounds, count) = if args.quick { (2, 600) } else { (5, 10_000) };
    let clients = CLIENTS_PER_CORE * thread::available_parallelism()?.get();
    let other = args.against.as_ref().map(|it| binary::of_commit(&commit(it)?)).transpose()?;
    let server = Server::start(&binary, None)?;
    load(&server, &walks(0, count / 10), clients)?;

    println!("{count} walks with 3 stops a round; {} MB after warming up.\n", server.memory());
    println!(
        "| clients | answers/s | of batch | p50 ms | p90 ms | p99 ms | max ms | server MB | statuses |"
    );
    println!("|--:|--:|--:|--:|--:|--:|--:|--:|---|");
    let row = |seed, clients| round(&binary, &server, &walks(seed, count), clients);
    let mut usual = (1..=rounds).map(|seed| row(seed, clients)).collect::<Result<Vec<_>>>()?;
    usual.sort_by(|a, b| a.0.total_cmp(&b.0));
    println!("{}", usual[usual.len() / 2].1);
    println!("{}", row(rounds + 1, 10 * clients)?.1);
    println!(
        "\nThe first row is the median of {rounds} rounds, by its share of batch's throughput."
    );
    if let Some((revision, other)) = args.against.as_ref().zip(other) {
        let servers = [Server::start(&other, None)?, server];
        load(&servers[0], &walks(0, count / 10), clients)?;
        let both = |seed| {
            let [then, now] = servers.each_ref().map(|it| rate(it, &walks(seed, count), clients));
            Ok([then?, now?])
        };
        let mut rates = (1..=rounds).map(both).collect::<Result<Vec<_>>>()?;
        let ratio = |[then, now]: [f64; 2]| now / then;
        rates.sort_by(|&a, &b| ratio(a).total_cmp(&ratio(b)));
        let [least, middle, most] = [0, rates.len() / 2, rates.len() - 1].map(|at| rates[at]);
        println!(
            "\n{:.0} answers/s against {:.0} of {revision}: {:.2} times as many, and {:.2} to {:.2} in {rounds} rounds.",
            middle[1],
            middle[0],
            ratio(middle),
            ratio(least),
            ratio(most),
        );
    }
    Ok(())
}

/// Answers a second, where none may be refused.
fn rate(server: &Server, walks: &[String], clients: usize) -> Result<f64> {
    let (replies, elapsed) = timed(|| load(server, walks, clients));
    ensure!(replies?.iter().all(|reply| reply.status == 200), "a request was not answered");
    Ok(1e3 * walks.len() as f64 / elapsed)
}

/// The server's share of the throughput of `batch`, and the round's row of the table.
fn round(
    binary: &Path,
    server: &Server,
    walks: &[String],
    clients: usize,
) -> Result<(f64, String)> {
    let batch = batch_rate(binary, walks)?;
    let (replies, elapsed) = timed(|| load(server, walks, clients));
    let replies = replies?;
    let answered = replies.iter().filter(|reply| reply.status == 200);
    let latency: Sample = answered.map(|reply| reply.milliseconds).collect();
    let rate = 1e3 * latency.values().len() as f64 / elapsed;
    let mut statuses = BTreeMap::<u16, usize>::new();
    replies.iter().for_each(|reply| *statuses.entry(reply.status).or_default() += 1);
    let counts: Vec<_> = statuses.iter().map(|(status, n)| format!("{n} × {status}")).collect();
    ensure!(
        statuses.contains_key(&200) && statuses.keys().all(|s| matches!(s, 200 | 503)),
        "the server failed in another way than by refusing some requests with a 503: {counts:?}"
    );
    let row = format!(
        "| {clients} | {rate:.0} | {:.0}% | {} | {} | {} |",
        100.0 * rate / batch,
        [50, 90, 99, 100].map(|p| format!("{:.1}", latency.percentile(p))).join(" | "),
        server.memory(),
        counts.join(", "),
    );
    Ok((rate / batch, row))
}

/// Requests between random points of the sample.
fn walks(seed: u64, count: usize) -> Vec<String> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let walk = |_| {
        let [from, to] = [(); 2].map(|()| {
            format!("{:.5},{:.5}", 60.165 + 0.012 * rng.f64(), 24.937 + 0.014 * rng.f64())
        });
        json!({"from": from, "to": to, "via": rng.choose_multiple(QUERIES, 3)}).to_string()
    };
    (0..count).map(walk).collect()
}

/// Answers a second, from the first answer on: opening the data is left out, as for the server.
fn batch_rate(binary: &Path, walks: &[String]) -> Result<f64> {
    let mut command = Command::new(binary);
    command.arg("batch").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = command.spawn()?;
    let (mut input, output) = child.stdin.take().zip(child.stdout.take()).context("no pipes")?;
    let (mut output, all) = (BufReader::with_capacity(1 << 16, output), walks.join("\n"));
    writeln!(input, "{}", walks[0])?;
    output.skip_until(b'\n')?;
    let (copied, elapsed) = timed(|| {
        thread::scope(|scope| {
            // A failure to write ends the child early, which its status shows.
            scope.spawn(move || input.write_all(all.as_bytes()));
            std::io::copy(&mut output, &mut std::io::sink())
        })
    });
    ensure!(child.wait()?.success() && copied? > 0, "stopover batch failed");
    Ok(1e3 * walks.len() as f64 / elapsed)
}

struct Reply {
    status: u16,
    milliseconds: f64,
}

/// Sends each walk once. A client has one connection, and one request on it at a time.
fn load(server: &Server, walks: &[String], clients: usize) -> Result<Vec<Reply>> {
    let (next, began) = (AtomicUsize::new(0), Instant::now());
    let client = || {
        let (mut connection, mut replies) = (server.connect()?, Vec::new());
        while let Some(walk) = walks.get(next.fetch_add(1, Ordering::Relaxed)) {
            ensure!(began.elapsed() < LONGEST_ROUND, "the round takes too long");
            let (status, milliseconds) = timed(|| connection.send("POST /v1/route", walk));
            let (status, _) = status.context("a connection failed")?;
            replies.push(Reply { status, milliseconds });
            if status == 503 {
                thread::sleep(BACK_OFF);
            }
        }
        Ok(replies)
    };
    thread::scope(|scope| {
        let threads: Vec<_> = (0..clients).map(|_| scope.spawn(client)).collect();
        let ended = threads.into_iter().map(|thread| thread.join().expect("clients do not panic"));
        Ok(ended.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
    })
}
