//! The macros that call a function whose name they make with `##`.

use super::file::File;
use super::location::Location;
use super::macros::Macro;
use super::token::{Token, closing};
use crate::source::Span;

/// One such call, as `Perl_ ## kind(text)` is.
pub(crate) struct PastedCall {
    pub macro_name: String,
    /// That of the name in the `#define`.
    pub definition: Location,
    pub span: Span,
    /// What every name that it makes starts and ends with.
    start: String,
    end: String,
}

impl PastedCall {
    pub fn may_call(&self, name: &str) -> bool {
        let rest = name.strip_prefix(&self.start);
        rest.is_some_and(|rest| rest.ends_with(&self.end))
    }
}

impl File {
    pub(super) fn pasted_calls(&self) -> Vec<PastedCall> {
        let (mut calls, mut read_to) = (Vec::new(), 0);
        for at in memchr::memmem::find_iter(self.text().as_bytes(), "##") {
            if at >= read_to
                && let (Some(body), Some(definition)) = (self.macro_body_at(at), self.macro_at(at))
            {
                read_to = body.end();
                add_calls(&definition, &mut calls);
            }
        }
        calls
    }
}

fn add_calls(definition: &Macro, calls: &mut Vec<PastedCall>) {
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
        if last > first
            && body[first].is_name()
            && body.get(last + 1).is_some_and(|next| next.is("("))
            && let Some(close) = closing(&body, last + 1)
        {
            calls.push(PastedCall {
                macro_name: definition.name.text.to_string(),
                definition: definition.name.location,
                span: body[first].location.span.to(body[close].location.span),
                start: fixed(&body[first]),
                end: fixed(&body[last]),
            });
        }
        first = last + 1;
    }
}
