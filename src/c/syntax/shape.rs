//! Normalising one statement into C that parses: its shape.
//!
//! Every name is `n`, every type `int`, every run of strings and macros `""`, and what is in
//! brackets is left for a parse of its own. So macros break nothing, and few shapes differ.

use std::ops::Range;

use smallvec::SmallVec;

use crate::c::token::{Kind, Token, atoms, closing};

const TYPE_WORDS: [&str; 18] = [
    "bool", "char", "const", "double", "enum", "extern", "float", "int", "long", "register",
    "short", "signed", "static", "struct", "typedef", "union", "unsigned", "void",
];
const QUALIFIERS: [&str; 3] = ["const", "volatile", "restrict"];

pub(super) struct Shape {
    /// With a newline after each word.
    pub text: String,
    /// The tokens that each word stands for.
    pub words: SmallVec<[Range<u32>; 12]>,
}

impl Shape {
    pub fn of_expression(tokens: &[Token]) -> Option<Self> {
        let mut shape = Self::new();
        shape.push("return", 0..0);
        shape.add_expression(tokens, 0..tokens.len())?;
        shape.push(";", tokens.len()..tokens.len());
        Some(shape)
    }

    /// Gives `None` if the tokens are no declaration.
    pub fn of_declaration(tokens: &[Token]) -> Option<Self> {
        let mut at = type_length(tokens)?;
        let mut shape = Self::new();
        shape.push("int", 0..at);
        while at < tokens.len() {
            at = shape.add_declarator(tokens, at)?;
            if tokens.get(at).is_some_and(|next| next.is("=")) {
                shape.push("=", at..at + 1);
                let mut depth = 0;
                let end = (at..tokens.len()).find(|&index| {
                    depth += tokens[index].nesting();
                    depth == 0 && tokens[index].is(",")
                });
                let value = at + 1..end.unwrap_or(tokens.len());
                // The value is parsed when it is wanted, so that a fault in it hides no name.
                shape.push("0", value.clone());
                at = value.end;
            }
            if at < tokens.len() {
                shape.push(&tokens[at].text, at..at + 1);
                at += 1;
            }
        }
        shape.push(";", at..at);
        Some(shape)
    }

    fn new() -> Self {
        Self {
            text: String::with_capacity(64),
            words: SmallVec::new(),
        }
    }

    fn push(&mut self, word: &str, tokens: Range<usize>) {
        self.text.extend([word, "\n"]);
        self.words.push(tokens.start as u32..tokens.end as u32);
    }

    fn add_expression(&mut self, tokens: &[Token], range: Range<usize>) -> Option<()> {
        let (mut at, mut follows_value) = (range.start, false);
        while at < range.end {
            let token = &tokens[at];
            let (word, end) = match (token.kind, &*token.text) {
                (Kind::Number | Kind::Character, _) => ("0", at + 1),
                (Kind::Punctuator, "(") => {
                    let end = closing(tokens, at)? + 1;
                    let is_cast = || is_cast(&tokens[at + 1..end - 1], tokens.get(end));
                    match follows_value {
                        true => ("()", end),
                        false if is_cast() => ("(int)", end),
                        false => ("(0)", end),
                    }
                }
                (Kind::Punctuator, "[") => ("[0]", closing(tokens, at)? + 1),
                (Kind::Punctuator, "{") => ("0", closing(tokens, at)? + 1),
                (Kind::Punctuator, "->") => (".", at + 1),
                (Kind::Punctuator, "==" | "!=" | "<" | ">" | "<=" | ">=" | "<<" | ">>") => {
                    ("|", at + 1)
                }
                (Kind::Punctuator, "||" | "&&" | "/" | "%" | "^") => ("|", at + 1),
                (Kind::Punctuator, operator) => (operator, at + 1),
                (_, "sizeof") => ("!", at + 1),
                _ => {
                    let run = atoms(&tokens[at..range.end]);
                    let (count, length) = run.fold((0, 0), |sum, it| (sum.0 + 1, sum.1 + it.len()));
                    match token.kind == Kind::String || count > 1 {
                        true => ("\"\"", at + length),
                        false => ("n", at + 1),
                    }
                }
            };
            self.push(word, at..end);
            follows_value = matches!(word, "n" | "0" | "\"\"" | "()" | "(0)" | "[0]")
                || follows_value && matches!(word, "++" | "--");
            at = end;
        }
        Some(())
    }

