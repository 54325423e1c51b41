//! What the system can tell a running service.

pub(super) use self::system::Signals;

#[cfg(unix)]
mod system {
    use std::io;

    use tokio::signal::unix::{Signal, SignalKind, signal};

    pub(crate) struct Signals(Signal);

    impl Signals {
        /// From now on a SIGHUP is kept for later. The others still end the process at once.
        pub(crate) fn new() -> io::Result<Self> {
            signal(SignalKind::hangup()).map(Self)
        }

        /// Completes on SIGTERM or Ctrl-C, and until then calls `reload` on each SIGHUP. The
        /// handlers are in place when this returns.
        pub(crate) fn listen(mut self, reload: impl Fn()) -> io::Result<impl Future<Output = ()>> {
            let mut terminate = signal(SignalKind::terminate())?;
            let mut interrupt = signal(SignalKind::interrupt())?;
            Ok(async move {
                loop {
                    tokio::select! {
                        _ = terminate.recv() => break,
                        _ = interrupt.recv() => break,
                        _ = self.0.recv() => reload(),
                    }
                }
            })
        }
    }
}

/// Windows has no signal that could ask for a reload.
#[cfg(windows)]
mod system {
    use std::io;

    use tokio::signal::windows;

    pub(crate) struct Signals;

    impl Signals {
        pub(crate) fn new() -> io::Result<Self> {
            Ok(Self)
        }

        /// Completes on Ctrl-C or Ctrl-Break, and when the console closes or the system shuts down.
        pub(crate) fn listen(self, _reload: impl Fn()) -> io::Result<impl Future<Output = ()>> {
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
    }
}
