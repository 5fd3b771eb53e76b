//! The macros that make the name of a function with `##`.

use super::file::File;
use super::location::Location;
use super::macros::Macro;
use super::token::{Token, closing};
use crate::source::Span;

/// A name that a macro pastes together and calls, as in `Perl_ ## kind(text)`, or comes to.
pub(crate) struct PastedName {
    pub macro_name: String,
    /// That of the name in the `#define`.
    pub definition: Location,
    /// With its arguments, if it has any.
    pub span: Span,
    /// What is pasted, with nothing for a parameter.
    parts: Vec<String>,
}

impl PastedName {
    pub fn may_be(&self, name: &str) -> bool {
        let [first, middle @ .., last] = &self.parts[..] else {
            return false;
        };
        let inner = name
            .strip_prefix(first)
            .and_then(|it| it.strip_suffix(last));
        let after = |rest: &'_ str, part: &String| Some(rest.find(part)? + part.len());
        inner
            .and_then(|inner| {
                middle
                    .iter()
                    .try_fold(inner, |rest, part| Some(&rest[after(rest, part)?..]))
            })
            .is_some()
    }
}

impl File {
    pub(super) fn pasted_names(&self) -> Vec<PastedName> {
        let (mut names, mut read_to) = (Vec::new(), 0);
        for at in memchr::memmem::find_iter(self.text().as_bytes(), "##") {
            if at >= read_to
                && let (Some(body), Some(definition)) = (self.macro_body_at(at), self.macro_at(at))
            {
                read_to = body.end();
                add_names(&definition, &mut names);
            }
        }
        names
    }
}

fn add_names(definition: &Macro, names: &mut Vec<PastedName>) {
    let body: Vec<_> = definition.body().collect();
    let fixed = |token: &Token| match definition.parameter(token) {
        Some(_) => String::new(),
        None => token.text.to_string(),
    };
    let mut first = 0;
    while first < body.len() {
        let mut last = first;
        while body.get(last + 1).is_some_and(|next| next.is("##")) && last + 2 < body.len() {
            last += 2;
        }
        let is_whole = || {
            body[..first].iter().all(|it| it.is("("))
                && body[last + 1..].iter().all(|it| it.is(")"))
        };
        let end = match body.get(last + 1) {
            _ if last == first || !body[first].is_name() => None,
            Some(next) if next.is("(") => closing(&body, last + 1),
            _ => is_whole().then_some(last),
        };
        names.extend(end.map(|end| PastedName {
            macro_name: definition.name.text.to_string(),
            definition: definition.name.location,
            span: body[first].location.span.to(body[end].location.span),
            parts: body[first..=last].iter().step_by(2).map(fixed).collect(),
        }));
        first = last + 1;
    }
}
