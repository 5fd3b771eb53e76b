//! The languages that a project is read in, and what holds for Perl code alone.

use std::fs::File;
use std::io::Read;
use std::sync::LazyLock;

use serde::Deserialize;

use super::builder::Builder;
use super::config::Config;
use super::function::Function;
use super::values::{Glob, Language};
use crate::source::Source;

/// The most of a file that is read to see its `#!` line.
const LONGEST_FIRST_LINE: u64 = 256;

static PROFILE: LazyLock<PerlSettings> = LazyLock::new(|| {
    toml::from_str(include_str!("perl-code.toml")).expect("the embedded profile is valid")
});

/// The keys of a configuration that bear on Perl code.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PerlSettings {
    pub function: Vec<Function>,
    /// How many of those, from the first, are the user's.
    #[serde(skip)]
    pub own_functions: usize,
    pub transparent: Vec<String>,
    /// Those that return their text.
    #[serde(default)]
    pub builder: Vec<Builder>,
    exclude: Vec<Glob>,
}

impl PerlSettings {
    /// The user's own on top of the built-in ones.
    pub fn of(config: &Config) -> Self {
        let own = config.function[..config.own_functions].iter();
        let own = own.filter(|function| function.is_for(Language::Perl));
        let builders = config
            .builder
            .iter()
            .filter(|it| it.target_argument.is_none());
        Self {
            own_functions: own.clone().count(),
            function: own.chain(&PROFILE.function).cloned().collect(),
            transparent: [&config.transparent[..], &PROFILE.transparent].concat(),
            builder: builders.cloned().collect(),
            exclude: PROFILE.exclude.clone(),
        }
    }
}

/// The Perl files that are left out unless the user's `exclude` brings them back.
pub(super) fn excluded_perl_files() -> &'static [Glob] {
    &PROFILE.exclude
}

/// Whether a file is a module, a library or a script of Perl.
pub(super) fn holds_perl(path: &std::path::Path) -> bool {
    if path
        .extension()
        .is_some_and(|end| end == "pm" || end == "pl")
    {
        return true;
    }
    // Opening a pipe would wait for a writer.
    let mut head = Vec::new();
    let read = |file: File| file.take(LONGEST_FIRST_LINE).read_to_end(&mut head);
    path.is_file() && File::open(path).and_then(read).is_ok() && starts_perl(&head)
}

fn starts_perl(head: &[u8]) -> bool {
    let head = Source::decode("", head.to_vec());
    let line = head.text().lines().next();
    let command = line
        .and_then(|line| line.strip_prefix("#!"))
        .unwrap_or_default();
    let mut programs = command
        .split_whitespace()
        .filter_map(|word| word.rsplit(['/', '\\']).next());
    programs.any(|program| program.starts_with("perl") && !program.starts_with("perl6"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_script_is_known_by_its_interpreter() {
        for line in [
            "#!perl",
            "#! /usr/bin/env perl -w\r\n",
            "\u{feff}#!/opt/bin/perl5.40.0\n",
        ] {
            assert!(starts_perl(line.as_bytes()), "{line}");
        }
        for line in [
            "#!/bin/sh\nperl x",
            "# perl",
            "#!/home/perl/bin/python",
            "#!/usr/bin/perl6",
        ] {
            assert!(!starts_perl(line.as_bytes()), "{line}");
        }
    }
}
