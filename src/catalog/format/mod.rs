//! The markups that a catalog may be written in.
//!
//! To add one, implement [`Format`] in a file of its own and name it in [`FORMATS`].

mod blocks;
mod draft;
mod holders;
mod man;
mod markdown;
mod mdoc;
mod phrase;
mod pod;
mod roff;
mod seam;
#[cfg(test)]
mod tests;
mod texinfo;
mod text;

pub(crate) use blocks::{Fault, Harm};
pub(crate) use draft::{Draft, Markup};
pub(crate) use pod::Pod;
pub(crate) use seam::Format;
pub(crate) use text::{Text, by_pattern};

/// Of those that know a file by its content, the first is taken.
pub(crate) static FORMATS: [&dyn Format; 5] = [
    &Pod,
    &mdoc::Mdoc,
    &man::Man,
    &texinfo::Texinfo,
    &markdown::Markdown,
];

/// The format that the name of a file shows. That of a template, such as `tea.md.in`, does too.
pub(crate) fn by_name(name: &str) -> Option<&'static dyn Format> {
    let (_, extension) = name.trim_end_matches(".in").rsplit_once('.')?;
    let extension = extension.to_ascii_lowercase();
    let has_it = |format: &&dyn Format| format.extensions().contains(&&*extension);
    FORMATS.into_iter().find(has_it)
}

/// The format that some line of a file shows.
pub(crate) fn by_content(text: &str) -> Option<&'static dyn Format> {
    let knows_it = |format: &&dyn Format| text.lines().any(|line| format.is_sign(line));
    FORMATS.into_iter().find(knows_it)
}
