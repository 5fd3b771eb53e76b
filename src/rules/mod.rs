//! The rules, one to a file, and the findings that they report.

mod category_mismatch;
mod check;
mod dangling_annotation;
mod deprecation_version;
mod duplicate_entry;
mod dynamic_message;
mod entry_order;
mod finding;
pub(crate) mod inexact_entry;
mod levels;
mod list;
mod malformed_catalog;
mod manual;
mod missing_severity;
mod placeholder_entry;
mod severity_mismatch;
mod sites;
pub(crate) mod stale_exception;
mod swallowed_call;
pub(crate) mod tags;
pub(crate) mod undocumented_message;
mod unknown_category;
mod unreadable_source;
pub(crate) mod unused_entry;

pub(crate) use check::Check;
pub(crate) use finding::{Excuse, Finding, Label, Rule, Severity};
pub(crate) use levels::Levels;
pub(crate) use list::rules as of_check;
