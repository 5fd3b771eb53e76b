//! The places where a function is given a second name that only the linker knows of.

use super::file::File;
use super::outline::DirectiveKind;
use crate::source::Span;

/// What takes the name as a string, with or without underscores around it.
const ATTRIBUTES: [&str; 3] = ["alias", "weakref", "asm"];

impl File {
    /// The names in `alias("name")`, `asm("name")` and `#pragma weak other = name`.
    pub fn linked_names(&self) -> impl Iterator<Item = Span> {
        let text = self.text();
        let is_linked = |string: &&Span| {
            let before = text[..string.start()].trim_ascii_end().strip_suffix('(');
            let attribute = before.map(|it| it.trim_end_matches([' ', '_']));
            attribute.is_some_and(|it| ATTRIBUTES.iter().any(|name| it.ends_with(name)))
                && string.range().len() > 2
                && text[string.range()].ends_with('"')
        };
        let quoted = self.outline.literals.iter().filter(is_linked);
        let others = self
            .outline
            .directives
            .iter()
            .filter(|it| it.kind == DirectiveKind::Other);
        let weak = others.filter_map(|directive| {
            let mut words = self.tokens_in(directive.operand as usize..directive.span.end());
            words.next().filter(|it| it.is("weak"))?;
            Some(words.nth(2)?.location.span)
        });
        let names = quoted
            .map(|it| Span::new(it.start() + 1, it.end() - 1))
            .chain(weak);
        names.filter(|name| !self.is_dead(name.start()))
    }

    /// Whether the name at `offset` is the first argument of a macro such as `weak_alias`.
    pub fn is_given_to_alias(&self, offset: usize) -> bool {
        let before = self.text()[..self.token_end_before(offset)].strip_suffix('(');
        let callee = before.map(|it| self.name_before(self.token_end_before(it.len())));
        self.is_at_top(offset)
            && callee.is_some_and(|it| self.text()[it.range()].to_lowercase().contains("alias"))
    }
}
