//! The settings, as `diagcheck.toml` and the built-in profile both write them.

use std::collections::BTreeMap;

use encoding_rs::Encoding;
use miette::{NamedSource, SourceSpan};
use serde::Deserialize;
use toml::Spanned;

use super::builder::{Builder, Table};
use super::pattern::Regex;
use super::values::{Glob, Language, Letter, Level, NamedEncoding, Texts};
use super::{Function, Root};
use crate::source::Source;

const C_PROFILE: &str = include_str!("c.toml");
const PERL_PROFILE: &str = include_str!("perl.toml");

/// Each key is described in docs/configuration.md.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Config {
    profile: Profile,

    pub catalog: Option<Texts>,
    pub catalog_format: Option<Spanned<String>>,
    pub section: Option<Texts>,
    pub entry_pattern: Option<Regex>,
    pub code_pattern: Option<Regex>,
    pub loose_entries: Option<bool>,
    pub exceptions: Option<String>,
    pub category_header: Option<String>,
    pub category_modules: Option<String>,

    languages: Option<Vec<Language>>,
    pub manifest: Option<String>,
    pub extensions: Option<Vec<String>>,
    pub include: Option<Vec<Glob>>,
    pub exclude: Vec<Glob>,
    pub generated: Vec<String>,
    encoding: Option<NamedEncoding>,

    pub function: Vec<Function>,
    /// How many of those, from the first, are not the profile's.
    #[serde(skip)]
    pub(super) own_functions: usize,
    pub prototypes: Option<Prototypes>,
    pub name_prefixes: Vec<String>,
    pub name_suffixes: Vec<String>,
    pub context: Vec<String>,
    pub transparent: Vec<String>,
    pub formatters: Vec<String>,
    pub builder: Vec<Builder>,
    pub readers: Vec<String>,
    pub no_return: Vec<String>,
    pub caught_errors: Vec<String>,
    pub table: Vec<Table>,
    pub initializers: Vec<String>,
    pub format_macros: BTreeMap<String, String>,
    annotation: Option<String>,
    pub category_prefix: Option<String>,
    pub category_packers: Vec<String>,
    pub version_pattern: Option<Regex>,

    pub family: Vec<Family>,
    pub ignore_prefix: Option<Regex>,
    pub skip_messages: Vec<Regex>,
    pub skip_bodies: Option<Vec<String>>,
    pub read_bodies_in: Vec<String>,

    pub script_extensions: Vec<String>,
    pub tests: Vec<Glob>,
    pub foreign_severities: Vec<Letter>,

    pub rules: BTreeMap<Spanned<String>, Level>,

    core: Option<Box<Config>>,
    module: Option<Box<Config>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Profile {
    #[default]
    Perl,
    None,
}

/// What kind of project it is, which decides the part of a configuration that applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Layout {
    /// A Perl tree: `[core]` applies.
    Core,
    /// A project with a catalog of its own: `[module]` applies.
    Module,
    /// Files outside any tree, checked against Perl's catalog or none.
    Loose,
}

/// Messages that need only one entry between them.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Family {
    pub pattern: Regex,
    pub entry: String,
}

/// Where to find more diagnostic functions, in the format of `embed.fnc`.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Prototypes {
    pub file: String,
    pub kinds: Vec<PrototypeKind>,
    #[serde(default)]
    pub except: Vec<String>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PrototypeKind {
    pub pattern: Regex,
    pub like: String,
}

/// A fault in a configuration file.
#[derive(Debug, thiserror::Error, miette::Diagnostic)]
#[error("{place}: {problem}")]
pub(crate) struct ConfigError {
    place: String,
    problem: String,
    #[source_code]
    text: NamedSource<String>,
    #[label("here")]
    span: SourceSpan,
    #[help]
    help: Option<String>,
}

impl ConfigError {
    /// A fault at `span`. If what stands there is close to one of `choices`, the help names it.
    pub fn report<'c>(
        source: &Source,
        span: std::ops::Range<usize>,
        problem: &str,
        choices: impl Iterator<Item = &'c str>,
    ) -> miette::Report {
        const CLOSE_ENOUGH: f64 = 0.8;
        let written = source
            .text()
            .get(span.clone())
            .unwrap_or_default()
            .trim_matches(['"', '\'']);
        let scored = choices.map(|choice| (strsim::jaro_winkler(written, choice), choice));
        let best = scored
            .filter(|&(score, choice)| score > CLOSE_ENOUGH && choice != written)
            .max_by(|a, b| a.0.total_cmp(&b.0));
        miette::Report::new(Self {
            place: format!("{}:{}", source.name(), source.line_of(span.start)),
            problem: problem.to_owned(),
            text: NamedSource::new(source.name(), source.text().to_owned()),
            span: span.into(),
            help: best.map(|(_, choice)| format!("did you mean `{choice}`?")),
        })
    }
}

impl Config {
    pub fn reads(&self, language: Language) -> bool {
        self.languages
            .as_deref()
            .unwrap_or(&[Language::C])
            .contains(&language)
    }

