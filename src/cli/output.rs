//! Standard output and standard error.

use std::io::{self, BufWriter, IsTerminal, Write};

use miette::miette;
use supports_color::Stream;

use crate::report::{Colors, render_failure};
use crate::source::mend_utf8;
use crate::terminal::{printable, printable_lines};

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

/// Writes bytes of a file to standard output: exactly, unless a terminal is there to act on them.
pub(super) fn print_bytes(bytes: &[u8]) -> miette::Result<()> {
    if !io::stdout().is_terminal() {
        return print(|out| out.write_all(bytes));
    }
    let text = mend_utf8(bytes).replace("\r\n", "\n");
    print(|out| out.write_all(printable_lines(&text).as_bytes()))
}

/// Writes a line to standard error.
pub(super) fn tell(text: &str) {
    let _ = writeln!(io::stderr(), "{}", printable_lines(text));
}

/// Says on standard error why a command could not do its work.
pub(super) fn complain(failure: &miette::Report) {
    let text = render_failure(failure, colors_of(Stream::Stderr));
    // If standard error is closed too, the exit code is all that is left to say it with.
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Says on standard error what the user should know about a command that did its work.
pub(super) fn warn(text: &str) {
    let _ = writeln!(io::stderr(), "warning: {}", printable(text));
}

/// Whether standard output takes colours: it is a terminal, and `NO_COLOR` is not set.
pub(super) fn colors() -> Colors {
    colors_of(Stream::Stdout)
}

fn colors_of(stream: Stream) -> Colors {
    match supports_color::on(stream) {
        Some(_) => Colors::On,
        None => Colors::Off,
    }
}
