//! What the letter of a formatting code means, which Pod::Simple's `=extend` can add to.

use std::collections::HashMap;

use super::Style;

/// A standard formatting code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Standard {
    Styled(Style),
    Link,
    Escape,
    IndexEntry,
    Null,
}

impl Standard {
    pub fn of(letter: char) -> Option<Self> {
        Some(match letter {
            'B' => Self::Styled(Style::Bold),
            'C' => Self::Styled(Style::Code),
            'F' => Self::Styled(Style::File),
            'I' => Self::Styled(Style::Italic),
            'S' => Self::Styled(Style::NoBreak),
            'E' => Self::Escape,
            'L' => Self::Link,
            'X' => Self::IndexEntry,
            'Z' => Self::Null,
            _ => return None,
        })
    }

    fn named(name: &str) -> Option<Self> {
        Self::of(name.parse().ok()?)
    }

    /// A link may not stand in, since links must not nest.
    fn stand_in(name: &str) -> Option<Self> {
        Self::named(name).filter(|&code| code != Self::Link)
    }
}

/// What `=extend` makes of a letter.
#[derive(Clone, Debug)]
pub(super) enum Extension {
    /// The code goes, and its content with it.
    Dropped,
    /// These codes take its place, outermost first. With none, only its content stays.
    StandIns(Vec<Standard>),
}

#[derive(Debug, Default)]
pub(super) struct Meanings(HashMap<char, Extension>);

impl Meanings {
    pub fn of(&self, letter: char) -> Option<&Extension> {
        self.0.get(&letter)
    }

    /// How many levels of nesting a code of this letter adds.
    pub fn levels(&self, letter: char) -> usize {
        match self.of(letter) {
            Some(Extension::StandIns(codes)) => codes.len().max(1),
            _ => 1,
        }
    }

    /// Obeys `=extend LETTER STAND-INS [ELEMENTS]`; `None` if that is not what it says.
    pub fn extend(&mut self, arguments: &str) -> Option<()> {
        let mut words = arguments.split_whitespace();
        let (letter, stand_ins) = (words.next()?, words.next()?);
        let elements = words.next().unwrap_or(letter).split(',');
        let is_malformed = words.next().is_some() || elements.clone().any(str::is_empty);
        if is_malformed || Standard::named(letter).is_some() {
            return None;
        }
        let fallback = match stand_ins {
            "0" => Extension::Dropped,
            "1" => Extension::StandIns(Vec::new()),
            _ => {
                let codes = stand_ins.split(',').map(Standard::stand_in);
                Extension::StandIns(codes.collect::<Option<_>>()?)
            }
        };
        let known = elements.filter_map(Standard::stand_in).next();
        if let Ok(letter) = letter.parse() {
            let meaning = known.map_or(fallback, |code| Extension::StandIns(vec![code]));
            self.0.insert(letter, meaning);
        }
        Some(())
    }
}
