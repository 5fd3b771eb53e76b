//! The faults that the parser finds, and recovers from.

use super::Marker;
use crate::source::Span;

/// How deep lists and regions may nest, and formatting codes within one paragraph.
///
/// Anything deeper is a [`ProblemKind::TooDeep`], so a walk over the tree may recurse.
pub const MAX_DEPTH: usize = 200;

/// One fault in a document.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// What is wrong. It displays as a short sentence.
    pub kind: ProblemKind,
    /// The command, code or characters at fault.
    pub span: Span,
}

/// What can be wrong with POD. The message of each says what it means.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant is described by its message")]
pub enum ProblemKind {
    #[error("={0} is not a POD command")]
    UnknownCommand(String),
    #[error("=cut stands outside POD")]
    StrayCut,
    #[error("={0} takes no text")]
    TextAfterCommand(&'static str),
    #[error("the lines straight after =pod are lost")]
    LinesAfterPod,
    #[error("=extend needs a new letter and the standard codes that stand in for it")]
    BadExtend,
    #[error("a line that looks empty holds white space")]
    WhitespaceLine,
    #[error("{0} nest more than {MAX_DEPTH} deep")]
    TooDeep(&'static str),

    #[error("=over has no =back")]
    UnclosedList,
    #[error("=head{0} stands inside a list")]
    HeadingInList(u8),
    #[error("nothing follows =over")]
    OverAtEnd,
    #[error("=over takes a positive number or nothing")]
    BadIndent,
    #[error("=back has no =over")]
    StrayBack,
    #[error("=item stands outside a list")]
    StrayItem,
    #[error("=item stands in a list that does not start with one")]
    ItemInBlock,
    #[error("this list calls for {}", item_form(*.0))]
    WrongMarker(Marker),
    #[error("the list is empty")]
    EmptyList,
    #[error("the item has no text")]
    EmptyItem,

    #[error("={0} names no format")]
    MissingTarget(&'static str),
    #[error("=begin {0} has no =end")]
    UnclosedRegion(String),
    #[error("=end takes only the name of the format")]
    TextAfterEnd,
    #[error("=end {0} has no =begin to close here")]
    StrayEnd(String),
    #[error("=end {found} does not close =begin {open}")]
    MismatchedEnd { found: String, open: String },

    #[error("{0}<> is not a formatting code")]
    UnknownCode(char),
    #[error("{0}< is not closed in its paragraph")]
    UnclosedCode(char),
    #[error("{0}<> is empty")]
    EmptyCode(char),
    #[error("Z<> holds text, which is lost")]
    TextInNullCode,
    #[error("E<{0}> names no character")]
    UnknownEscape(String),
    #[error("E<> holds more than a name or a number")]
    MarkupInEscape,

    #[error("L<> stands inside another L<>")]
    NestedLink,
    #[error("L<> holds only a slash")]
    OnlySlashInLink,
    #[error("L<> has white space at its start or end")]
    PaddedLink,
    #[error("the text of a link holds a bare slash")]
    SlashInLinkText,

    #[error("text outside ASCII comes before any =encoding, and is read as {0}")]
    UndeclaredEncoding(&'static str),
    #[error("the encoding {0} is not supported")]
    UnsupportedEncoding(String),
    #[error("=encoding {0} has no effect")]
    IgnoredEncoding(String),
    #[error("=encoding {found} comes when the encoding is already {current}")]
    ConflictingEncoding { found: String, current: String },
    #[error("=encoding is given twice")]
    RepeatedEncoding,
    #[error("=encoding must stand once, with one name, in a paragraph of its own")]
    BadEncodingCommand,
}

impl ProblemKind {
    /// Whether it breaks the specification. The others are matters of style.
    pub fn is_error(&self) -> bool {
        !matches!(
            self,
            Self::WhitespaceLine | Self::EmptyList | Self::EmptyItem | Self::TextInNullCode
        )
    }
}

fn item_form(marker: Marker) -> String {
    match marker {
        Marker::Bullet => "\"=item *\"".to_owned(),
        Marker::Number(number) => format!("\"=item {number}\""),
        Marker::Text => "text after =item, not a bullet or a number".to_owned(),
    }
}
