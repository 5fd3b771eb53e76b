//! The kinds of write that a subject can get.

use std::sync::Arc;

use crate::c::{Location, Token};

type Tokens<'a> = Arc<[Token<'a>]>;

#[derive(Clone, Debug)]
pub(in crate::scan::c) enum Change<'a> {
    /// It is declared with no value.
    Declared,
    Assigned(Tokens<'a>),
    /// One of its elements or characters is assigned to.
    Element {
        is_first: bool,
        value: Tokens<'a>,
    },
    /// It is the target of this call of a builder.
    Built {
        call: Tokens<'a>,
        appends: bool,
    },
    /// It is an argument of this call, which may write to it.
    Passed {
        call: Tokens<'a>,
        index: usize,
        is_address: bool,
    },
    /// It is stepped or added to, as a pointer is.
    Moved,
    /// Another pointer gets its content, which is this variable if it is one.
    Aliased(Option<Token<'a>>),
    /// It may change from now on, in ways that are not followed: its address is kept, say.
    AddressKept,
    /// Code runs that may write to it without naming it.
    Elsewhere,
    Unparsed,
}

#[derive(Clone, Debug)]
pub(in crate::scan::c) struct Write<'a> {
    pub change: Change<'a>,
    /// Where it is written, for a report.
    pub location: Location,
    /// The last token of the statement that belongs to it.
    pub last: Location,
    /// Whether the statement cannot run without it.
    pub is_certain: bool,
}

impl<'a> Write<'a> {
    /// One that may be anywhere in the code at `location`, or not happen at all.
    pub(super) fn uncertain(change: Change<'a>, location: Location) -> Self {
        Self {
            change,
            location,
            last: location,
            is_certain: false,
        }
    }
}

impl Change<'_> {
    /// Whether it holds from then on, whatever is written later.
    pub fn lasts(&self) -> bool {
        matches!(self, Self::Aliased(_) | Self::AddressKept)
    }

    /// Whether the text that it leaves has the one before it at its start.
    pub fn extends(&self) -> bool {
        matches!(self, Self::Built { appends: true, .. })
    }
}

/// Whether a character ends a text, or its line.
pub(in crate::scan::c) fn is_terminator(tokens: &[Token]) -> bool {
    let terminators = ["0", "NULL", "nullptr", "'\\0'", "NUL", "'\\n'"];
    matches!(tokens, [only] if terminators.iter().any(|it| only.is(it)))
}
