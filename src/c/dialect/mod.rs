//! The languages that hold C among text of their own.
//!
//! Each is rewritten as C of the same length, in which all that was C stays where it was. So the
//! outline and the lexer need not know these languages, and their offsets are those of the file.

mod interpolation;
mod lex;
mod lines;
mod name;
#[cfg(test)]
mod tests;
mod typemap;
mod xs;

pub(crate) use name::Dialect;
pub(crate) use xs::{Included, xs_includes};
pub(super) use xs::{is_module_line, pod_end, xs_section_start};

impl Dialect {
    /// `text` rewritten as C, unless it can be read as it is.
    pub(super) fn rewrite(self, text: &str) -> Option<String> {
        let rewrite = match self {
            Self::C | Self::Yacc => return None,
            Self::Lex => lex::rewrite,
            Self::Xs => xs::rewrite,
            Self::Typemap => typemap::rewrite_file,
        };
        let mut code = text.as_bytes().to_vec();
        rewrite(text, &mut code);
        // Characters are only ever kept or replaced whole.
        String::from_utf8(code).ok()
    }
}
