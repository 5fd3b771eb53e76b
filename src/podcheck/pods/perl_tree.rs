//! The conventions of a Perl checkout, which its `t/porting/podcheck.t` defines.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::Pod;
use crate::pod::Link;
use crate::source::{ReadError, Source};

pub(super) const PODCHECK: &str = "t/porting/podcheck.t";
pub(crate) const KNOWN_ISSUES: &str = "t/porting/known_pod_issues.dat";

/// Files whose POD is a template. The tree's podcheck.t may name more.
const GENERATORS: [&str; 7] = [
    "autodoc.pl",
    "configpm",
    "lib/unicore/mktables",
    "porting/make-rmg-checklist",
    "porting/perldelta_template.pod",
    "regen/feature.pl",
    "regen/warnings.pl",
];

/// The pages that are put together by code, so that no template shows their names.
const ASSEMBLED_PAGES: [&str; 6] = [
    "Config",
    "perlapi",
    "perlintern",
    "perlmodlib",
    "perltoc",
    "perluniprops",
];

/// The links that the template of perldelta has until the release.
const PLACEHOLDERS: [&str; 3] = ["XXX", "perl5YYYdelta", "perldiag/message"];

/// The room that a formatter has for verbatim text, in columns.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    pub width: u16,
    /// The indent of text outside lists.
    pub margin: u16,
}

impl Default for Layout {
    fn default() -> Self {
        Self {
            width: 78,
            margin: 4,
        }
    }
}

#[derive(Debug)]
pub(crate) struct PerlTree {
    pub layout: Layout,
    /// Whether the pods in `cpan/`, which are maintained elsewhere, are checked.
    pub checks_cpan: bool,
    /// Whether the perldeltas of past releases are.
    pub checks_deltas: bool,
    /// Whether change logs are, as they were in older releases.
    pub(super) checks_changes: bool,
    /// In lower case.
    generators: FxHashSet<String>,
    generated_pages: FxHashSet<String>,
}

impl PerlTree {
    /// `None` if `root` is not the top of a Perl checkout.
    pub fn at(root: &Path) -> Result<Option<Self>, ReadError> {
        let podcheck = match Source::read(&root.join(PODCHECK), PODCHECK) {
            Ok(source) => source,
            Err(_) if !root.join(KNOWN_ISSUES).exists() && !root.join(PODCHECK).exists() => {
                return Ok(None);
            }
            Err(error) if error.is_not_found() => Source::new(PODCHECK, ""),
            Err(error) => return Err(error),
        };
        Ok(Some(Self::described_by(podcheck.text())))
    }

    /// Takes from the text of podcheck.t the settings that differ between releases.
    fn described_by(podcheck: &str) -> Self {
        let number = |declaration: &str| {
            let (_, rest) = podcheck.split_once(declaration)?;
            let (value, _) = rest.split_once(';')?;
            value.trim().parse().ok()
        };
        let excluded = podcheck.lines().filter_map(|line| {
            let call = line.trim().strip_suffix(") => 1,")?;
            let file = call.strip_prefix("canonicalize(")?;
            Some(file.trim_matches(['"', '\'']).to_lowercase())
        });
        let default = Layout::default();
        Self {
            layout: Layout {
                width: number("my $MAX_LINE_LENGTH =").unwrap_or(default.width),
                margin: number("my $INDENT =").unwrap_or(default.margin),
            },
            checks_cpan: false,
            checks_deltas: false,
            checks_changes: podcheck.contains("$non_pods") && !podcheck.contains("Changes"),
            generators: excluded.chain(GENERATORS.map(String::from)).collect(),
            generated_pages: ASSEMBLED_PAGES.map(String::from).into_iter().collect(),
        }
    }

    /// Whether the build writes a page of this name.
    pub fn generates(&self, page: &str) -> bool {
        self.generated_pages.contains(page)
    }

    /// Whether the build may write this file, whose path is in lower case.
    pub fn generates_file(&self, file: &str) -> bool {
        let leaf = leaf(file);
        let stem = leaf.split_once('.').map_or(leaf, |(stem, _)| stem);
        let is_its_file = |page: &String| {
            let last = page.rsplit("::").next();
            last.is_some_and(|last| last.eq_ignore_ascii_case(stem))
        };
        self.generated_pages.iter().any(is_its_file)
    }

    pub fn is_placeholder(&self, pod: &Pod, link: &Link) -> bool {
        let is_link = |placeholder: &&str| match placeholder.split_once('/') {
            Some((page, section)) => {
                link.page_name() == Some(page) && link.section_name() == Some(section)
            }
            None => link.page_name() == Some(placeholder),
        };
        pod.name.as_deref() == Some("perldelta") && PLACEHOLDERS.iter().any(is_link)
    }

    pub(super) fn add_generated(&mut self, pages: Vec<String>) {
        self.generated_pages.extend(pages);
    }

    /// Whether a folder holds only tests, or HTML made from the pods.
    pub(super) fn prunes(folder: &Path) -> bool {
        folder.ends_with("t") || folder.ends_with("win32/html")
    }

    pub(super) fn is_generator(&self, file: &str) -> bool {
        file.ends_with(".PL") || self.generators.contains(&file.to_lowercase())
    }

    /// Whether a file is read only for the links that lead into it.
    pub(super) fn skips(&self, file: &str) -> bool {
        (file.starts_with("cpan/") && !self.checks_cpan)
            || (is_old_delta(file) && !self.checks_deltas)
            || file == "pod/perltoc.pod"
    }

    /// Whether `file` may have the name of `original` though their texts differ.
    pub(super) fn excuses_twin(&self, file: &str, original: &str) -> bool {
        let is_module_source = |file: &str| {
            ["cpan/", "dist/", "ext/"]
                .iter()
                .any(|top| file.starts_with(top))
        };
        let is_installed_copy =
            is_module_source(original) && !is_module_source(file) && leaf(file) == leaf(original);
        let are_upstream = file.starts_with("cpan/") && original.starts_with("cpan/");
        is_installed_copy
            || (are_upstream && !self.checks_cpan)
            || file.starts_with("utils/")
            || original.starts_with("utils/")
    }
}

/// The order in which podcheck.t reads and lists files: the originals before what may be copies.
pub(crate) fn podcheck_order(file: &str) -> (u8, String) {
    let rank = match file {
        _ if file.starts_with("cpan") => 4,
        _ if is_old_delta(file) || file == "pod/perltoc.pod" => 3,
        _ if file.starts_with("lib") => 2,
        _ => u8::from(is_readme(file)),
    };
    (rank, file.to_lowercase())
}

pub(super) fn is_readme(file: &str) -> bool {
    let mut words = file.split(|c: char| !c.is_alphanumeric() && c != '_');
    words.any(|word| word.eq_ignore_ascii_case("readme"))
}

fn is_old_delta(file: &str) -> bool {
    let version = leaf(file)
        .strip_prefix("perl")
        .and_then(|it| it.strip_suffix("delta.pod"));
    version.is_some_and(|version| version.parse::<u32>().is_ok())
}

fn leaf(file: &str) -> &str {
    file.rsplit('/').next().unwrap_or(file)
}
