//! The commands of Texinfo that stand within a paragraph, and its macros.

use rustc_hash::FxHashMap;

use crate::catalog::format::blocks::MOST_DEPTH;
use crate::catalog::format::phrase::{Font, Phrase};
use crate::source::Span;

/// How many bytes the macros and values of one file may expand to, in all.
const MOST_EXPANDED: usize = 4 << 20;

/// What `@macro` defines.
pub(super) struct Definition {
    parameters: Vec<String>,
    body: String,
}

/// A command whose braces are open.
#[derive(Clone, Copy, Default)]
struct Brace {
    font: Font,
    /// What ends its text.
    closer: &'static str,
    is_hidden: bool,
    /// Whether only its first argument is shown.
    has_arguments: bool,
    is_upper_case: bool,
}

#[derive(Default)]
pub(super) struct Inline {
    pub macros: FxHashMap<String, Definition>,
    pub values: FxHashMap<String, String>,
    /// The first place at which a limit was passed.
    pub excess: Option<Span>,
    braces: Vec<Brace>,
    expanded: usize,
    /// The calls that are being expanded. Their text has the span of the outermost.
    calls: Vec<Span>,
}

impl Definition {
    /// `head` is the rest of the `@macro` line.
    pub fn new(head: &str, body: &str) -> Self {
        let list = head.split(['{', '}']).nth(1).unwrap_or_default();
        Self {
            parameters: list
                .split(',')
                .map(|it| format!("\\{}\\", it.trim()))
                .collect(),
            body: body.trim_end().to_owned(),
        }
    }

    fn expand(&self, arguments: &str) -> String {
        let values = arguments
            .splitn(self.parameters.len(), ',')
            .chain(std::iter::repeat(""));
        let mut text = self.body.clone();
        for (parameter, value) in self.parameters.iter().zip(values) {
            if text.len() + text.matches(parameter).count() * value.len() <= MOST_EXPANDED {
                text = text.replace(parameter, value.trim());
            }
        }
        text
    }
}

/// The name that `text` starts with.
pub(super) fn command_name(text: &str) -> &str {
    let is_part = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '-';
    let end = text.find(|c| !is_part(c)).unwrap_or(text.len());
    let is_name = text.starts_with(|c: char| c.is_ascii_alphabetic());
    if is_name { &text[..end] } else { "" }
}

impl Inline {
    /// Forgets the commands that were left open, so that one slip does not hide the rest.
    pub fn close_braces(&mut self) {
        self.braces.clear();
    }

    /// Sets some text, which starts at the offset `start`. Braces may stay open for the next.
    pub fn set(&mut self, text: &str, start: usize, phrase: &mut Phrase) {
        let mut rest = text;
        while let Some(character) = rest.chars().next() {
            let from = start + text.len() - rest.len();
            rest = &rest[character.len_utf8()..];
            let span = |rest: &str| Span::new(from, start + text.len() - rest.len());
            match (character, self.braces.last_mut()) {
                ('@', _) => {
                    let name = command_name(rest);
                    let inside = take_command(name, &mut rest, self.macros.contains_key(name));
                    self.command(name, inside, span(rest), phrase);
                }
                ('}', _) => {
                    let closer = self.braces.pop().unwrap_or_default().closer;
                    self.put(closer, span(rest), phrase);
                }
                ('{', _) => self.open("", span(rest), phrase),
                (',', Some(brace)) if brace.has_arguments => brace.is_hidden = true,
                _ => self.put(character.encode_utf8(&mut [0; 4]), span(rest), phrase),
            }
        }
    }

    fn command(&mut self, name: &str, taken: Taken, span: Span, phrase: &mut Phrase) {
        let inside = match taken {
            Taken::Opening => return self.open(name, span, phrase),
            Taken::Text(inside) => inside,
        };
        if let Some(definition) = self.macros.get(name) {
            if self.may_expand() {
                let text = definition.expand(inside);
                return self.expand(&text, span, phrase);
            }
            self.excess = self.excess.or(self.calls.first().copied()).or(Some(span));
            return;
        }
        match name {
            // A value from another file may be anything.
            "value" => {
                let value = self.values.get(inside).cloned();
                self.expand(
                    &value.unwrap_or_else(|| format!("@var{{{inside}}}")),
                    span,
                    phrase,
                );
            }
            "U" => {
                let character = u32::from_str_radix(inside, 16)
                    .ok()
                    .and_then(char::from_u32);
                self.put(
                    &character.map(String::from).unwrap_or_default(),
                    span,
                    phrase,
                );
            }
            "verb" => self.put(inside, span, phrase),
            "" => self.put(&symbol(inside), span, phrase),
            _ => {}
        }
    }

    fn may_expand(&self) -> bool {
        self.expanded <= MOST_EXPANDED && self.calls.len() < MOST_DEPTH
    }

    fn expand(&mut self, text: &str, span: Span, phrase: &mut Phrase) {
        self.expanded += text.len() + 1;
        let span = self.calls.first().copied().unwrap_or(span);
        if !self.may_expand() {
            self.excess = self.excess.or(self.calls.first().copied()).or(Some(span));
            return;
        }
        self.calls.push(span);
        self.set(text, 0, phrase);
        self.calls.pop();
    }

