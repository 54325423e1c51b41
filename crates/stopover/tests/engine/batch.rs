//! Streams of requests.

use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::thread;

use rayon::prelude::*;
use serde_json::{Value, json};
use stopover::{By, Engine, Request};

use crate::SAMPLE;

const GOOD: &str = r#"{"from": "Ateneum", "via": ["pharmacy"], "by": "straight"}"#;

fn threads(count: usize) -> rayon::ThreadPool {
    rayon::ThreadPoolBuilder::new().num_threads(count).build().unwrap()
}

fn answers(input: &[u8], count: usize) -> Vec<Value> {
    let mut output = Vec::new();
    let summary = threads(count).install(|| SAMPLE.batch(input, &mut output)).unwrap();
    let lines = output.lines().map(|line| serde_json::from_str(&line.unwrap()).unwrap());
    let lines: Vec<Value> = lines.collect();
    let errors = lines.iter().filter(|line| line.get("error").is_some()).count() as u64;
    assert_eq!((summary.errors, summary.answers), (errors, lines.len() as u64 - errors));
    lines
}

#[test]
fn the_engine_can_be_shared_among_threads() {
    fn shared<T: Send + Sync>(engine: &T) -> &T {
        engine
    }
    // The first requests derive the networks, while all the other threads wait for them.
    let engine = Engine::new(SAMPLE.places().clone(), SAMPLE.streets().cloned()).unwrap();
    let route = |at: usize| {
        let request = Request::new("Ateneum").via("bank").by([By::Foot, By::Car][at % 2]);
        shared(&engine).route(&request).unwrap().has_route()
    };
    assert!(threads(4).install(|| (0..16).into_par_iter().all(route)));
}

#[test]
fn answers_are_those_of_single_requests_in_their_order() {
    let mut rng = fastrand::Rng::with_seed(1);
    let kinds = ["pharmacy", "cafe", "bank", "hotel", "sushi", "zoo"];
    let request = |_| {
        let from = format!("{},{}", 60.165 + rng.f64() / 100.0, 24.94 + rng.f64() / 100.0);
        json!({"from": from, "via": kinds[..rng.usize(..=kinds.len())], "by": "straight"})
            .to_string()
    };
    let requests: Vec<_> = (0..60).map(request).collect();
    for count in [1, 4] {
        let answers = answers(requests.join("\n").as_bytes(), count);
        assert_eq!(answers.len(), requests.len());
        for (request, mut answer) in requests.iter().zip(answers) {
            let mut alone = json!(SAMPLE.route(&Request::from_json(request).unwrap()).unwrap());
            (alone["timing"], answer["timing"]) = Default::default();
            assert_eq!(answer, alone);
        }
    }
}

#[test]
fn a_bad_line_gets_an_error_with_its_number_and_the_rest_go_on() {
    let padded = |size: usize| GOOD.to_owned() + &" ".repeat(size - GOOD.len());
    let (fits, over, far_over) = (padded(1 << 20), padded((1 << 20) + 1), padded(3 << 20));
    let mut input = format!("\u{feff}{GOOD}\r\n \r\n{{\"form\": 1}}\n{fits}\n{over}\n{far_over}\n")
        .into_bytes();
    input.extend(b"{\"from\": \"caf\xe9\"}\n{\"from\": \"Ateneum\", \"limit\": \"soon\"}\n\n");
    input.extend(GOOD.as_bytes());
    let answers = answers(&input, 2);
    let lines: Vec<_> = answers.iter().map(|answer| answer["error"]["line"].as_u64()).collect();
    assert_eq!(lines, [None, Some(3), None, Some(5), Some(6), Some(7), Some(8), None]);
    for (at, words) in [(1, "at column"), (3, "1 MiB"), (5, "UTF-8"), (6, "soon")] {
        assert!(
            answers[at]["error"]["message"].as_str().unwrap().contains(words),
            "{}",
            answers[at]
        );
    }
    assert!(self::answers(b"", 2).is_empty());
}

#[test]
fn a_program_can_ask_one_line_at_a_time() {
    let ((input, mut ask), (heard, output)) = (io::pipe().unwrap(), io::pipe().unwrap());
    let batch = thread::spawn(|| SAMPLE.batch(BufReader::new(input), BufWriter::new(output)));
    let mut heard = BufReader::new(heard).lines();
    for (line, words) in [(GOOD, "optimal"), ("?", "invalid_json"), (GOOD, "optimal")] {
        writeln!(ask, "{line}").unwrap();
        assert!(heard.next().unwrap().unwrap().contains(words));
    }
    drop(ask);
    assert_eq!(batch.join().unwrap().unwrap().answers, 2);
}

#[test]
fn a_failed_write_ends_even_an_endless_batch() {
    struct Endless;
    impl Read for Endless {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            b"{}\n".as_slice().read(buffer)
        }
    }
    let failed = SAMPLE.batch(BufReader::new(Endless), &mut [0; 1000][..]);
    assert_eq!(failed.unwrap_err().kind(), io::ErrorKind::WriteZero);
}
