//! Which writes of a name can be live at each of its uses in one function.
//!
//! [`writes`] says what each statement does to the name, [`knowledge`] what each branch knows,
//! and [`reach`] carries both through the graph of the function. [`build`] puts them together.

mod build;
mod change;
mod conditions;
mod flows;
mod history;
mod knowledge;
mod reach;
mod stops;
mod subject;
mod writes;

pub(super) use change::{Change, is_terminator};
pub(super) use conditions::{call_key, fact_of_argument};
pub(super) use flows::Flows;
pub(super) use history::{Flow, Home};
pub(super) use reach::{Reaching, Source, State};
pub(super) use subject::{Subject, path_ending};
