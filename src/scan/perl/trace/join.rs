//! Putting a text together, and telling its words from its holes.
//!
//! A value in a string is a hole, with the texts that it can hold as readings. It gives its words
//! to the message only where the message would be lost without them.

use std::convert::Infallible;
use std::sync::LazyLock;

use regex::Regex;

use super::list::{Item, Items};
use super::{Effort, Passed, Reliance, Term, Tracer};
use crate::message::{FormatArguments, Making, Need, Template, Text, Value};
use crate::perl::{Kind, Sigil};
use crate::source::Place;

/// An operand with more texts than this is a hole, unless they are phrases.
const MOST_CHOICES: usize = 8;

static CONVERSION: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"(?-u)%[-+ 0#*$.\d]*[vhlqLV]*[a-zA-Z%]").expect("valid"));

pub(super) enum Part {
    Words(String, Option<Place>),
    /// What a conversion other than `%s` prints.
    Printed(Value),
    Values(Vec<Term>, Joining),
}

/// How a value comes to be in a text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Joining {
    /// In a string, or for a `%s`.
    Interpolated,
    /// By `.`, or as an item of a list.
    Operand,
    /// It is what the rest is appended to.
    Base,
}

/// What stands around a value.
#[derive(Clone, Copy)]
struct Setting {
    has_letters: bool,
    /// Whether there is nothing but other values and white space.
    is_bare: bool,
    /// Whether it stands where a sentence could: at the start, or after a mark such as `:`.
    is_clause: bool,
}

