//! One text with holes.

use std::borrow::Cow;
use std::sync::Arc;

use smallvec::{SmallVec, smallvec};

use super::Message;
use super::conversion::{self, Conversion};
use super::facts::Facts;
use crate::source::mend_utf8;

/// What a string holds. A `%` in it is just a character until it is [printed](Self::printed).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Template(pub(super) SmallVec<[Piece; 1]>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Piece {
    /// Bytes, since an escape such as `\xC3` may be half of a character.
    Words(Vec<u8>),
    /// Words that take the place of an unfinished conversion before them.
    Completion(Vec<u8>),
    Hole(Hole),
    Parameter(Parameter),
}

/// A part that varies.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Hole {
    /// That of its conversion.
    pub letter: char,
    /// All that it can hold, if that is known.
    pub fillings: Option<Arc<[Filling]>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Filling {
    pub template: Template,
    pub facts: Facts,
}

/// What the caller of the function or macro that is being read will give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Parameter {
    /// Which argument, from 0. There is none for a macro's free variable, or for what `#` makes.
    pub index: Option<usize>,
    /// Whether it is printed as a format.
    pub is_format: bool,
}

/// A format as printf prints it, with its holes yet to be filled.
pub(super) struct Printed {
    pub template: Template,
    /// The index of each piece that is the hole of a conversion, and that of its argument.
    pub holes: SmallVec<[(usize, usize); 4]>,
    /// How many arguments the conversions take.
    pub arguments: usize,
}

impl Piece {
    pub fn hole(letter: char) -> Self {
        let fillings = None;
        Self::Hole(Hole { letter, fillings })
    }

    fn is_blank(&self) -> bool {
        self.words().is_some_and(|it| it.trim_ascii().is_empty())
    }

    fn words(&self) -> Option<&[u8]> {
        match self {
            Self::Words(bytes) | Self::Completion(bytes) => Some(bytes),
            _ => None,
        }
    }
}

impl Template {
    pub fn words(bytes: impl Into<Vec<u8>>) -> Self {
        let bytes = bytes.into();
        match bytes.is_empty() {
            true => Self::default(),
            false => Self(smallvec![Piece::Words(bytes)]),
        }
    }

    /// A whole conversion that takes the place of an unfinished one just before it, as `PRIu64`
    /// does in `"%08" PRIu64`.
    pub fn completion(conversion: &str) -> Self {
        Self(smallvec![Piece::Completion(conversion.into())])
    }

    /// Any text.
    pub fn hole() -> Self {
        Self(smallvec![Piece::hole('s')])
    }

    pub fn parameter(parameter: Parameter) -> Self {
        Self(smallvec![Piece::Parameter(parameter)])
    }

    /// That of its words, if it starts with some.
    pub fn first_byte_mut(&mut self) -> Option<&mut u8> {
        match self.0.first_mut()? {
            Piece::Words(bytes) => bytes.first_mut(),
            _ => None,
        }
    }

    /// About how many bytes it takes.
    pub fn size(&self) -> usize {
        let size = |piece: &Piece| piece.words().map_or(size_of::<Piece>(), <[u8]>::len);
        self.0.iter().map(size).sum()
    }

    pub fn append(&mut self, next: &Self) {
        next.0.iter().for_each(|piece| self.push(piece));
    }

    pub(super) fn push(&mut self, piece: &Piece) {
        match (self.0.last_mut(), piece) {
            (_, Piece::Words(more)) if more.is_empty() => {}
            (Some(Piece::Words(bytes) | Piece::Completion(bytes)), Piece::Words(more)) => {
                bytes.extend(more);
            }
            (Some(Piece::Words(bytes) | Piece::Completion(bytes)), Piece::Completion(more)) => {
                bytes.truncate(unfinished_conversion(bytes).unwrap_or(bytes.len()));
                bytes.extend(more);
            }
            _ => self.0.push(piece.clone()),
        }
    }

