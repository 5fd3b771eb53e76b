//! Tests of the real binary, one module to a topic.

mod cases;
mod catalogs;
mod check;
mod config;
mod dialects;
mod distribution;
mod explain;
mod files;
mod fix;
mod forms;
mod github;
mod html;
mod init;
mod library;
mod manuals;
mod page;
mod perl;
mod perl_distribution;
mod pod_check;
mod pod_input;
mod pod_perl_tree;
mod released;
mod reporting;
mod rules;
mod side_by_side;
mod support;
