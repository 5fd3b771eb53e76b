//! The inside of a function or a macro, read only when a message in it is not at hand.
//!
//! 1. [`marks`], [`conditionals`] and [`clauses`] normalise its tokens into a [`Body`].
//!    Its [`index`] says how each clause may [`touch`] each name, with the [`gist`] of every macro.
//! 2. [`slicer`] takes the steps that concern the [`uses`] of one name, out of macros too.
//! 3. [`skeleton`] blanks the rest, and [`graph`] links what is left in the order in which it can run.

mod clauses;
mod conditionals;
mod gist;
mod graph;
mod index;
mod marks;
mod normal;
mod skeleton;
mod slicer;
mod touch;
mod unfold;
mod uses;

pub(crate) use clauses::statements;
pub(crate) use gist::KnownCallees;
pub(crate) use graph::{Action, Graph};
pub(crate) use marks::Role;
pub(crate) use normal::{Bodies, Body, Owner};
pub(crate) use skeleton::Interest;
pub(crate) use slicer::Slicer;
pub(crate) use touch::Touch;
pub(crate) use uses::{Step, Uses};