    pub fn is_one_piece(&self) -> bool {
        self.0.len() == 1
    }

    /// Whether it is white space at the most.
    pub fn is_blank(&self) -> bool {
        self.0.iter().all(Piece::is_blank)
    }

    /// Whether it only stands for other strings, as `%s%.*s\n` does.
    pub fn has_no_words_of_its_own(&self) -> bool {
        let stands_for_string = |piece: &Piece| match piece {
            Piece::Hole(hole) => hole.letter == 's',
            other => matches!(other, Piece::Parameter(_)),
        };
        let holes = self.0.iter().take_while(|it| stands_for_string(it)).count();
        holes > 0 && self.0[holes..].iter().all(Piece::is_blank)
    }

    /// Those outside its holes.
    pub fn parameters(&self) -> impl Iterator<Item = Parameter> {
        self.0.iter().filter_map(|piece| match piece {
            Piece::Parameter(parameter) => Some(*parameter),
            _ => None,
        })
    }

    /// Whether it has this parameter anywhere, even as what a hole holds.
    pub fn depends_on(&self, wanted: &impl Fn(Parameter) -> bool) -> bool {
        self.0.iter().any(|piece| match piece {
            Piece::Parameter(parameter) => wanted(*parameter),
            Piece::Hole(hole) => (hole.fillings.iter().flat_map(|all| all.iter()))
                .any(|filling| filling.template.depends_on(wanted)),
            _ => false,
        })
    }

    pub(super) fn set_apart(&mut self, key: u64) {
        for piece in &mut self.0 {
            if let Piece::Hole(Hole {
                fillings: Some(fillings),
                ..
            }) = piece
            {
                for filling in Arc::make_mut(fillings) {
                    filling.facts.set_apart(key);
                    filling.template.set_apart(key);
                }
            }
        }
    }

    /// The same with nothing known of its holes.
    pub fn unfilled(&self) -> Self {
        let unfilled = |piece: &Piece| match piece {
            Piece::Hole(hole) => Piece::hole(hole.letter),
            other => other.clone(),
        };
        Self(self.0.iter().map(unfilled).collect())
    }

    /// Reads it as a printf format.
    pub(super) fn printed(&self) -> Printed {
        let mut printed = Printed {
            template: Self::default(),
            holes: SmallVec::new(),
            arguments: 0,
        };
        let mut pieces = self.0.iter().peekable();
        while let Some(piece) = pieces.next() {
            match piece {
                Piece::Words(bytes) | Piece::Completion(bytes) => {
                    // In `"%" SOME_MACRO`, what is not known finishes the conversion.
                    let unfinished = unfinished_conversion(bytes)
                        .filter(|_| pieces.next_if(|it| matches!(it, Piece::Hole(_))).is_some());
                    printed.read(&bytes[..unfinished.unwrap_or(bytes.len())]);
                    if unfinished.is_some() {
                        printed.read(b"%s");
                    }
                }
                Piece::Parameter(parameter) => {
                    printed.template.push(&Piece::Parameter(Parameter {
                        is_format: true,
                        ..*parameter
                    }))
                }
                Piece::Hole(_) => printed.template.push(piece),
            }
        }
        printed
    }

    pub fn to_message(&self) -> Message {
        self.between("", "")
    }

    /// The message with text around it that is in catalog form already.
    pub fn between(&self, prefix: &str, suffix: &str) -> Message {
        let mut text = String::with_capacity(prefix.len() + self.size() + suffix.len());
        text.push_str(prefix);
        for piece in &self.0 {
            match piece {
                Piece::Words(bytes) | Piece::Completion(bytes) => {
                    let end = memchr::memchr(0, bytes);
                    text.push_str(&decoded(&bytes[..end.unwrap_or(bytes.len())]));
                    if end.is_some() {
                        break;
                    }
                }
                Piece::Hole(hole) => conversion::push(&mut text, hole.letter),
                Piece::Parameter(_) => conversion::push(&mut text, 's'),
            }
        }
        Message::new(text + suffix)
    }

