//! C as it is written, before any compiler has seen it. Nothing here knows of messages.
//!
//! No file is tokenised whole. One quick pass makes its [outline], which says where comments,
//! directives and functions are, and another its [digest] of names. Only the calls that are asked
//! for are then lexed, and only the macros, declarations and [bodies](body) that those use.

mod body;
mod branches;
mod call;
mod characters;
mod concordance;
mod declaration;
mod definitions;
mod dialect;
mod digest;
mod expand;
mod file;
mod includes;
mod lexer;
mod library;
mod linker;
mod literal;
mod location;
mod macros;
mod memo;
mod names;
mod outline;
mod pasting;
mod problem;
mod program;
mod structure;
mod symbols;
mod syntax;
mod token;
mod types;
mod variadic;

pub(crate) use body::{
    Action, Bodies, Body, Graph, Interest, KnownCallees, Owner, Role, Slicer, Step, Touch, Uses,
    statements,
};
pub(crate) use call::{Call, Mention, declares_parameters};
pub(crate) use characters::unsplice;
pub(crate) use declaration::Declarator;
pub(crate) use dialect::{Dialect, Included, xs_includes};
pub(crate) use digest::Depth;
pub(crate) use expand::Expansion;
pub(crate) use file::File;
pub(crate) use library::{Library, Room, Shelf};
pub(crate) use literal::decode_string;
pub(crate) use location::{FileId, Location};
pub(crate) use macros::Macro;
pub(crate) use memo::Memo;
pub(crate) use names::Names;
pub(crate) use problem::{Fault, Problem};
pub(crate) use program::Program;
pub(crate) use structure::Structure;
pub(crate) use symbols::{Definition, Symbols};
pub(crate) use syntax::{Form, Node, Syntax, prepare_syntax, without_ends};
pub(crate) use token::{Arguments, Kind, Token, atoms, closing, split_arguments};
