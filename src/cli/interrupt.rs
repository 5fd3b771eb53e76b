//! Letting a file that is being replaced finish before a signal ends the program.

use std::thread;

use nix::sys::signal::{SigSet, Signal, raise};

use crate::source::finish_writing;

const SIGNALS: [Signal; 4] = [
    Signal::SIGHUP,
    Signal::SIGINT,
    Signal::SIGQUIT,
    Signal::SIGTERM,
];

/// Call it before any other thread starts, since each takes over the mask of its parent.
///
/// The signals are held back and not handled, so each still does what it would have done: the
/// shell sees that the program was interrupted, and `nohup` works.
pub(super) fn defer_while_writing() {
    let signals = SigSet::from_iter(SIGNALS);
    let watch = move || {
        while let Ok(signal) = signals.wait() {
            finish_writing(|| {
                let _ = (raise(signal).and_then(|()| signals.thread_unblock()))
                    .and_then(|()| signals.thread_block());
            });
        }
    };
    if signals.thread_block().is_ok() && thread::Builder::new().spawn(watch).is_err() {
        let _ = signals.thread_unblock();
    }
}