    /// Adds what comes before the next `=` or `,`, and gives the index of that.
    fn add_declarator(&mut self, tokens: &[Token], mut at: usize) -> Option<usize> {
        let (mut is_named, mut depth) = (false, 0);
        while let Some(token) = tokens.get(at) {
            let end = match &*token.text {
                "=" | "," if depth == 0 => break,
                // The width of a bit field.
                ":" => at + 2,
                "(" | "[" if is_named => {
                    let end = closing(tokens, at)? + 1;
                    self.push(if token.is("(") { "()" } else { "[]" }, at..end);
                    end
                }
                // Attributes.
                _ if is_word(token) && is_named => at + atoms(&tokens[at..]).next()?.len(),
                _ if is_word(token) => {
                    let run = tokens[at..]
                        .iter()
                        .take_while(|token| is_word(token))
                        .count();
                    match declared_name(&tokens[at..], run) {
                        Some(index) => {
                            is_named = true;
                            self.push("n", at + index..at + index + 1);
                            at + index + 1
                        }
                        None => at + run,
                    }
                }
                other => {
                    depth += token.nesting();
                    self.push(other, at..at + 1);
                    at + 1
                }
            };
            at = end.min(tokens.len());
        }
        is_named.then_some(at)
    }
}

fn is_word(token: &Token) -> bool {
    matches!(token.kind, Kind::Name | Kind::Parameter)
}

fn is_type_word(token: &Token) -> bool {
    token.is_name() && (TYPE_WORDS.contains(&&*token.text) || QUALIFIERS.contains(&&*token.text))
}

/// Which of the first `run` tokens, all names, is the one that is declared. The others are
/// qualifiers and attributes, as in `const __user path UNUSED`.
fn declared_name(tokens: &[Token], run: usize) -> Option<usize> {
    if tokens.get(run).is_some_and(|next| next.is("*")) {
        return None;
    }
    let looks_like_attribute =
        |name: &str| name.starts_with("__") || !name.contains(|c: char| c.is_lowercase());
    let mut names = (0..run).filter(|&index| !is_type_word(&tokens[index]));
    let plain = names
        .clone()
        .rfind(|&index| !looks_like_attribute(&tokens[index].text));
    plain.or_else(|| names.next())
}

/// How many tokens of a declaration come before its first declarator.
fn type_length(tokens: &[Token]) -> Option<usize> {
    // The start of each name, with its arguments or the body of its struct.
    let (mut starts, mut at) = (SmallVec::<[usize; 8]>::new(), 0);
    let is_pointer_in_brackets = |at: usize| {
        let close = closing(tokens, at).unwrap_or(at);
        tokens[at + 1..close.max(at + 1)]
            .first()
            .is_some_and(|it| it.is("*"))
            && tokens
                .get(close + 1)
                .is_some_and(|next| next.is("(") || next.is("["))
    };
    while let Some(token) = tokens.get(at) {
        match &*token.text {
            _ if is_word(token) => starts.push(at),
            "(" if !starts.is_empty() && is_pointer_in_brackets(at) => return Some(at),
            "(" | "{" if !starts.is_empty() && !tokens[at - 1].is(")") => at = closing(tokens, at)?,
            "*" if !starts.is_empty() => return Some(at),
            _ if token.kind == Kind::String => return None,
            _ => break,
        }
        at += 1;
    }
    let is_tag = |start: usize| {
        ["struct", "union", "enum"]
            .iter()
            .any(|it| tokens[start - 1].is(it))
    };
    let candidates = starts.iter().skip(1).copied();
    let mut names = candidates.filter(|&start| !is_type_word(&tokens[start]) && !is_tag(start));
    let is_plain = |&start: &usize| {
        declared_name(&tokens[start..=start], 1).is_some()
            && tokens[start].text.contains(|c: char| c.is_lowercase())
            && !tokens[start].text.starts_with("__")
    };
    names.clone().rfind(is_plain).or_else(|| names.next_back())
}

/// Whether what is between parentheses is a type, given the token after them.
fn is_cast(inside: &[Token], next: Option<&Token>) -> bool {
    let (Some(last), Some(next)) = (inside.last(), next) else {
        return false;
    };
    let starts_value =
        next.kind != Kind::Punctuator || ["(", "{", "!", "~"].iter().any(|it| next.is(it));
    is_word(&inside[0])
        && (is_type_word(&inside[0]) || last.is("*") || starts_value && inside.iter().all(is_word))
}
