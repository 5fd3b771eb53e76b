//! Standard output and standard error.

use std::io::{self, BufWriter, Write};

use miette::miette;

/// Writes to standard output. A reader that has gone away is no failure, so the command still
/// ends with the exit code of its result.
pub(super) fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> miette::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(miette!("cannot write to standard output: {error}"))
        }
        _ => Ok(()),
    }
}

/// Says on standard error why a command could not do its work.
pub(super) fn complain(failure: &miette::Report) {
    // If standard error is closed too, the exit code is all that is left to say it with.
    let _ = writeln!(io::stderr(), "{failure:?}");
}
