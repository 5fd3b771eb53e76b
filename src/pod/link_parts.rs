//! Sorting the content of an `L<>` into its parts.

use super::builder::Builder;
use super::codes::{Code, Piece};
use super::text::Slice;
use super::{LinkKind, ProblemKind};

/// A link's content, sorted into its parts.
pub(super) struct Parts<'s> {
    pub kind: LinkKind,
    pub text: Option<Vec<Piece<'s>>>,
    pub page: Vec<Piece<'s>>,
    pub section: Option<Vec<Piece<'s>>>,
    pub lacks_slash: bool,
}

pub(super) fn split<'s>(code: &Code<'s>, out: &mut Builder) -> Parts<'s> {
    let content = &code.content;
    let (first, last) = ends(content);
    if first.starts_with(char::is_whitespace) || last.ends_with(char::is_whitespace) {
        out.report(ProblemKind::PaddedLink, code.span);
    }
    let mut parts = Parts {
        kind: LinkKind::Pod,
        text: None,
        page: content.clone(),
        section: None,
        lacks_slash: false,
    };
    if parts.take_url() {
        parts.kind = LinkKind::Url;
        return parts;
    }
    if let Some((text, target)) = split_at(&parts.page, '|') {
        // As in Pod::Simple, only a slash in the same piece as the bar counts.
        let last = text.last().and_then(Piece::text);
        if let Some(last) = last.filter(|last| is_before_bar(content, *last))
            && let Some(at) = last.text.find('/')
        {
            out.report(ProblemKind::SlashInLinkText, last.skip(at).take(1).span());
        }
        (parts.text, parts.page) = (Some(text), target);
    }
    if !is_manual_page(&parts.page) {
        parts.take_section();
    }
    if is_manual_page(&parts.page) {
        parts.kind = LinkKind::Man;
    }
    parts
}

impl<'s> Parts<'s> {
    /// Finds `scheme:rest` or `text|scheme:rest` in one piece, and parts the content there.
    fn take_url(&mut self) -> bool {
        let found = self.page.iter().enumerate().find_map(|(index, piece)| {
            let whole = piece.text()?;
            match whole.split_once('|') {
                Some((text, url)) if is_url(url.text) => Some((index, Some(text), url)),
                _ => is_url(whole.text).then_some((index, None, whole)),
            }
        });
        let Some((index, last_text, url)) = found else {
            return false;
        };
        let mut text: Vec<_> = self.page.drain(..index).collect();
        text.extend(last_text.map(Piece::Text));
        self.text = (!text.is_empty()).then_some(text);
        self.page[0] = Piece::Text(url);
        true
    }

    fn take_section(&mut self) {
        if let Some((page, mut section)) = split_at(&self.page, '/') {
            unquote(&mut section);
            (self.page, self.section) = (page, Some(section));
            return;
        }
        let mut texts = self.page.iter().filter_map(Piece::text);
        let has_space = texts.any(|text| text.text.contains(char::is_whitespace));
        if unquote(&mut self.page) || (has_space && self.text.is_none()) {
            self.section = Some(std::mem::take(&mut self.page));
            self.lacks_slash = true;
        }
    }
}

/// The pieces before and after the first `separator` outside a code, less the empty ones.
fn split_at<'s>(pieces: &[Piece<'s>], separator: char) -> Option<(Vec<Piece<'s>>, Vec<Piece<'s>>)> {
    let (index, (left, right)) = (pieces.iter().enumerate())
        .find_map(|(index, piece)| Some((index, piece.text()?.split_once(separator)?)))?;
    let mut before = [&pieces[..index], &[Piece::Text(left)]].concat();
    let mut after = [&[Piece::Text(right)], &pieces[index + 1..]].concat();
    before.retain(|piece| !piece.is_empty());
    after.retain(|piece| !piece.is_empty());
    Some((before, after))
}

/// Whether `text` was cut from the piece that holds the bar.
fn is_before_bar(content: &[Piece<'_>], text: Slice<'_>) -> bool {
    let mut texts = content.iter().filter_map(Piece::text);
    texts.any(|whole| whole.start == text.start && whole.text.contains('|'))
}

/// The first and the last piece, each empty if it is a code.
fn ends<'s>(pieces: &[Piece<'s>]) -> (&'s str, &'s str) {
    let text = |piece: Option<&Piece<'s>>| piece.and_then(Piece::text).map_or("", |it| it.text);
    (text(pieces.first()), text(pieces.last()))
}

/// Takes off the quotes around the pieces, and says whether there were any.
fn unquote(pieces: &mut [Piece<'_>]) -> bool {
    let (first, last) = ends(pieces);
    let is_lone_quote = pieces.len() == 1 && first.len() == 1;
    if !first.starts_with('"') || !last.ends_with('"') || is_lone_quote {
        return false;
    }
    if let Some(Piece::Text(first)) = pieces.first_mut() {
        *first = first.skip(1);
    }
    if let Some(Piece::Text(last)) = pieces.last_mut() {
        *last = last.take(last.text.len() - 1);
    }
    true
}

fn is_url(text: &str) -> bool {
    text.split_once(':').is_some_and(|(scheme, rest)| {
        let is_word = !scheme.is_empty() && scheme.chars().all(|c| c.is_alphanumeric() || c == '_');
        is_word && !rest.is_empty() && !rest.starts_with(':') && !rest.contains(char::is_whitespace)
    })
}

/// Whether the pieces are one text of the form `name(section)`.
fn is_manual_page(pieces: &[Piece<'_>]) -> bool {
    let [Piece::Text(page)] = pieces else {
        return false;
    };
    let parts = page
        .text
        .strip_suffix(')')
        .and_then(|rest| rest.rsplit_once('('));
    parts.is_some_and(|(name, number)| {
        let is_number = number
            .bytes()
            .all(|b| b.is_ascii_alphanumeric() || b == b'-');
        !name.is_empty() && !name.contains('/') && !number.is_empty() && is_number
    })
}