impl Tracer<'_> {
    pub(super) fn add_parts(&mut self, term: Term, joining: Joining, parts: &mut Vec<Part>) {
        let Term::Node(scope, id) = term else {
            return parts.push(Part::Values(vec![term], joining));
        };
        let file = self.file(scope);
        let node = &file.tree[id];
        match &node.kind {
            Kind::Text(_) => parts.extend(
                file.literal(id)
                    .map(|text| Part::Words(text, Some(file.place(node.span)))),
            ),
            Kind::Concatenation(operands) => {
                operands
                    .iter()
                    .for_each(|&id| self.add_parts(Term::Node(scope, id), Joining::Operand, parts));
            }
            Kind::String(pieces) => {
                let is_bare = || {
                    let mut texts = pieces.iter().filter_map(|&piece| file.literal(piece));
                    texts.all(|text| text.trim().is_empty())
                };
                let is_bare = pieces.len() <= 2 && is_bare();
                let is_heredoc = file.spelling(node.span).starts_with("<<");
                for &piece in pieces {
                    let term = Term::Node(scope, piece);
                    match file.literal(piece) {
                        Some(text) => {
                            let origin = if is_heredoc {
                                file.tree[piece].span
                            } else {
                                node.span
                            };
                            parts.push(Part::Words(text, Some(file.place(origin))));
                        }
                        None if matches!(
                            file.tree[piece].kind,
                            Kind::Variable(Sigil::Array, _)
                        ) =>
                        {
                            match self.watching(|tracer| tracer.items(term)) {
                                (items, reliance) if is_bare || reliance == Reliance::Arguments => {
                                    self.add_items(&items, " ", parts);
                                }
                                _ => self.add_parts(term, Joining::Interpolated, parts),
                            }
                        }
                        None => self.add_parts(term, Joining::Interpolated, parts),
                    }
                }
            }
            // A count of items, or all of them.
            Kind::Variable(Sigil::Array, _) | Kind::Dereference(Sigil::Array, _) => {
                parts.push(Part::Values(vec![Term::Unknown], joining));
            }
            // What a sub returns is a value like any other. Only a constant is as good as its text.
            Kind::Call(call)
                if !call.arguments.is_empty()
                    && file.spelling(call.name) != "sprintf"
                    && self
                        .program
                        .functions
                        .builder(file.spelling(call.name))
                        .is_none() =>
            {
                parts.push(Part::Values(vec![term], Joining::Interpolated));
            }
            _ => parts.push(Part::Values(vec![term], joining)),
        }
    }

    fn add_items(&mut self, items: &Items, separator: &str, parts: &mut Vec<Part>) {
        for (index, item) in items.0.iter().enumerate() {
            parts.extend((index > 0).then(|| Part::Words(separator.to_owned(), None)));
            match item {
                Item::One(term) => self.add_parts(*term, Joining::Operand, parts),
                Item::Many(terms) => parts.push(Part::Values(terms.clone(), Joining::Interpolated)),
            }
        }
    }

    pub(super) fn join_items(&mut self, items: &Items, separator: &str) -> Value {
        let mut parts = Vec::new();
        self.add_items(items, separator, &mut parts);
        self.join(parts)
    }

    pub(super) fn sprintf(&mut self, items: Items) -> Value {
        let (formats, arguments) = (items.clone().at(0), items.without(1));
        if let [format] = formats[..]
            && let Some(parts) = self.format_parts(format, &arguments)
        {
            return self.join(parts);
        }
        let format = self.any_of(&formats);
        let count = (arguments.placed() == arguments.0.len()).then_some(arguments.0.len());
        let value = |index, need| {
            let is_wanted = need == Need::Words || self.run.effort == Effort::All;
            let value = self.any_of(&if is_wanted {
                arguments.clone().at(index)
            } else {
                Vec::new()
            });
            Ok::<_, Infallible>(if need == Need::Filling && has_parameter(&value) {
                Value::default()
            } else {
                value
            })
        };
        let Ok(printed) = format.printf(&mut FormatArguments { count, value });
        printed
    }

    /// A fixed format as a string that its `%s` arguments are interpolated into.
    fn format_parts(&mut self, format: Term, arguments: &Items) -> Option<Vec<Part>> {
        let [Term::Node(scope, id)] = self.ends(format)[..] else {
            return None;
        };
        let file = self.file(scope);
        let (text, origin) = (file.literal(id)?, Some(file.place(file.tree[id].span)));
        let (mut parts, mut end, mut next) = (Vec::new(), 0, 0);
        for found in CONVERSION.find_iter(&text) {
            parts.push(Part::Words(
                text[end..found.start()].to_owned(),
                origin.clone(),
            ));
            end = found.end();
            parts.push(match found.as_str() {
                "%%" => Part::Words("%".to_owned(), None),
                conversion if conversion.contains(['*', '$']) => return None,
                "%s" => Part::Values(arguments.clone().at(next), Joining::Interpolated),
                conversion => Part::Printed(printed(conversion)),
            });
            next += usize::from(found.as_str() != "%%");
        }
        parts.push(Part::Words(text[end..].to_owned(), origin));
        Some(parts)
    }

    pub(super) fn join(&mut self, mut parts: Vec<Part>) -> Value {
        parts.retain(|part| !matches!(part, Part::Words(text, _) if text.is_empty()));
        if let [Part::Values(terms, _)] = &parts[..] {
            return self.any_of(terms);
        }
        let words = |index: usize| match parts.get(index) {
            Some(Part::Words(text, _)) => Some(text.as_str()),
            _ => None,
        };
        let all_words = || (0..parts.len()).filter_map(words).flat_map(str::chars);
        let mut setting = Setting {
            has_letters: all_words().any(char::is_alphabetic),
            is_bare: all_words().all(char::is_whitespace),
            is_clause: true,
        };
        let mut whole = Value::from(Template::default());
        for (index, part) in parts.iter().enumerate() {
            let next = match part {
                Part::Words(text, origin) => {
                    setting.is_clause = ends_clause(text).unwrap_or(setting.is_clause);
                    literal(text, origin.clone())
                }
                Part::Printed(value) => value.clone(),
                Part::Values(terms, Joining::Base) => {
                    let base = self.any_of(terms);
                    let texts = base
                        .texts()
                        .iter()
                        .map(|text| text.template().between("", "|"));
                    for text in texts.filter(|text| has_letters(text.text())) {
                        setting.is_clause =
                            ends_clause(text.text().trim_end_matches('|')).unwrap_or(true);
                        (setting.has_letters, setting.is_bare) = (true, false);
                    }
                    base
                }
                Part::Values(terms, joining) => {
                    let is_glued = words(index + 1).is_some_and(|next| {
                        next.starts_with(['(', '\'', '"', '/', '-', '=']) || next.starts_with("::")
                    });
                    self.part(
                        terms,
                        *joining,
                        Setting {
                            is_clause: setting.is_clause && !is_glued,
                            ..setting
                        },
                    )
                }
            };
            whole = whole.then(&next);
        }
        whole
    }

    /// What a value adds to a text: its words, or a hole.
    fn part(&mut self, terms: &[Term], joining: Joining, setting: Setting) -> Value {
        let is_only_hole = joining == Joining::Interpolated && setting.has_letters;
        let is_spared = match self.run.effort {
            Effort::All => false,
            Effort::Clauses => !setting.is_clause,
            Effort::None => true,
        };
        if is_spared && is_only_hole {
            return Template::hole().into();
        }
        let (value, reliance) = self.watching(|tracer| tracer.any_of(terms));
        if value.is_beyond_limit()
            && (setting.is_bare || joining == Joining::Operand && setting.is_clause)
        {
            return value;
        }
        // A variable is not meant to be printed before it is set.
        let is_unset = |text: &Text| text.size() == 0 && text.making == Making::Built;
        let mut value: Value = value.into_texts().filter(|text| !is_unset(text)).collect();
        let is_known = !value.texts().is_empty() && !value.texts().iter().any(Text::is_unknown);
        let has_phrase = value.texts().iter().any(is_phrase);
        let gives_words = if setting.is_bare {
            true
        } else if has_parameter(&value) {
            setting.is_clause || has_phrase && joining == Joining::Operand
        } else if reliance == Reliance::Arguments && self.is_passed(terms) {
            setting.is_clause && (has_phrase || is_known && self.run.passed == Passed::AnyText)
        } else if joining == Joining::Operand {
            has_phrase || is_known && value.texts().len() <= MOST_CHOICES
        } else {
            has_phrase && !setting.has_letters
        };
        if !gives_words {
            return if has_parameter(&value) {
                Value::default()
            } else {
                value
            }
            .into_hole();
        }
        if setting.has_letters {
            // An entry may still list the message with a hole here.
            value
                .texts_mut()
                .iter_mut()
                .for_each(|text| text.general = Some(Template::hole().into()));
        }
        value
    }

    /// Whether a value is written in another sub than the one whose text it goes into.
    fn is_passed(&mut self, terms: &[Term]) -> bool {
        terms.iter().any(|&term| {
            let (Term::Node(home, _) | Term::Write(home, _)) = term else { return false };
            let callers: Vec<_> = self.frames_of(home).map(|frame| frame.caller).collect();
            let is_callers = |end: Term| matches!(end, Term::Node(scope, _) | Term::Write(scope, _) if callers.contains(&scope));
            self.ends(term).into_iter().any(is_callers)
        })
    }
}

