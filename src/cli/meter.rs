//! The line of progress that a terminal is shown while a run is long.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use crate::project::Progress;

const PATIENCE: Duration = Duration::from_secs(1);
const BEAT: Duration = Duration::from_millis(200);
/// Back to the start of the line, and blank it.
const CLEAR: &str = "\r\x1b[K";

/// Does `work`, and shows its progress if it is slow. The line is gone before this returns.
pub(super) fn showing<T>(progress: &Progress, work: impl FnOnce() -> T) -> T {
    if !io::stderr().is_terminal() || std::env::var_os("TERM").is_some_and(|it| it == "dumb") {
        return work();
    }
    thread::scope(|scope| {
        let (_running, ended) = mpsc::channel();
        // With no thread to spare, the work is done unseen.
        let _ = thread::Builder::new().spawn_scoped(scope, move || {
            show(&mut io::stderr(), progress, &ended, PATIENCE)
        });
        work()
    })
}

/// Writes nothing for the time of `patience`, and ends when the sender of `ended` is dropped.
fn show(
    out: &mut impl Write,
    progress: &Progress,
    ended: &Receiver<()>,
    patience: Duration,
) -> io::Result<()> {
    let start = Instant::now();
    let goes_on = |wait| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
    if !goes_on(patience) {
        return Ok(());
    }
    loop {
        let line = format!("{CLEAR}{progress} ({} s)", start.elapsed().as_secs());
        out.write_all(line.as_bytes())?;
        if !goes_on(BEAT) {
            return out.write_all(CLEAR.as_bytes());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Ends the run as soon as it is written to.
    struct Screen(Vec<u8>, Option<mpsc::Sender<()>>);

    impl Write for Screen {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.1 = None;
            self.0.write(bytes)
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    #[test]
    fn only_a_long_run_has_a_line_and_that_is_cleared() {
        let (running, ended) = mpsc::channel();
        let mut screen = Screen(Vec::new(), Some(running));
        show(&mut screen, &Progress::default(), &ended, Duration::ZERO).unwrap();
        let shown = String::from_utf8(std::mem::take(&mut screen.0)).unwrap();
        assert!(shown.starts_with("\r\x1b[Klooking for sources (") && shown.ends_with(CLEAR));
        show(&mut screen, &Progress::default(), &ended, PATIENCE).unwrap();
        assert_eq!(screen.0, b"");
    }
}
