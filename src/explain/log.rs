//! Reading a log a line at a time, as it grows.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Read};
use std::sync::LazyLock;

use regex::Regex;

use crate::source::{Source, mend_utf8};

/// A longer line is taken in pieces, which bounds the memory for it.
const LONGEST_LINE: u64 = 1 << 24;

/// A code that sets the colour of text, as the logs of CI runs are full of.
static COLOR: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"\x1b\[[0-9;]*m").expect("the pattern is valid"));

pub(crate) struct Log<R> {
    input: BufReader<R>,
    ready: VecDeque<String>,
    is_at_start: bool,
}

pub(crate) struct Line {
    pub text: String,
    /// Whether the next may be long in coming, so that output should not wait for it.
    pub is_last_for_now: bool,
}

impl<R: Read> Log<R> {
    pub fn new(input: R) -> Self {
        Self {
            input: BufReader::new(input),
            ready: VecDeque::new(),
            is_at_start: true,
        }
    }

    pub fn next_line(&mut self) -> io::Result<Option<Line>> {
        if self.ready.is_empty() {
            let source = self.read()?;
            let plain = |line| COLOR.replace_all(line, "").into_owned();
            self.ready.extend(source.text().lines().map(plain));
        }
        Ok(self.ready.pop_front().map(|text| Line {
            text,
            is_last_for_now: self.ready.is_empty() && !self.input.buffer().contains(&b'\n'),
        }))
    }

    fn read(&mut self) -> io::Result<Source> {
        let mut bytes = Vec::new();
        self.input
            .by_ref()
            .take(LONGEST_LINE)
            .read_until(b'\n', &mut bytes)?;
        if !std::mem::take(&mut self.is_at_start) {
            return Ok(Source::new("log", mend_utf8(&bytes)));
        }
        // UTF-16, which is how Windows PowerShell saves output, cannot be split as bytes.
        if bytes.starts_with(b"\xff\xfe") || bytes.starts_with(b"\xfe\xff") || bytes.contains(&0) {
            self.input
                .by_ref()
                .take(LONGEST_LINE * 8)
                .read_to_end(&mut bytes)?;
        }
        Ok(Source::decode("log", bytes))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_of_a_log_has_the_same_lines() {
        let utf16 = "\u{feff}thé\r\n\r\nb"
            .encode_utf16()
            .flat_map(u16::to_le_bytes);
        for bytes in [
            "\u{feff}thé\n\nb\n".into(),
            b"\x1b[1;31mth\xe9\x1b[m\r\rb".to_vec(),
            utf16.collect(),
        ] {
            let mut log = Log::new(&bytes[..]);
            let lines = std::iter::from_fn(|| Some(log.next_line().unwrap()?.text));
            assert_eq!(lines.collect::<Vec<_>>(), ["thé", "", "b"]);
        }
    }
}
