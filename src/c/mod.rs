//! C as it is written, before any compiler has seen it. Nothing here knows of Perl's messages.
//!
//! No file is tokenised whole. One quick pass makes its [outline], which says where comments,
//! directives, blocks and possible calls are. Only the calls that are asked for are then lexed,
//! and only the macros and variables that their messages use.

mod branches;
mod call;
mod characters;
mod definitions;
mod dialect;
mod expand;
mod file;
mod flow;
mod lexer;
mod literal;
mod macros;
mod memo;
mod mention;
mod outline;
mod problem;
mod program;
mod syntax;
mod token;
mod variables;
mod variadic;

pub(crate) use call::{Call, Names};
pub(crate) use characters::unsplice;
pub(crate) use dialect::{Dialect, Included, xs_includes};
pub(crate) use expand::Expansion;
pub(crate) use file::{File, FunctionHead};
pub(crate) use literal::decode_string;
pub(crate) use macros::Macro;
pub(crate) use problem::{Fault, Problem};
pub(crate) use program::{FileId, Location, Program};
pub(crate) use syntax::{Operand, operands, prepare_syntax};
pub(crate) use token::{Arguments, Kind, Token, atoms, split_arguments};
pub(crate) use variables::Value;
pub(crate) use variadic::Variadic;
