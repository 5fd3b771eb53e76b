//! The text of `known_pod_issues.dat`, as podcheck.t reads and writes it.

use std::collections::BTreeSet;
use std::fmt::Write;

use crate::podcheck::pods::podcheck_order;
use crate::source::{Source, Span};

/// For a file that has no comment of its own.
const HEADER: &str = "\
# Known problems in the pods, for t/porting/podcheck.t and diagcheck pod check.
# A line without tabs names a page outside the tree that links may lead to.
# The others give a file, a kind of problem, and how many there are (-1: any).
";

#[derive(Debug, Default)]
pub(super) struct Contents {
    /// The comment at the top. It is kept, so that the two programs do not undo each other's.
    header: String,
    pub pages: BTreeSet<String>,
    pub lines: Vec<Line>,
}

#[derive(Clone, Debug)]
pub(super) struct Line {
    pub file: String,
    pub kind: String,
    pub allowance: Allowance,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Allowance {
    UpTo(u32),
    Any,
}

impl Line {
    pub fn new(file: String, kind: String, allowance: Allowance) -> Self {
        let span = Span::default();
        Self {
            file,
            kind,
            allowance,
            span,
        }
    }

    pub fn sort_key(&self) -> ((u8, String), String) {
        (podcheck_order(&self.file), self.kind.clone())
    }

    fn parse(text: &str, span: Span) -> Option<Self> {
        let (file, rest) = text.split_once('\t')?;
        let (kind, count) = rest.rsplit_once('\t')?;
        let count: i32 = count.trim().parse().ok()?;
        let allowance = u32::try_from(count).map_or(Allowance::Any, Allowance::UpTo);
        let line = Self::new(file.to_owned(), kind.to_owned(), allowance);
        Some(Self { span, ..line })
    }
}

pub(super) fn parse(source: &Source) -> miette::Result<Contents> {
    let mut contents = Contents::default();
    let mut is_in_header = true;
    for (text, number) in source.text().lines().zip(1..) {
        let is_comment = text.trim_start().starts_with('#');
        is_in_header &= is_comment;
        if is_in_header {
            contents.header.extend([text, "\n"]);
        }
        // After a merge, the way to mend the file is to regenerate it.
        let is_conflict_marker = ["<<<<<<<", "=======", ">>>>>>>"]
            .iter()
            .any(|it| text.starts_with(it));
        if is_comment || is_conflict_marker || text.trim().is_empty() {
            continue;
        }
        if !text.trim_end().contains('\t') {
            contents.pages.insert(text.trim_end().to_owned());
        } else if let Some(line) = Line::parse(text.trim_end(), source.line_span(number)) {
            contents.lines.push(line);
        } else {
            miette::bail!(
                help = "write a file, a kind of problem and a count, with one tab between each",
                "cannot read {}:{number}: it is not a line of known issues",
                source.name()
            );
        }
    }
    Ok(contents)
}

pub(super) fn write(contents: &Contents) -> String {
    let has_header = !contents.header.is_empty();
    let mut text = if has_header { &contents.header } else { HEADER }.to_owned();
    let mut pages: Vec<&String> = contents.pages.iter().collect();
    pages.sort_by_cached_key(|page| page.to_lowercase());
    text.extend(pages.into_iter().flat_map(|page| [page, "\n"]));
    for Line {
        file,
        kind,
        allowance,
        ..
    } in &contents.lines
    {
        let _ = match allowance {
            Allowance::UpTo(count) => writeln!(text, "{file}\t{kind}\t{count}"),
            Allowance::Any => writeln!(text, "{file}\t{kind}\t-1"),
        };
    }
    text
}

/// Whether the file can hold this text as a field.
pub(super) fn is_field(text: &str) -> bool {
    !text.is_empty() && !text.contains(char::is_control)
}

/// Whether it has the form `Some::Module` or `name(3c)`.
pub(super) fn is_page_name(name: &str) -> bool {
    let is_word = |text: &str| {
        !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    };
    match name.strip_suffix(')').and_then(|rest| rest.split_once('(')) {
        Some((page, section)) => {
            let is_section = is_word(section) && section.starts_with(|c: char| c.is_ascii_digit());
            is_section && page.split(['-', '.']).all(is_word)
        }
        None => name.split("::").all(is_word),
    }
}
