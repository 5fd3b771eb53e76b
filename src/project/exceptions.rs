//! The reader of the exception list at the end of `t/porting/diag.t`.

use std::sync::Arc;

use super::Project;
use crate::message::Message;
use crate::source::{Place, Source, Span};

/// A message that is allowed to break a rule.
#[derive(Debug)]
pub(crate) struct Exception {
    pub message: Message,
    pub kind: ExceptionKind,
    pub place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ExceptionKind {
    /// Under `__DATA__`: it needs no entry.
    Entry,
    /// Under `__CATEGORIES__`: it needs an entry, but the tag may differ.
    Tag,
}

impl Project {
    pub fn exceptions(&self) -> miette::Result<Vec<Exception>> {
        match &self.config.exceptions {
            Some(name) => Ok(parse(&Arc::new(self.read(name)?))),
            None => Ok(Vec::new()),
        }
    }
}

fn parse(source: &Arc<Source>) -> Vec<Exception> {
    let (mut exceptions, mut section, mut start) = (Vec::new(), None, 0);
    for line in source.text().split_inclusive('\n') {
        let text = line.trim_end();
        let is_comment = text == "#" || text.starts_with("# ");
        match (text, section) {
            ("__DATA__", _) => section = Some(ExceptionKind::Entry),
            ("__CATEGORIES__", Some(_)) => section = Some(ExceptionKind::Tag),
            (_, Some(kind)) if !text.is_empty() && !is_comment => exceptions.push(Exception {
                message: Message::new(text),
                kind,
                place: Place::new(source, Span::new(start, start + text.len())),
            }),
            _ => {}
        }
        start += line.len();
    }
    exceptions
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_marker_starts_a_kind() {
        let text = "/^__DATA__/;\n__DATA__\nCold\n\n# Why\n__CATEGORIES__\nHot %s\n";
        let exceptions = parse(&Arc::new(Source::new("diag.t", text)));
        let found: Vec<_> = exceptions
            .iter()
            .map(|e| (e.message.text(), e.kind, e.place.line()))
            .collect();
        assert_eq!(
            found,
            [
                ("Cold", ExceptionKind::Entry, 3),
                ("Hot %s", ExceptionKind::Tag, 7)
            ]
        );
    }
}
