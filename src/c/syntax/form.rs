//! The kinds of node that `queries/c.scm` tells apart.

/// Each variant has the name of its capture, and says what its children are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Form {
    Name,
    /// Strings side by side, with the macros among them.
    Text,
    /// A number or a character.
    Constant,
    /// Braces, with what is [inside](super::Node::inside) yet to be parsed.
    List,
    /// Parentheses, likewise.
    Group,
    /// The value.
    Cast,
    /// The condition and the two values. GNU C's `a ?: b` has one child less.
    Choice,
    /// The two sides of a comma.
    Sequence,
    /// The array. The index is inside.
    Index,
    /// The struct, or the pointer to it. The member is the last token.
    Member,
    /// What follows `*` or `&`.
    Pointer,
    Binary,
    Unary,
    /// The target and the value.
    Assignment,
    /// What `++` or `--` changes.
    Update,
    /// The callee. The arguments are inside.
    Call,

    /// Its declarators.
    Declaration,
    /// A declarator and its value.
    Initialized,
    /// The inner declarator.
    PointerTo,
    ArrayOf,
    FunctionOf,
}
