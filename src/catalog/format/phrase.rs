//! Text as a formatter would set it, in which each character knows where it was written.

pub(super) use crate::catalog::entry::Font;
use crate::source::Span;

#[derive(Clone, Copy, Debug)]
pub(super) struct Glyph {
    pub character: char,
    pub font: Font,
    pub span: Span,
}

/// The text of one block.
#[derive(Debug, Default)]
pub(super) struct Phrase {
    pub glyphs: Vec<Glyph>,
    /// Whether white space is kept. If not, a run of it is one glyph: a newline if it has any.
    pub is_verbatim: bool,
}

impl Phrase {
    /// Adds text that stands for the markup at `span`.
    pub fn push(&mut self, text: &str, font: Font, span: Span) {
        for character in text.chars() {
            self.push_character(character, font, span);
        }
    }

    /// Adds text that is written just so, from the offset `start`.
    pub fn push_written(&mut self, text: &str, font: Font, start: usize) {
        for (at, character) in text.char_indices() {
            let span = Span::new(start + at, start + at + character.len_utf8());
            self.push_character(character, font, span);
        }
    }

    pub fn push_character(&mut self, character: char, font: Font, span: Span) {
        if character.is_whitespace() && !self.is_verbatim {
            match self.glyphs.last_mut() {
                None => return,
                Some(last) if last.character.is_whitespace() => {
                    if character == '\n' {
                        last.character = character;
                    }
                    return;
                }
                Some(_) => {}
            }
        }
        self.glyphs.push(Glyph {
            character,
            font,
            span,
        });
    }

    /// Parts the next text from the last, with a space or a newline.
    pub fn separate(&mut self, space: char) {
        if let Some(last) = self.glyphs.last() {
            let end = last.span.end();
            self.push_character(space, Font::Plain, Span::new(end, end));
        }
    }

    /// Takes back the white space at its end.
    pub fn join(&mut self) {
        let is_shown = |glyph: &Glyph| !glyph.character.is_whitespace();
        let last = self.glyphs.iter().rposition(is_shown);
        self.glyphs.truncate(last.map_or(0, |last| last + 1));
    }

    pub fn text(&self) -> String {
        self.glyphs.iter().map(|glyph| glyph.character).collect()
    }
}

/// The item of a bullet list, as its message and the explanation that follows it.
pub(super) fn split_item(glyphs: &[Glyph]) -> (&[Glyph], &[Glyph]) {
    let start = number_length(glyphs);
    let text = &glyphs[start..];
    let length = marked_lead(text).or_else(|| plain_lead(text));
    let (lead, rest) = glyphs.split_at(start + length.unwrap_or(text.len()));
    (lead, &rest[joint_length(rest)..])
}

/// The length of the `12 - ` or `12: ` that a message may come after.
fn number_length(glyphs: &[Glyph]) -> usize {
    let digits = glyphs
        .iter()
        .take_while(|it| it.character.is_ascii_digit())
        .count();
    let joint = &glyphs[digits..][..joint_length(&glyphs[digits..])];
    let is_set_off = joint.len() > 1
        && joint.iter().any(|it| is_joint(it.character))
        && joint.iter().all(|it| it.font == Font::Plain);
    if digits > 0 && is_set_off {
        digits + joint.len()
    } else {
        0
    }
}

fn joint_length(glyphs: &[Glyph]) -> usize {
    let is_joint = |glyph: &&Glyph| glyph.character.is_whitespace() || is_joint(glyph.character);
    glyphs.iter().take_while(is_joint).count()
}

/// The length of a message that is set apart, by its font or by quotes, at the start of an item.
pub(super) fn marked_lead(glyphs: &[Glyph]) -> Option<usize> {
    let is_space = |glyph: &Glyph| glyph.character.is_whitespace();
    let first = glyphs.first()?;
    let length = if first.font == Font::Plain && matches!(first.character, '"' | '“') {
        let is_end = |&at: &usize| {
            matches!(glyphs[at].character, '"' | '”') && starts_explanation(&glyphs[at + 1..])
        };
        (1..glyphs.len()).find(is_end)? + 1
    } else {
        let is_marked = |glyph: &&Glyph| glyph.font != Font::Plain || glyph.character == ' ';
        let marked = &glyphs[..glyphs.iter().take_while(is_marked).count()];
        marked.iter().rposition(|glyph| !is_space(glyph))? + 1
    };
    let (lead, rest) = glyphs.split_at(length);
    // One word may be the subject of the message, as in "`tea` is cold" or "*file*: no room".
    let is_variable = lead.iter().all(|glyph| glyph.font == Font::Italic);
    (lead.iter().any(is_space) || starts_explanation(rest) && !is_variable).then_some(length)
}

fn starts_explanation(rest: &[Glyph]) -> bool {
    let mut characters = rest.iter().map(|glyph| glyph.character);
    characters
        .find(|&character| character != ' ')
        .is_none_or(|next| next == '\n' || is_joint(next) || next.is_uppercase())
}

/// With no markup to go by, a message ends at a dash, or where a new sentence plainly starts.
fn plain_lead(glyphs: &[Glyph]) -> Option<usize> {
    const FEWEST_WORDS_BEFORE_COLON: usize = 3;
    let mut words = 1;
    (1..glyphs.len()).find(|&at| {
        let next = |count: usize| glyphs.get(at + count).map_or(' ', |it| it.character);
        words += usize::from(next(0).is_whitespace());
        match [next(0), next(1), next(2)] {
            [' ', '—' | '–', _] => true,
            [' ', '-', ' '] => next(3).is_uppercase(),
            ['\n', first, _] => first.is_uppercase(),
            [':', ' ', first] => first.is_uppercase() && words >= FEWEST_WORDS_BEFORE_COLON,
            _ => false,
        }
    })
}

fn is_joint(character: char) -> bool {
    matches!(character, ':' | '-' | '–' | '—')
}
