//! Texts with holes, the form in which a catalog lists them, and how two of them compare.
//!
//! A front end answers with a [`Value`]: a set of [`Text`]s, each a [`Template`] with its trail.
//! A template has a catalog form, its [`Message`], and may have [`Reading`]s.

mod conversion;
mod facts;
mod form;
mod pattern;
mod reading;
mod template;
mod text;
mod value;

pub(crate) use facts::{Fact, Facts};
pub(crate) use form::Message;
pub(crate) use pattern::{Ellipsis, Fit, Pattern};
pub(crate) use reading::Reading;
pub(crate) use template::{Parameter, Template};
pub(crate) use text::{Annotation, Cause, Gap, MOST_TEXTS, Making, Text};
pub(crate) use value::{FormatArguments, Need, Value};
