//! Finding the calls of some names, and reading their arguments.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::branches::{Variants, read_arguments};
use super::characters::{self, unsplice};
use super::outline::CalleeFilter;
use super::{Fault, File, Kind, Token, split_arguments};
use crate::source::Span;

/// The words that can start a parameter's declaration but no expression.
const TYPE_WORDS: [&str; 14] = [
    "char", "const", "double", "enum", "float", "int", "long", "register", "short", "signed",
    "struct", "unsigned", "void", "volatile",
];
/// The words that can precede a call. After any other, a name is being declared.
pub(super) const STATEMENT_WORDS: [&str; 6] = ["case", "do", "else", "goto", "return", "sizeof"];

/// The names whose calls are wanted. One that ends in `*` stands for all that start so.
pub(crate) struct Names {
    exact: FxHashSet<String>,
    /// The fewest words that a file must be searched for, to find the names that end in `*`.
    prefixes: Vec<String>,
    filter: CalleeFilter,
}

/// A call of a function or of a macro: before expansion the two look the same.
#[derive(Debug)]
pub(crate) struct Call<'a> {
    pub name: Token<'a>,
    /// From the name to the closing parenthesis.
    pub span: Span,
    /// The tokens between the parentheses, once for each way through the `#if`s among them.
    pub arguments: Result<Variants<'a>, Fault>,
    /// Whether this is the end of `#define alias name`, to which the alias's callers will add
    /// the arguments.
    pub is_alias: bool,
}

impl Names {
    pub fn new<'n>(names: impl IntoIterator<Item = &'n str>) -> Self {
        let (mut exact, mut prefixes) = (FxHashSet::default(), Vec::new());
        for name in names {
            match name.strip_suffix('*') {
                Some(prefix) => prefixes.push(prefix.to_owned()),
                None => exact.extend([name.to_owned()]),
            }
        }
        prefixes.sort_unstable();
        prefixes.dedup_by(|longer, shorter| longer.starts_with(&*shorter));
        let filter = CalleeFilter::new(exact.iter().map(String::as_str));
        Self {
            exact,
            prefixes,
            filter,
        }
    }
}

