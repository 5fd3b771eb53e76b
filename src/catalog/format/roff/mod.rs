//! What man and mdoc have in common: the lines, the escapes and the special characters of roff.

mod characters;
mod escapes;
mod lines;

pub(super) use escapes::{Setter, escape, text_line};
pub(super) use lines::{Line, Lines, Word};
