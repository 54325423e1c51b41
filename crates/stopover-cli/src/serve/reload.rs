//! Taking new data while the service runs.

use std::sync::mpsc::sync_channel;

use stopover::{Engine, printable};
use stopover_server::Service;

use crate::data::remarks;

/// Gives a function that asks for the data to be opened again, and returns at once. All that is asked
/// during one opening leads to one more, which sees the folder as it is by then.
pub(super) fn start(
    service: Service,
    open: impl Fn() -> anyhow::Result<Engine> + Send + 'static,
) -> impl Fn() {
    let (ask, asked) = sync_channel(1);
    std::thread::spawn(move || {
        for () in asked {
            match open() {
                Ok(engine) => {
                    for note in remarks(&engine) {
                        note.lines().for_each(|line| tracing::warn!("{}", printable(line.trim())));
                    }
                    let places = engine.places().len();
                    service.replace(engine);
                    tracing::info!(places, "reloaded the data");
                }
                Err(error) => {
                    service.count_failed_reload();
                    let why = printable(&format!("{error:#}"));
                    tracing::error!("kept the old data, since the new cannot be used: {why}");
                }
            }
        }
    });
    move || {
        let _ = ask.try_send(());
    }
}
