//! Telling which language a file is in.

use super::{typemap, xs};

const C_EXTENSIONS: [&str; 8] = ["c", "h", "cc", "cpp", "cxx", "hh", "hpp", "hxx"];

/// The language around the C.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    C,
    /// A yacc grammar.
    Yacc,
    /// A lex or flex scanner.
    Lex,
    /// XS, which has POD, and functions with no braces.
    Xs,
    /// The typemap of an XS module, whose C is written as a Perl string.
    Typemap,
}

impl Dialect {
    /// A part of an XS file or a typemap may have any name, so there the text decides.
    pub fn of(file_name: &str, text: &str) -> Self {
        match file_name.rsplit(['.', '/']).next().unwrap_or_default() {
            extension if C_EXTENSIONS.contains(&extension) => Self::C,
            "y" | "yy" => Self::Yacc,
            "l" | "ll" | "lex" => Self::Lex,
            "xs" | "xsh" => Self::Xs,
            "typemap" => Self::Typemap,
            _ if xs::xs_section_start(text).is_some() => Self::Xs,
            _ if typemap::has_section_of_code(text) => Self::Typemap,
            _ => Self::C,
        }
    }
}
