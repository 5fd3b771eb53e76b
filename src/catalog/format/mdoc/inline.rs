//! The macros of mdoc that set words within a line, and call one another.

use crate::catalog::format::phrase::{Font, Phrase};
use crate::catalog::format::roff::{Setter, Word};
use crate::source::Span;

/// What a macro does.
#[derive(Clone, Copy)]
enum Action {
    /// Sets the words after it in a font.
    Words(Font),
    /// Puts marks around the rest of the line.
    Enclose(&'static str, &'static str),
    Open(&'static str),
    Close(&'static str),
    /// Stands for a fixed text.
    Name(&'static str),
    /// Has rules of its own.
    Special,
}

fn action(name: &str) -> Option<Action> {
    use Action::*;
    Some(match name {
        "Ar" | "Em" | "Va" | "Fa" | "Ad" => Words(Font::Italic),
        "Sy" | "Cm" | "Ic" | "Fl" | "Nm" | "Cd" | "Ms" => Words(Font::Bold),
        "Li" | "Dv" | "Er" | "Ev" | "Pa" | "Vt" | "Ft" => Words(Font::Code),
        "No" | "Tn" | "An" | "Sx" | "Mt" | "Lk" | "Nd" | "Ta" | "St" => Words(Font::Plain),
        "Dq" => Enclose("“", "”"),
        "Sq" | "Ql" => Enclose("‘", "’"),
        "Qq" => Enclose("\"", "\""),
        "Pq" => Enclose("(", ")"),
        "Bq" | "Op" => Enclose("[", "]"),
        "Brq" => Enclose("{", "}"),
        "Aq" | "In" => Enclose("<", ">"),
        "Do" => Open("“"),
        "So" => Open("‘"),
        "Qo" => Open("\""),
        "Po" => Open("("),
        "Bo" | "Oo" => Open("["),
        "Bro" => Open("{"),
        "Ao" => Open("<"),
        "Dc" => Close("”"),
        "Sc" => Close("’"),
        "Qc" => Close("\""),
        "Pc" => Close(")"),
        "Bc" | "Oc" => Close("]"),
        "Brc" => Close("}"),
        "Ac" => Close(">"),
        "Ux" => Name("UNIX"),
        "Bx" => Name("BSD"),
        "At" => Name("AT&T UNIX"),
        "Fx" => Name("FreeBSD"),
        "Nx" => Name("NetBSD"),
        "Ox" => Name("OpenBSD"),
        "Dx" => Name("DragonFly"),
        "Ap" | "Ns" | "Pf" | "Eo" | "Ec" | "Xo" | "Xc" | "Xr" | "Fn" => Special,
        _ => return None,
    })
}

#[derive(Default)]
pub(super) struct Inline {
    pub setter: Setter,
    /// How many `Xo` and other openers wait to be closed.
    pub extensions: usize,
    /// The first argument that `Nm` had.
    name: String,
    /// Whether `.Sm off` is in force.
    is_unspaced: bool,
    /// Whether the next word follows the last with no space.
    is_joined: bool,
}

impl Inline {
    /// Whether a line that starts with this macro is for [`Self::set`].
    pub fn knows(name: &str) -> bool {
        name == "Sm" || action(name).is_some()
    }

    pub fn set_text(&mut self, text: Word, phrase: &mut Phrase) {
        self.start_line(phrase);
        self.setter.set(text, phrase);
        self.is_joined = self.setter.is_joined;
        if phrase.is_verbatim {
            phrase.separate('\n');
            self.is_joined = true;
        }
    }

    /// Sets a line that starts with the macro `first`.
    pub fn set(&mut self, first: &str, words: &[Word], line: Span, phrase: &mut Phrase) {
        if first == "Sm" {
            self.is_unspaced = words
                .first()
                .map_or(!self.is_unspaced, |it| it.text == "off");
            self.is_joined &= self.is_unspaced;
            return;
        }
        self.start_line(phrase);
        let ending = words.iter().rev().take_while(|it| is_closing(it)).count();
        let (mut rest, ending) = words.split_at(words.len() - ending);
        let (mut name, mut span, mut closers) = (first, line, Vec::new());
        loop {
            let count = rest.iter().take_while(|it| !is_macro(it)).count();
            let (arguments, later) = rest.split_at(count);
            closers.extend(self.call(name, span, arguments, !later.is_empty(), phrase));
            let [next, later @ ..] = later else { break };
            (name, span, rest) = (next.text, next.span(), later);
        }
        for closer in closers.into_iter().rev() {
            let last = phrase.glyphs.last().map_or(span, |it| it.span);
            self.close(closer, last, phrase);
        }
        self.words(Font::Plain, "", ending, phrase);
    }

    /// Carries out one macro, and gives the mark that is to end the line.
    fn call(
        &mut self,
        name: &str,
        span: Span,
        words: &[Word],
        has_more: bool,
        phrase: &mut Phrase,
    ) -> Option<&'static str> {
        let action = action(name)?;
        let opening = words.iter().take_while(|it| is_opening(it)).count();
        let (opening, mut words) = match action {
            Action::Close(_) | Action::Special => words.split_at(0),
            _ => words.split_at(opening),
        };
        self.words(Font::Plain, "", opening, phrase);
        let is_bare = words.first().is_none_or(is_closing);
        match (action, name) {
            (_, "Nm") if is_bare => self.put(&self.name.clone(), Font::Bold, span, phrase),
            (_, "Nm") if self.name.is_empty() => self.name = words[0].text.to_owned(),
            (_, "Ar") if is_bare => self.put("file ...", Font::Italic, span, phrase),
            (_, "Fl") if is_bare => {
                self.put("-", Font::Bold, span, phrase);
                self.is_joined |= has_more && words.is_empty();
            }
            (Action::Enclose(mark, _), _) => self.open(mark, span, phrase),
            (Action::Open(mark), _) => {
                self.extensions += 1;
                self.open(mark, span, phrase);
            }
            (Action::Close(mark), _) => {
                self.extensions = self.extensions.saturating_sub(1);
                self.close(mark, span, phrase);
            }
            (Action::Name(text), _) => self.put(text, Font::Plain, span, phrase),
            (Action::Special, _) => words = self.special(name, span, words, phrase),
            (Action::Words(_), _) => {}
        }
        let font = match action {
            Action::Words(font) => font,
            _ => Font::Plain,
        };
        self.words(font, if name == "Fl" { "-" } else { "" }, words, phrase);
        match action {
            Action::Enclose(_, closer) => Some(closer),
            _ => None,
        }
    }

    /// Gives the words that the macro leaves.
    fn special<'w, 's>(
        &mut self,
        name: &str,
        span: Span,
        words: &'w [Word<'s>],
        phrase: &mut Phrase,
    ) -> &'w [Word<'s>] {
        let own = words.iter().take_while(|it| !is_closing(it)).count();
        let taken = match name {
            "Xo" | "Xc" | "Ns" | "Ap" => 0,
            "Xr" => own.min(2),
            "Fn" => own,
            _ => words.len().min(1),
        };
        let (own, rest) = words.split_at(taken);
        if matches!(name, "Ns" | "Ap" | "Ec") {
            phrase.join();
            self.is_joined = true;
        }
        if let Some(&first) = own.first() {
            self.word(Font::Plain, first, phrase);
        }
        match name {
            "Xo" => self.extensions += 1,
            "Xc" => self.extensions = self.extensions.saturating_sub(1),
            "Ap" => self.open("'", span, phrase),
            "Pf" | "Eo" => self.is_joined = true,
            "Xr" | "Fn" if own.len() > usize::from(name == "Xr") => {
                let last = own[own.len() - 1].span();
                phrase.push("(", Font::Plain, last);
                for (index, &word) in own[1..].iter().enumerate() {
                    phrase.push(if index > 0 { ", " } else { "" }, Font::Plain, last);
                    self.setter.set_in(Font::Plain, word, phrase);
                }
                self.close(")", last, phrase);
            }
            _ => {}
        }
        rest
    }

