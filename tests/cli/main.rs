//! Tests of the real binary, one module to a topic.

mod catalogs;
mod config;
mod distribution;
mod explain;
mod fix;
mod html;
mod init;
mod page;
mod pod_check;
mod pod_input;
mod pod_perl_tree;
mod reporting;
mod support;
