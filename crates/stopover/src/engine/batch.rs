//! Many requests, one line of JSON each, answered on all cores and in their order.
//!
//! Each thread takes the next line, answers it and hands the answer in. Whoever hands in the answer
//! that is due writes it, along with those that were waiting behind it.

use std::collections::BTreeMap;
use std::io::{self, BufRead, Read, Write};
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use crate::{Error, ErrorCode, Request};

const MAX_LINE_BYTES: usize = 1 << 20;

/// No new line is taken while answers of this size are waiting behind a slow one.
const MAX_WAITING_BYTES: usize = 64 << 20;

/// What became of the lines of [`Engine::batch`](crate::Engine::batch).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct BatchSummary {
    /// How many were answered, with a route or with the reason why there is none.
    pub answers: u64,
    /// How many got an error object.
    pub errors: u64,
}

/// Writes a line for each request of `input`. `answer` gives it, with its line end.
pub(crate) fn run(
    input: impl BufRead + Send,
    output: impl Write + Send,
    answer: impl Fn(&Request) -> Result<String, Error> + Sync,
) -> io::Result<BatchSummary> {
    let lines = Mutex::new(Lines { input, read: 0, taken: 0, ended: false });
    let outbox = Outbox { queue: Mutex::new(Queue::new(output)), moved: Condvar::new() };
    let work = || {
        while outbox.wait_for_room() {
            let Some(line) = lock(&lines).next()? else { break };
            let answer = parse(&line.bytes).and_then(|request| answer(&request));
            outbox.hand_in(line.turn, answer.map_err(|error| error_line(&error, line.number)))?;
        }
        Ok(())
    };
    // These threads block on the input and the output, which those of a shared pool must not.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(rayon::current_num_threads());
    let results = pool.build().map_err(io::Error::other)?.broadcast(|_| {
        panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|cause| {
            outbox.close();
            panic::resume_unwind(cause)
        })
    });
    results.into_iter().collect::<io::Result<()>>()?;
    Ok(lock(&outbox.queue).summary)
}

fn parse(line: &[u8]) -> Result<Request, Error> {
    let refuse = |message| Err(Error::new(ErrorCode::InvalidJson, message));
    if line.len() > MAX_LINE_BYTES {
        return refuse("the line is longer than 1 MiB; put each request on a line of its own");
    }
    if str::from_utf8(line).is_err() || line.contains(&0) {
        return refuse("the line is not UTF-8 text; save the requests as UTF-8");
    }
    Request::from_json(line)
}

fn error_line(error: &Error, number: u64) -> String {
    let mut object = serde_json::json!({ "error": error });
    object["error"]["line"] = number.into();
    if error.code() == ErrorCode::InvalidJson {
        // The parser saw this line alone, and calls it the first.
        object["error"]["message"] =
            error.to_string().replace(" at line 1 column ", " at column ").into();
    }
    format!("{object}\n")
}

/// A panic is passed on to the caller, so the other threads need only get to their end.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

struct Line {
    /// Without the line's end, and cut soon after [`MAX_LINE_BYTES`].
    bytes: Vec<u8>,
    /// Counted from 1, blank lines included.
    number: u64,
    /// The position of its answer in the output.
    turn: u64,
}

struct Lines<R> {
    input: R,
    read: u64,
    taken: u64,
    /// A terminal would wait for the end to be typed once for each thread.
    ended: bool,
}

impl<R: BufRead> Lines<R> {
    fn next(&mut self) -> io::Result<Option<Line>> {
        while !self.ended {
            // Until the line is whole, so that a failed read ends the input.
            self.ended = true;
            let mut bytes = Vec::new();
            (&mut self.input).take(MAX_LINE_BYTES as u64 + 1).read_until(b'\n', &mut bytes)?;
            let has_end = bytes.pop_if(|byte| *byte == b'\n').is_some();
            let is_cut = bytes.len() > MAX_LINE_BYTES;
            if is_cut {
                self.input.skip_until(b'\n')?;
            }
            self.ended = !has_end && !is_cut;
            self.read += 1;
            let text = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes);
            if is_cut || !text.trim_ascii().is_empty() {
                self.taken += 1;
                return Ok(Some(Line { bytes, number: self.read, turn: self.taken - 1 }));
            }
        }
        Ok(None)
    }
}

struct Outbox<W> {
    queue: Mutex<Queue<W>>,
    moved: Condvar,
}

struct Queue<W> {
    output: W,
    due: u64,
    waiting: BTreeMap<u64, String>,
    waiting_bytes: usize,
    summary: BatchSummary,
    /// Set when an answer will never be written, so that none behind it can be.
    closed: bool,
}

impl<W: Write> Outbox<W> {
    /// Whether to go on. The thread with the answer that is due never waits here.
    fn wait_for_room(&self) -> bool {
        let queue = self.moved.wait_while(lock(&self.queue), |queue| queue.is_full());
        !queue.unwrap_or_else(PoisonError::into_inner).closed
    }

    fn hand_in(&self, turn: u64, line: Result<String, String>) -> io::Result<()> {
        let mut queue = lock(&self.queue);
        queue.summary.answers += u64::from(line.is_ok());
        queue.summary.errors += u64::from(line.is_err());
        let (Ok(line) | Err(line)) = line;
        queue.waiting_bytes += line.capacity();
        queue.waiting.insert(turn, line);
        if queue.closed || turn != queue.due {
            return Ok(());
        }
        let was_full = queue.is_full();
        let written = queue.write_due();
        queue.closed = written.is_err();
        // Waking costs a system call even if no thread waits, and none does unless it was full.
        if was_full {
            self.moved.notify_all();
        }
        written
    }

    fn close(&self) {
        lock(&self.queue).closed = true;
        self.moved.notify_all();
    }
}

impl<W: Write> Queue<W> {
    fn new(output: W) -> Self {
        let (waiting, summary) = Default::default();
        Self { output, due: 0, waiting, waiting_bytes: 0, summary, closed: false }
    }

    fn is_full(&self) -> bool {
        !self.closed && self.waiting_bytes > MAX_WAITING_BYTES
    }

    fn write_due(&mut self) -> io::Result<()> {
        while let Some(line) = self.waiting.remove(&self.due) {
            self.output.write_all(line.as_bytes())?;
            self.waiting_bytes -= line.capacity();
            self.due += 1;
        }
        self.output.flush()
    }
}