    /// Sets each word after `prefix`. A delimiter among them is set as in prose.
    fn words(&mut self, font: Font, prefix: &str, words: &[Word], phrase: &mut Phrase) {
        for word in words {
            if is_closing(word) {
                phrase.join();
                self.is_joined = true;
            }
            if is_closing(word) || is_opening(word) || word.text == "|" {
                self.word(Font::Plain, *word, phrase);
            } else {
                self.space(phrase);
                phrase.push(prefix, font, word.span());
                self.is_joined = true;
                self.word(font, *word, phrase);
            }
            self.is_joined |= is_opening(word);
        }
    }

    fn word(&mut self, font: Font, word: Word, phrase: &mut Phrase) {
        self.space(phrase);
        self.setter.set_in(font, word, phrase);
        self.is_joined = self.is_unspaced || self.setter.is_joined;
    }

    fn put(&mut self, text: &str, font: Font, span: Span, phrase: &mut Phrase) {
        self.space(phrase);
        phrase.push(text, font, span);
        self.is_joined = self.is_unspaced;
    }

    fn open(&mut self, mark: &str, span: Span, phrase: &mut Phrase) {
        self.put(mark, Font::Plain, span, phrase);
        self.is_joined = true;
    }

    fn close(&mut self, mark: &str, span: Span, phrase: &mut Phrase) {
        phrase.join();
        self.is_joined = true;
        self.put(mark, Font::Plain, span, phrase);
    }

    fn start_line(&self, phrase: &mut Phrase) {
        if !self.is_joined {
            phrase.separate('\n');
        }
    }

    fn space(&mut self, phrase: &mut Phrase) {
        if !std::mem::take(&mut self.is_joined) {
            phrase.separate(' ');
        }
    }
}

fn is_macro(word: &Word) -> bool {
    !word.is_quoted && action(word.text).is_some()
}

fn is_opening(word: &Word) -> bool {
    matches!(word.text, "(" | "[")
}

fn is_closing(word: &Word) -> bool {
    matches!(word.text, "." | "," | ":" | ";" | ")" | "]" | "?" | "!")
}