    fn open(&mut self, name: &str, span: Span, phrase: &mut Phrase) {
        let outer = self.braces.last().copied().unwrap_or_default();
        // At the start of an entry, `@samp` sets it apart, and its quotes are not the message's.
        let is_quoted = matches!(name, "samp" | "indicateurl") && !phrase.glyphs.is_empty();
        self.put(if is_quoted { "‘" } else { glyph(name) }, span, phrase);
        self.braces.push(Brace {
            font: match name {
                "var" => Font::Italic,
                "strong" | "b" => Font::Bold,
                "samp" | "code" | "t" | "file" | "command" | "option" | "env" | "kbd" => Font::Code,
                _ => outer.font,
            },
            closer: if is_quoted { "’" } else { "" },
            is_hidden: outer.is_hidden
                || matches!(
                    name,
                    "anchor" | "footnote" | "image" | "inlinefmt" | "inlineraw"
                ),
            has_arguments: name.ends_with("ref")
                || matches!(name, "url" | "email" | "acronym" | "abbr"),
            is_upper_case: name == "sc",
        });
    }

    /// Adds text in the style of the open braces.
    pub fn put(&self, text: &str, span: Span, phrase: &mut Phrase) {
        let brace = self.braces.last().copied().unwrap_or_default();
        let span = self.calls.first().copied().unwrap_or(span);
        match brace {
            Brace {
                is_hidden: true, ..
            } => {}
            Brace {
                is_upper_case: true,
                ..
            } => phrase.push(&text.to_uppercase(), brace.font, span),
            _ => phrase.push(text, brace.font, span),
        }
    }
}

/// What was taken after an `@` and a name.
enum Taken<'t> {
    /// The brace, after which text is set as usual.
    Opening,
    /// An argument as it is written, or the symbol of a command that has no name.
    Text(&'t str),
}

fn take_command<'t>(name: &str, rest: &mut &'t str, is_macro: bool) -> Taken<'t> {
    let text = &rest[name.len()..];
    let whole = |length: usize| (&text[..length], &text[length..]);
    let (inside, after) = match (name, text.strip_prefix('{')) {
        ("c" | "comment", _) => ("", text.find('\n').map_or("", |end| &text[end..])),
        ("", _) => {
            let count = if text.starts_with(['\'', '"', '`', '^', '~']) {
                2
            } else {
                1
            };
            match text.as_bytes() {
                [_, b'{', letter, b'}', ..] if count == 2 && letter.is_ascii() => whole(4),
                _ => whole(text.char_indices().nth(count).map_or(text.len(), |it| it.0)),
            }
        }
        ("verb", Some(inside)) => {
            let mut characters = inside.chars();
            let end = format!("{}}}", characters.next().unwrap_or('|'));
            characters.as_str().split_once(&end).unwrap_or((inside, ""))
        }
        (_, Some(inside)) if is_macro || matches!(name, "value" | "U") => {
            let mut depth = 1;
            let end = inside.find(|character| {
                depth += i32::from(character == '{') - i32::from(character == '}');
                depth == 0
            });
            end.map_or((inside, ""), |end| (&inside[..end], &inside[end + 1..]))
        }
        (_, Some(inside)) => {
            *rest = inside;
            return Taken::Opening;
        }
        (_, None) => ("", text),
    };
    *rest = after;
    Taken::Text(inside)
}

/// What an `@` and a symbol show. An accent comes with its letter.
fn symbol(written: &str) -> String {
    const ACCENTED: [(char, &str); 5] = [
        ('\'', "aáeéiíoóuúEÉ"),
        ('`', "aàeèiìoòuù"),
        ('^', "aâeêiîoôuû"),
        ('"', "aäeëiïoöuüAÄOÖUÜ"),
        ('~', "aãnñoõNÑ"),
    ];
    let mut characters = written.chars();
    match (characters.next(), characters.find(|&it| it != '{')) {
        (Some(accent), Some(letter)) => {
            let pairs = ACCENTED
                .iter()
                .find(|it| it.0 == accent)
                .map_or("", |it| it.1);
            let accented = pairs.chars().skip_while(|&it| it != letter).nth(1);
            accented.unwrap_or(letter).to_string()
        }
        (Some('*' | '\t'), _) => " ".to_owned(),
        (Some(':' | '/' | '-' | '|'), _) => String::new(),
        _ => written.to_owned(),
    }
}

/// What a command shows before the text in its braces.
fn glyph(name: &str) -> &'static str {
    match name {
        "dots" | "enddots" => "...",
        "tie" => " ",
        "minus" => "-",
        "comma" => ",",
        "atchar" => "@",
        "ampchar" => "&",
        "hashchar" => "#",
        "backslashchar" => "\\",
        "lbracechar" => "{",
        "rbracechar" => "}",
        "quoteleft" => "‘",
        "quoteright" => "’",
        "quotedblleft" => "“",
        "quotedblright" => "”",
        "bullet" => "•",
        "copyright" => "©",
        "arrow" => "→",
        "result" => "⇒",
        "leq" => "≤",
        "geq" => "≥",
        "ss" => "ß",
        "TeX" => "TeX",
        "LaTeX" => "LaTeX",
        "error" => "error→",
        "xref" => "See ",
        "pxref" => "see ",
        _ => "",
    }
}
