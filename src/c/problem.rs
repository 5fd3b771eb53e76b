//! What keeps a piece of C from being read, and the limits that keep reading quick.

use crate::source::Span;

/// Brackets open at once in one call.
pub(super) const MAX_NESTING: usize = 256;
/// Tokens in the arguments of one call, over all its `#if` branches.
pub(super) const MAX_CALL_TOKENS: usize = 100_000;

/// A fault and where it starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Problem {
    pub span: Span,
    pub fault: Fault,
}

/// Why a piece of C cannot be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, thiserror::Error)]
pub(crate) enum Fault {
    #[error("this comment is never closed")]
    UnclosedComment,
    #[error("this string is never closed")]
    UnclosedString,
    #[error("this call is never closed")]
    UnclosedCall,
    #[error("this #if is never closed")]
    UnclosedConditional,
    #[error("this POD has no =cut")]
    UnclosedPod,
    #[error("this call nests brackets more than {MAX_NESTING} deep")]
    TooDeep,
    #[error("this call has more than {MAX_CALL_TOKENS} tokens")]
    TooLong,
    #[error(
        "this message goes through more than {} macros, variables or wrappers",
        Self::MAX_STEPS
    )]
    TooIndirect,
    #[error("the macros in this message expand to more than {} KiB", Self::MAX_EXPANSION >> 10)]
    TooLarge,
    #[error("this message has more than {} variants", Self::MAX_VARIANTS)]
    TooManyVariants,
    #[error("this message goes through more than {} expressions", Self::MAX_WORK)]
    TooMuchWork,
}

impl Fault {
    /// Macros, variables or wrappers between a call and its text.
    pub const MAX_STEPS: usize = 128;
    /// Expressions that are read for one call.
    pub const MAX_WORK: usize = 20_000;
    /// Bytes of tokens that macros and variables may add to one call.
    pub const MAX_EXPANSION: usize = 256 << 10;
    /// Messages of one call, and ways to read one message.
    pub const MAX_VARIANTS: usize = 512;
}
