//! Tests of the real binary, one module to a topic.

mod html;
mod pod_check;
mod pod_input;
mod pod_perl_tree;
mod support;