fn printed(conversion: &str) -> Value {
    let value = |_, _| Ok::<_, Infallible>(Value::default());
    let Ok(printed) = literal(conversion, None).printf(&mut FormatArguments { count: None, value });
    printed
}

/// Whether a sentence could start after `text`. White space does not tell.
fn ends_clause(text: &str) -> Option<bool> {
    let mark = text.trim_end_matches([' ', '\t']).chars().next_back()?;
    let is_spaced = text.ends_with([' ', '\t']);
    Some(
        mark == '\n'
            || is_spaced && ":-])!.;*>".contains(mark)
            || mark == ':' && !text.ends_with("::"),
    )
}

fn has_parameter(value: &Value) -> bool {
    value
        .texts()
        .iter()
        .any(|text| text.template().parameters().next().is_some())
}

/// Whether a message has any letters outside its holes.
pub(in crate::scan::perl) fn has_letters(message: &str) -> bool {
    let mut stretches = message.split('%');
    let first = stretches.next().into_iter().flat_map(str::chars);
    first
        .chain(stretches.flat_map(|stretch| stretch.chars().skip(1)))
        .any(char::is_alphabetic)
}

/// Whether a text has more than one word, as a message does and a name does not.
fn is_phrase(text: &Text) -> bool {
    let message = text.template().to_message();
    has_letters(message.text()) && message.text().split_whitespace().nth(1).is_some()
}

pub(super) fn literal(text: &str, origin: Option<Place>) -> Value {
    // A NUL would end the message, as it does in C.
    let template = Template::words(text.replace('\0', "\\0"));
    Text {
        origin,
        ..template.into()
    }
    .into()
}
