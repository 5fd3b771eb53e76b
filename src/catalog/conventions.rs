//! What the settings say about how a catalog is written.

use encoding_rs::Encoding;

use super::format::{FORMATS, Format};
use crate::project::{Project, Regex};

#[derive(Clone, Debug, Default)]
pub(crate) struct Conventions {
    /// Left out, each file shows its own.
    pub format: Option<&'static dyn Format>,
    /// That of the files which are in neither UTF-8 nor UTF-16, and cannot declare their own.
    pub encoding: Option<&'static Encoding>,
    /// The titles of the sections that hold the entries.
    pub sections: Vec<String>,
    pub entry_pattern: Option<Regex>,
    pub code_pattern: Option<Regex>,
    pub ignore_prefix: Option<Regex>,
    /// Whether entries may be written as people write them. See `loose-entries`.
    pub is_loose: bool,
}

impl Conventions {
    /// Those of any catalog but Perl's own, with nothing set.
    pub fn loose() -> Self {
        Self {
            is_loose: true,
            ..Self::default()
        }
    }

    pub(super) fn of(project: &Project) -> miette::Result<Self> {
        let config = &project.config;
        let names = FORMATS.map(|format| format.name().to_lowercase());
        let format = config.catalog_format.as_ref().map(|name| {
            let index = names
                .iter()
                .position(|it| it.eq_ignore_ascii_case(name.get_ref()));
            index.map(|index| FORMATS[index]).ok_or_else(|| {
                let problem = format!("the formats of a catalog are {}", names.join(", "));
                project.config_error(name.span(), &problem, names.iter().map(String::as_str))
            })
        });
        Ok(Self {
            format: format.transpose()?,
            encoding: config.encoding(),
            sections: config.section.clone().unwrap_or_default().0,
            entry_pattern: config.entry_pattern.clone(),
            code_pattern: config.code_pattern.clone(),
            ignore_prefix: config.ignore_prefix.clone(),
            is_loose: config.loose_entries.unwrap_or(true),
        })
    }

    /// The length of the start of an entry that `ignore-prefix` matches.
    pub(super) fn ignored_prefix(&self, text: &str) -> usize {
        let pattern = self.ignore_prefix.as_ref();
        pattern.and_then(|it| it.prefix_length(text)).unwrap_or(0)
    }

    /// The code of a message. Any later one is of another message, to which it refers.
    pub(super) fn code<'t>(&self, text: &'t str) -> Option<&'t str> {
        let (_, name) = self.code_pattern.as_ref()?.names_in(text).next()?;
        Some(&text[name])
    }

    /// The first code of an entry, and those listed with it, as in `E1, E2 and E3`.
    pub(super) fn codes_at_head(&self, text: &str) -> Vec<String> {
        let is_joint = |between: &str| {
            let words = between.trim_matches(|character: char| !character.is_alphanumeric());
            matches!(words, "" | "and" | "or") && !between.contains(':')
        };
        let mut end = None;
        let found = self.code_pattern.iter().flat_map(|it| it.names_in(text));
        let listed = found.take_while(|(whole, _)| {
            end.replace(whole.end)
                .is_none_or(|end| is_joint(&text[end..whole.start]))
        });
        listed.map(|(_, name)| text[name].to_owned()).collect()
    }
}
