//! Tests of the real binary, one module to a topic.

mod html;
mod support;