impl File {
    /// The calls of `names`, from the top. Declarations and members of those names are left out.
    pub fn calls<'a>(&'a self, names: &Names) -> impl Iterator<Item = Call<'a>> + use<'a> {
        self.callees(names)
            .into_iter()
            .filter_map(|name| self.call_at(name))
    }

    /// Where one of `names` stands before a parenthesis, or might.
    pub fn callees(&self, names: &Names) -> Vec<Span> {
        let ends = self
            .outline
            .callee_ends(self.text().as_bytes(), &names.filter);
        let mut found: Vec<Span> = ends.into_iter().map(|end| self.name_before(end)).collect();
        found.retain(|&name| names.exact.contains(&*unsplice(self.source.slice(name))));
        for prefix in &names.prefixes {
            let name_at = |start: usize| {
                Some(self.name_before(characters::name_at(self.text(), start).1))
                    .filter(|name| name.start() == start)
            };
            found.extend(
                memchr::memmem::find_iter(self.text().as_bytes(), prefix).filter_map(name_at),
            );
        }
        found.retain(|name| self.outline.text_at(name.start()).is_none());
        found.sort();
        found.dedup();
        found
    }

    /// The call whose name is one of the [callees](Self::callees), if it is a call.
    pub fn call_at(&self, span: Span) -> Option<Call<'_>> {
        let macro_body = self.macro_body_at(span.start());
        let is_in_directive = self.outline.directive_at(span.start()).is_some();
        let before = &self.text()[..self.token_end_before(span.start())];
        let is_member = before.ends_with("->") || before.ends_with('.') && !before.ends_with("..");
        if is_in_directive && macro_body.is_none() || is_member && self.is_code_before(span.start())
        {
            return None;
        }
        let mut lexer = self.lexer_from(span.start());
        let name = lexer.next()?;
        let mut next = lexer.next();
        if next.as_ref().is_some_and(|token| token.is(")")) && self.is_parenthesized(before) {
            next = lexer.next().filter(|token| token.is("("));
            next.as_ref()?;
        }
        let Some(open) = next else {
            return macro_body.map(|_| Call::alias(name));
        };
        if !open.is("(") {
            return None;
        }
        let (arguments, end) = match read_arguments(self, lexer) {
            Ok((variants, end)) => (Ok(variants), end),
            Err(fault) => (Err(fault), open.location.span.end()),
        };
        let call = Call {
            name,
            span: Span::new(span.start(), end),
            arguments,
            is_alias: false,
        };
        (!self.is_declaration(&call)).then_some(call)
    }

    /// Whether the token before `offset` belongs with it, and is not the end of a directive.
    fn is_code_before(&self, offset: usize) -> bool {
        let holder = |offset| {
            self.outline
                .directive_at(offset)
                .map(|directive| directive.span)
        };
        holder(self.token_end_before(offset).saturating_sub(1)) == holder(offset)
    }

    /// Whether `before` ends with the `(` of `(name)`, which C allows around what is called.
    fn is_parenthesized(&self, before: &str) -> bool {
        before.ends_with('(') && !self.follows_type(before.len() - 1)
    }

    /// Whether a word precedes `offset` that cannot precede an expression.
    fn follows_type(&self, offset: usize) -> bool {
        let end = self.token_end_before(offset);
        let word = self.source.slice(self.name_before(end));
        let is_type = !word.is_empty() && !STATEMENT_WORDS.contains(&word);
        (is_type || self.text()[..end].ends_with('*')) && self.is_code_before(offset)
    }

    fn is_declaration(&self, call: &Call) -> bool {
        let Some(tokens) = call.arguments.iter().flatten().next() else {
            return false;
        };
        if tokens.iter().any(|token| token.kind == Kind::String) {
            return false;
        }
        let start = call.span.start();
        let is_top_level = self.outline.directive_at(start).is_none()
            && match self.outline.xs_section {
                Some(section) if section < start => self.text()[..start].ends_with('\n'),
                _ => self.outline.function_at(start).is_none(),
            };
        let is_defined = || {
            self.tokens_from(call.span.end())
                .next()
                .is_some_and(|next| !next.is(";"))
        };
        split_arguments(tokens).into_iter().any(declares_parameter)
            || is_top_level
                && (self.follows_type(start)
                    || self.text()[..start].ends_with('\n') && is_defined())
    }
}

fn declares_parameter(tokens: &[Token]) -> bool {
    let mut words = tokens.iter().take_while(|token| token.is_name());
    tokens.first().is_some_and(|token| token.is("..."))
        || words.any(|word| TYPE_WORDS.contains(&&*word.text))
}

impl<'a> Call<'a> {
    fn alias(name: Token<'a>) -> Self {
        let passed_on = Token::new(
            Kind::Name,
            Cow::Borrowed(super::macros::VARIADIC),
            name.location,
        );
        Self {
            span: name.location.span,
            name,
            arguments: Ok([vec![passed_on]].into()),
            is_alias: true,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn calls(text: &str) -> Vec<String> {
        let file = File::of_text(text);
        let calls = file.calls(&Names::new(["die", "x", "NOTE_*"]));
        calls
            .map(|call| text[call.span.range()].to_owned())
            .collect()
    }

    #[test]
    fn calls_are_found_in_any_layout() {
        let text = "f() { die /* a */\n (1); di\\\ne(2); x(3); (die)(4); NOTE_A(5); }";
        let expected = [
            "die /* a */\n (1)",
            "di\\\ne(2)",
            "x(3)",
            "die)(4)",
            "NOTE_A(5)",
        ];
        assert_eq!(calls(text), expected);
    }

    #[test]
    fn other_uses_of_the_name_are_no_calls() {
        let text = "#define die(a) b\n#if die(1)\n#endif\nf() { a->die(1); a.die(2); indie(3); g(die)(4); }";
        assert_eq!(calls(text), [""; 0]);
    }

    #[test]
    fn declarations_are_no_calls() {
        let text =
            "void die(LPCSTR a);\nf() { void die(const char *, ...); }\ndie(a)\nchar *a;\n{}";
        assert_eq!(calls(text), [""; 0]);
    }

    #[test]
    fn a_directive_before_a_call_is_no_part_of_it() {
        assert_eq!(calls("f() {\n#warning Old.\ndie(a); }"), ["die(a)"]);
    }
}