    /// The message that it prints as a format.
    pub fn format_to_message(&self) -> Message {
        self.printed().template.to_message()
    }
}

impl Printed {
    fn read(&mut self, format: &[u8]) {
        let format = decoded(format);
        let (mut words, mut rest) = (Vec::new(), &*format);
        while let Some(percent) = memchr::memchr(b'%', rest.as_bytes()) {
            words.extend(&rest.as_bytes()[..percent]);
            rest = &rest[percent..];
            let length = if let Some(conversion) = Conversion::in_format(rest) {
                self.add_words(std::mem::take(&mut words));
                self.add_hole(conversion.letter, &rest[..conversion.length]);
                conversion.length
            } else {
                words.push(b'%');
                if rest.starts_with("%%") { 2 } else { 1 }
            };
            rest = &rest[length..];
        }
        words.extend(rest.as_bytes());
        self.add_words(words);
    }

    fn add_words(&mut self, words: Vec<u8>) {
        if !words.is_empty() {
            self.template.0.push(Piece::Words(words));
        }
    }

    fn add_hole(&mut self, letter: char, spelling: &str) {
        let position = spelling[1..].split_once('$');
        let argument = match position.and_then(|(number, _)| number.parse::<usize>().ok()) {
            Some(number) => number.saturating_sub(1),
            None => self.arguments + spelling.matches('*').count(),
        };
        self.arguments = self.arguments.max(argument + 1);
        self.holes.push((self.template.0.len(), argument));
        self.template.0.push(Piece::hole(letter));
    }
}

fn decoded(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes).map_or_else(|_| mend_utf8(bytes).into(), Cow::from)
}

/// Where the conversion starts that `bytes` end in the middle of.
fn unfinished_conversion(bytes: &[u8]) -> Option<usize> {
    let percent = memchr::memrchr(b'%', bytes)?;
    let run = bytes[..=percent]
        .iter()
        .rev()
        .take_while(|&&byte| byte == b'%');
    let rest = str::from_utf8(&bytes[percent + 1..]).ok()?;
    (run.count() % 2 == 1 && conversion::after_modifiers(rest, "#0-+").is_empty())
        .then_some(percent)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn catalog_form(format: &[u8]) -> String {
        Template::words(format).format_to_message().to_string()
    }

    #[test]
    fn conversions_lose_their_modifiers() {
        assert_eq!(
            catalog_form(b"%.*s at %-8lu, %2$s %#04zx % d\n"),
            "%s at %u, %s %x %d"
        );
        assert_eq!(catalog_form(b"%s%s%.5s 100%% %%%s '%'"), "%s 100% %%s '%'");
    }

    #[test]
    fn each_hole_knows_its_argument() {
        let arguments = |format: &str| {
            let holes = Template::words(format).printed().holes;
            Vec::from_iter(holes.into_iter().map(|(_, argument)| argument))
        };
        assert_eq!(arguments("%s %% %*.*s %c"), [0, 3, 4]);
        assert_eq!(arguments("%2$s %1$s"), [1, 0]);
    }

    #[test]
    fn escaped_bytes_are_text_up_to_a_nul() {
        assert_eq!(catalog_form(b"th\xc3\xa9 th\xe9\0unseen %s"), "thé thé");
    }

    #[test]
    fn a_completion_replaces_only_an_unfinished_conversion() {
        for (start, expected) in [("0x%04", "0x%X"), ("100%%", "100%%X"), ("%d ", "%d %X")] {
            let mut format = Template::words(start);
            format.append(&Template::completion("%X"));
            assert_eq!(format.format_to_message().text(), expected);
        }
    }

    #[test]
    fn plain_text_has_no_conversions() {
        assert_eq!(Template::words("50% done").to_message().text(), "50% done");
    }
}
