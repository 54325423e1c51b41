//! What `/metrics` tells. No label holds anything that a client wrote.

use std::time::{Duration, UNIX_EPOCH};

use axum::http::header;
use axum::response::{IntoResponse, Response};
use prometheus::core::Collector;
use prometheus::{
    HistogramOpts, HistogramVec, IntCounter, IntCounterVec, IntGauge, Opts, Registry, TextEncoder,
};
use stopover::Status;

use crate::Config;
use crate::reply::failure::Failure;

/// In seconds: from a town errand to the longest wait in the queue.
const BUCKETS: [f64; 14] =
    [0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1.0, 2.5, 5.0, 10.0];

const RELOAD_RESULTS: [&str; 2] = ["failed", "ok"];

pub(crate) struct Metrics {
    registry: Registry,
    requests: IntCounterVec,
    durations: HistogramVec,
    answers: IntCounterVec,
    reloads: IntCounterVec,
    loaded: IntGauge,
    pub(crate) waiting: IntGauge,
    pub(crate) working: IntGauge,
    pub(crate) dropped_lines: IntCounter,
}

impl Metrics {
    pub(crate) fn new(config: &Config) -> Self {
        let registry = Registry::new();
        let opts = |name: &str, help: &str| Opts::new(name, help).namespace("stopover");
        let gauge = |name, help| add(&registry, IntGauge::with_opts(opts(name, help)));
        let counters =
            |name, help, labels| add(&registry, IntCounterVec::new(opts(name, help), labels));
        gauge("workers", "Requests that can be worked on at once.").set(config.workers as i64);
        gauge("queue_capacity", "Requests that may wait for a worker.").set(config.queue as i64);
        let durations = opts("request_duration_seconds", "From a request's headers to its answer.");
        let durations = HistogramOpts::from(durations).buckets(BUCKETS.into());
        let dropped =
            opts("log_lines_dropped_total", "Lines that the log's reader was too slow for.");
        let metrics = Self {
            requests: counters("requests_total", "Requests that have ended.", &["route", "status"]),
            durations: add(&registry, HistogramVec::new(durations, &["route"])),
            answers: counters("answers_total", "Answers to requests for a route.", &["status"]),
            reloads: counters("reloads_total", "Attempts to take new data.", &["result"]),
            loaded: gauge("data_loaded_timestamp_seconds", "When the data was last taken."),
            waiting: gauge("queue_length", "Requests that wait for a worker."),
            working: gauge("workers_busy", "Requests that are being worked on."),
            dropped_lines: add(&registry, IntCounter::with_opts(dropped)),
            registry,
        };
        // A series that appears only with its first event has no rate for that event.
        for (counters, values) in
            [(&metrics.answers, Status::NAMES), (&metrics.reloads, &RELOAD_RESULTS)]
        {
            values.iter().for_each(|value| counters.with_label_values(&[value]).reset());
        }
        metrics.stamp();
        metrics
    }

    fn stamp(&self) {
        self.loaded.set(UNIX_EPOCH.elapsed().unwrap_or_default().as_secs() as i64);
    }

    pub(crate) fn request(&self, route: &str, status: u16, took: Duration) {
        self.requests.with_label_values(&[route, &status.to_string()]).inc();
        self.durations.with_label_values(&[route]).observe(took.as_secs_f64());
    }

    pub(crate) fn answer(&self, status: Status) {
        self.answers.with_label_values(&[status.to_string()]).inc();
    }

    pub(crate) fn reloaded(&self, is_ok: bool) {
        self.reloads.with_label_values(&[RELOAD_RESULTS[usize::from(is_ok)]]).inc();
        if is_ok {
            self.stamp();
        }
    }

    pub(crate) fn response(&self) -> Result<Response, Failure> {
        let text = TextEncoder::new().encode_to_string(&self.registry.gather());
        let text = text.map_err(|_| Failure::internal())?;
        Ok(([(header::CONTENT_TYPE, prometheus::TEXT_FORMAT)], text).into_response())
    }
}

fn add<T: Collector + Clone + 'static>(registry: &Registry, metric: prometheus::Result<T>) -> T {
    let metric = metric.expect("the names and labels are valid");
    registry.register(Box::new(metric.clone())).expect("the names differ");
    metric
}
