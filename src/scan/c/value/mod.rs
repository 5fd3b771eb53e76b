//! Following an expression to the texts that it can be.
//!
//! One [`Evaluator`] does it all, with a file for each kind of thing that a trail can lead through.

mod builder;
mod callers;
mod evaluator;
mod expression;
mod function;
mod global;
mod literal;
mod member;
mod search;
mod table;
mod variable;

pub(super) use evaluator::{Aim, Ask, Evaluator, Holes, Memory, Selector};
pub(super) use expression::is_null;
