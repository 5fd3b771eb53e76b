//! The text of one paragraph to nodes.

use super::builder::Builder;
use super::codes::{self, Code, Piece};
use super::extend::{Meanings, Standard};
use super::link_parts::{self, Parts};
use super::text::{Slice, push_collapsed};
use super::{Link, NodeKind, ProblemKind, escape};
use crate::source::Span;

pub(super) fn parse(text: Slice<'_>, meanings: &Meanings, out: &mut Builder) {
    if memchr::memchr(b'<', text.text.as_bytes()).is_none() {
        return add_text(text, out);
    }
    add_all(&codes::split(text, meanings, out), out);
}

fn add_text(text: Slice<'_>, out: &mut Builder) {
    out.text_with(text.span(), |all| push_collapsed(all, text.text));
}

fn add_all(pieces: &[Piece<'_>], out: &mut Builder) {
    for piece in pieces {
        match piece {
            Piece::Text(text) => add_text(*text, out),
            Piece::Code(code) => add_code(code, out),
        }
    }
}

fn add_code(code: &Code<'_>, out: &mut Builder) {
    let kind = match code.meaning {
        Standard::Styled(style) => NodeKind::Styled(style),
        Standard::IndexEntry => NodeKind::IndexEntry,
        Standard::Link => return add_link(code, out),
        Standard::Escape => return add_escape(code, out),
        Standard::Null => return,
    };
    let node = out.open(kind, code.span);
    add_all(&code.content, out);
    out.close(node, code.span.end());
}

/// An escape that names no character stays in the text as it was written.
fn add_escape(code: &Code<'_>, out: &mut Builder) {
    let problem = match code.content.as_slice() {
        content if codes::is_empty(content) => ProblemKind::EmptyCode('E'),
        [Piece::Text(name)] => match escape::character(name.text) {
            Some(character) => return out.text_with(code.span, |all| all.push(character)),
            None => ProblemKind::UnknownEscape(out.text_of(|out| add_text(*name, out))),
        },
        _ => ProblemKind::MarkupInEscape,
    };
    out.report(problem, code.span);
    let (start, end) = (code.span.start(), code.span.end());
    out.text(Span::new(start, start), "E<");
    add_all(&code.content, out);
    out.text(Span::new(end, end), ">");
}

fn add_link(code: &Code<'_>, out: &mut Builder) {
    let is_slash = |text: &Slice<'_>| text.text.trim() == "/";
    let fault = match code.content.as_slice() {
        content if codes::is_empty(content) => Some((ProblemKind::EmptyCode('L'), "L<>")),
        [Piece::Text(text)] if is_slash(text) => Some((ProblemKind::OnlySlashInLink, "L</>")),
        _ => None,
    };
    if let Some((problem, text)) = fault {
        out.report(problem, code.span);
        return out.text(code.span, text);
    }

    let parts = link_parts::split(code, out);
    let link = resolve(&parts, out);
    let node = out.open(NodeKind::Link(Box::new(link)), code.span);
    match (&parts.text, &parts.section) {
        (Some(text), _) => add_all(text, out),
        (None, None) => add_all(&parts.page, out),
        (None, Some(section)) => {
            out.text(code.span, "\"");
            add_all(section, out);
            let has_page = !parts.page.is_empty();
            out.text(code.span, if has_page { "\" in " } else { "\"" });
            add_all(&parts.page, out);
        }
    }
    out.close(node, code.span.end());
}

fn resolve(parts: &Parts<'_>, out: &mut Builder) -> Link {
    let mut text_of = |pieces: &[Piece<'_>]| out.text_of(|out| add_all(pieces, out));
    Link {
        kind: parts.kind,
        page: (!parts.page.is_empty()).then(|| text_of(&parts.page)),
        section: parts.section.as_deref().map(text_of),
        // The problems of the text are reported when its nodes are added.
        text: (parts.text.as_deref())
            .map(|text| Builder::default().text_of(|out| add_all(text, out))),
        lacks_slash: parts.lacks_slash,
    }
}