    /// The word that starts an annotation. An empty one turns them off.
    pub fn annotation(&self) -> Option<&str> {
        self.annotation.as_deref().filter(|word| !word.is_empty())
    }

    /// The encoding of the sources that are not in UTF-8 or UTF-16.
    pub fn encoding(&self) -> Option<&'static Encoding> {
        self.encoding.map(|named| named.0)
    }

    pub(super) fn parse(source: &Source) -> miette::Result<Self> {
        source.refuse_conflict()?;
        toml::from_str(source.text()).map_err(|error| {
            // Serde lists what it would have accepted, in backquotes.
            let choices = error.message().split('`').skip(1).step_by(2);
            let is_long = choices.clone().count() > 12;
            let problem = error
                .message()
                .split_once(", expected one of")
                .filter(|_| is_long);
            let problem = problem.map_or(error.message(), |(problem, _)| problem);
            ConfigError::report(source, error.span().unwrap_or_default(), problem, choices)
        })
    }

    /// These settings on top of those of the profile that they name.
    pub(super) fn over_profile(self, layout: Layout, root: &Root) -> Self {
        let mut profile = match self.profile {
            Profile::Perl => Self::embedded(PERL_PROFILE).for_layout(layout),
            Profile::None => Self::default(),
        };
        // A tree need not have all the files that the profile knows of. Those a user names, it must.
        let is_absent = |name: &mut String| root.existing(name).is_none();
        profile.manifest.take_if(is_absent);
        profile.exceptions.take_if(is_absent);
        profile.category_header.take_if(is_absent);
        profile
            .prototypes
            .take_if(|prototypes| is_absent(&mut prototypes.file));
        self.for_layout(layout)
            .over(profile.over(Self::embedded(C_PROFILE)))
    }

    fn embedded(profile: &str) -> Self {
        toml::from_str(profile).expect("the embedded profile is valid")
    }

    pub(super) fn for_layout(mut self, layout: Layout) -> Self {
        let part = match layout {
            Layout::Core => self.core.take(),
            Layout::Module => self.module.take(),
            Layout::Loose => None,
        };
        match part {
            Some(part) => part.over(self),
            None => self,
        }
    }

    /// An optional value replaces the one below it. A list or a table adds to it.
    fn over(self, below: Self) -> Self {
        fn both<T, C: Extend<T> + IntoIterator<Item = T>>(mut first: C, second: C) -> C {
            first.extend(second);
            first
        }
        Self {
            profile: self.profile,
            catalog: self.catalog.or(below.catalog),
            catalog_format: self.catalog_format.or(below.catalog_format),
            entry_pattern: self.entry_pattern.or(below.entry_pattern),
            code_pattern: self.code_pattern.or(below.code_pattern),
            section: self.section.or(below.section),
            loose_entries: self.loose_entries.or(below.loose_entries),
            exceptions: self.exceptions.or(below.exceptions),
            category_header: self.category_header.or(below.category_header),
            category_modules: self.category_modules.or(below.category_modules),
            version_pattern: self.version_pattern.or(below.version_pattern),
            languages: self.languages.or(below.languages),
            own_functions: self.function.len(),
            manifest: self.manifest.or(below.manifest),
            extensions: self.extensions.or(below.extensions),
            include: self.include.or(below.include),
            encoding: self.encoding.or(below.encoding),
            prototypes: self.prototypes.or(below.prototypes),
            annotation: self.annotation.or(below.annotation),
            category_prefix: self.category_prefix.or(below.category_prefix),
            ignore_prefix: self.ignore_prefix.or(below.ignore_prefix),
            skip_bodies: self.skip_bodies.or(below.skip_bodies),
            // In these three, the first that fits wins.
            function: both(self.function, below.function),
            builder: both(self.builder, below.builder),
            family: both(self.family, below.family),
            exclude: both(below.exclude, self.exclude),
            generated: both(below.generated, self.generated),
            name_prefixes: both(below.name_prefixes, self.name_prefixes),
            name_suffixes: both(below.name_suffixes, self.name_suffixes),
            context: both(below.context, self.context),
            transparent: both(below.transparent, self.transparent),
            formatters: both(below.formatters, self.formatters),
            readers: both(below.readers, self.readers),
            no_return: both(below.no_return, self.no_return),
            caught_errors: both(below.caught_errors, self.caught_errors),
            table: both(below.table, self.table),
            initializers: both(below.initializers, self.initializers),
            format_macros: both(below.format_macros, self.format_macros),
            category_packers: both(below.category_packers, self.category_packers),
            skip_messages: both(below.skip_messages, self.skip_messages),
            read_bodies_in: both(below.read_bodies_in, self.read_bodies_in),
            script_extensions: both(below.script_extensions, self.script_extensions),
            tests: both(below.tests, self.tests),
            foreign_severities: both(below.foreign_severities, self.foreign_severities),
            rules: both(below.rules, self.rules),
            core: None,
            module: None,
        }
    }

    /// The Perl profile as it applies to files outside any tree.
    #[cfg(test)]
    pub(super) fn for_tests() -> Self {
        Self::embedded(PERL_PROFILE)
    }
}
