//! What the system can tell a running service.

use std::io;

/// Completes on SIGTERM or Ctrl-C, and until then calls `reload` on each SIGHUP. The handlers are in
/// place when this returns.
#[cfg(unix)]
pub(super) fn listen(reload: impl Fn()) -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let mut terminate = signal(SignalKind::terminate())?;
    let mut interrupt = signal(SignalKind::interrupt())?;
    let mut hangup = signal(SignalKind::hangup())?;
    Ok(async move {
        loop {
            tokio::select! {
                _ = terminate.recv() => break,
                _ = interrupt.recv() => break,
                _ = hangup.recv() => reload(),
            }
        }
    })
}

/// Completes on Ctrl-C or Ctrl-Break, and when the console closes or the system shuts down. Windows
/// has no signal that could ask for a reload.
#[cfg(windows)]
pub(super) fn listen(_reload: impl Fn()) -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::windows;
    let (mut interrupt, mut pause) = (windows::ctrl_c()?, windows::ctrl_break()?);
    let (mut close, mut shutdown) = (windows::ctrl_close()?, windows::ctrl_shutdown()?);
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = pause.recv() => {}
            _ = close.recv() => {}
            _ = shutdown.recv() => {}
        }
    })
}
