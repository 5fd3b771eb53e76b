//! What is special to a Perl distribution: its modules are sources, and each may be its own manual.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::path::Path;

use super::candidate::{Candidate, Verdict};
use super::settings::Settings;
use super::sources::{Exclusion, foreign_folder, pattern};
use super::trial::Trial;
use super::words::{Name, is_complaint, is_sentence};
use crate::coverage::Status;
use crate::message::Message;
use crate::project::{Project, SourceFile};
use crate::scan::{TextTaker, text_takers};
use crate::source::read_bytes;

/// What the top folder of a Perl distribution has one of.
const PERL_BUILD_FILES: [&str; 3] = ["Makefile.PL", "Build.PL", "dist.ini"];
/// What that of a C project has one of, though it may keep some modules in `lib/`.
const C_BUILD_FILES: [&str; 4] = [
    "configure.ac",
    "configure.in",
    "CMakeLists.txt",
    "meson.build",
];

/// The folders whose scripts a distribution installs.
const INSTALLED_FOLDERS: [&str; 4] = ["lib", "bin", "script", "scripts"];

/// The sources in each language. A C project's helpers in Perl do not count.
pub(super) struct Sources {
    pub has_c: bool,
    pub perl: Vec<SourceFile>,
    /// What only helps to make the distribution, or is made from it.
    pub helpers: Vec<Exclusion>,
    pub is_distribution: bool,
}

impl Sources {
    /// The modules that come with Perl do not list their messages in its catalog.
    pub fn of_core() -> Self {
        Self {
            has_c: true,
            perl: Vec::new(),
            helpers: Vec::new(),
            is_distribution: true,
        }
    }

    pub fn of(folder: &Path) -> miette::Result<Self> {
        let written_in = |language: &str| {
            let project = Project::with_settings(folder, &format!("languages = [{language:?}]"))?;
            // If there are none at all, the first trial says why.
            Ok::<_, miette::Report>(
                project
                    .sources()
                    .map(|(files, _)| files)
                    .unwrap_or_default(),
            )
        };
        let (mut c, perl) = (written_in("c")?, written_in("perl")?);
        let has_any = |names: &[&str]| names.iter().any(|name| folder.join(name).exists());
        let has_main = |files: &[SourceFile], end| {
            let mut names = files.iter().map(|file| &file.name);
            names.any(|name| {
                name.ends_with(end) && (!name.contains('/') || name.starts_with("lib/"))
            })
        };
        let is_distribution = has_any(&PERL_BUILD_FILES)
            || has_main(&c, ".xs")
            || has_main(&perl, ".pm") && !has_any(&C_BUILD_FILES)
            || c.is_empty() && !perl.is_empty();
        let mut perl = if is_distribution { perl } else { Vec::new() };
        c.retain(|file| perl.is_empty() || foreign_folder(file).is_none());
        let has_modules = has_main(&perl, ".pm");
        let copies = perl.extract_if(.., |file| has_modules && built_copy(folder, file).is_some());
        let copies = copies.filter_map(|file| built_copy(folder, &file));
        let copies =
            BTreeSet::from_iter(copies.map(|top| (top, "a built copy of the distribution")));
        let helpers = perl.extract_if(.., |file| has_modules && is_helper(folder, file));
        let why = "a script that is not installed";
        let helpers = helpers.map(|file| (pattern(&file.name), why));
        let helpers = copies.into_iter().chain(helpers).collect();
        Ok(Self {
            has_c: !c.is_empty() || perl.is_empty(),
            perl,
            helpers,
            is_distribution,
        })
    }

    pub fn languages(&self) -> impl Iterator<Item = String> {
        let found = [("c", self.has_c), ("perl", !self.perl.is_empty())];
        let found = found.into_iter().filter(|it| it.1);
        found.map(|it| it.0.to_owned())
    }

    /// Adds the subs that are given complaints and that the scan does not follow, as one that keeps
    /// the error in its object. They are passed over, unless the manual lists their texts.
    pub fn add_candidates(&self, settings: &mut Settings, trial: &Trial) {
        let project = &trial.inputs.project;
        let sources = self
            .perl
            .iter()
            .filter_map(|it| project.read_source(it).ok());
        let sites = trial.inputs.scan.sites.iter();
        let known: BTreeSet<_> = sites
            .filter_map(|it| it.function.rsplit("::").next())
            .collect();
        let mut takers = text_takers(sources.collect(), &project.config);
        takers.retain(|taker| !known.contains(&*taker.name));
        takers.sort_by_cached_key(|taker| (taker.name.clone(), Reverse(complaints(&taker.texts))));
        takers.dedup_by(|other, best| other.name == best.name);
        settings
            .functions
            .extend(takers.into_iter().filter_map(candidate));
    }

    /// Lets each module list its own messages, unless one document lists those of several.
    pub fn prefer_own_sections(&self, folder: &Path, settings: &mut Settings, trial: &mut Trial) {
        let manuals = self.manuals(folder, trial);
        let is_central = !settings.catalog.iter().all(|path| manuals.contains(path));
        // One that lists some may be a README which is made from a module's POD.
        let is_open = !is_central || trial.totals.messages(Status::Documented) > 0;
        if manuals.is_empty() || !is_open || settings.entry_pattern.is_some() {
            return;
        }
        let chosen = std::mem::replace(&mut settings.catalog, patterns(manuals));
        match Trial::run(folder, settings) {
            Ok(own) if own.documents_all_of(trial) => *trial = own,
            _ => settings.catalog = chosen,
        }
    }

    /// Every module and each script that has a message, and the `.pod` beside any of them.
    fn manuals(&self, folder: &Path, trial: &Trial) -> BTreeSet<String> {
        let loud: BTreeSet<_> = trial
            .inputs
            .scan
            .sites
            .iter()
            .map(|site| site.name.file())
            .collect();
        let names = self.perl.iter().map(|file| &*file.name);
        let with_pod = |name: &str| {
            let stem = name
                .strip_suffix(".pm")
                .or(name.strip_suffix(".pl"))
                .unwrap_or(name);
            let pod = Some(format!("{stem}.pod")).filter(|pod| folder.join(pod).is_file());
            pod.into_iter().chain([name.to_owned()])
        };
        names
            .filter(|name| name.ends_with(".pm") || loud.contains(name))
            .flat_map(with_pod)
            .collect()
    }
}

/// The pattern for the folder such as `Kiln-1.02/` that a file is in, if a build made that.
fn built_copy(folder: &Path, file: &SourceFile) -> Option<String> {
    let (top, _) = file.name.split_once('/')?;
    let version = top.trim_end_matches("-TRIAL").rsplit_once('-')?.1;
    let is_versioned = version
        .trim_start_matches('v')
        .starts_with(|it: char| it.is_ascii_digit());
    (is_versioned && folder.join(top).join("MANIFEST").exists())
        .then(|| pattern(&format!("{top}/")))
}

/// Whether a file is a script in a folder of the author's, that no build file names for its users.
fn is_helper(folder: &Path, file: &SourceFile) -> bool {
    let has = |path: &Path, words: &[&str]| {
        let text = read_bytes(path).unwrap_or_default();
        let text = String::from_utf8_lossy(&text);
        words.iter().all(|word| text.contains(word))
    };
    let Some((top, _)) = file.name.split_once('/') else {
        return false;
    };
    let is_installed =
        |(build_file, key)| has(&folder.join(build_file), &[key, &format!("{top}/")]);
    !file.name.ends_with(".pm")
        && !INSTALLED_FOLDERS.contains(&top)
        && !has(&file.path, &["\n=head1 DIAGNOSTICS"])
        && ![("Makefile.PL", "EXE_FILES"), ("Build.PL", "script_files")]
            .into_iter()
            .any(is_installed)
}

fn complaints(texts: &[Message]) -> usize {
    let is_one = |text: &&Message| is_sentence(text.text()) && is_complaint(text.text());
    texts.iter().filter(is_one).count()
}

fn candidate(
    TextTaker {
        name,
        argument,
        texts,
    }: TextTaker,
) -> Option<Candidate> {
    let (words, count) = (Name::new(&name), complaints(&texts));
    let is_likely = words.says_diagnostic() && count > 0 || count >= 3 && count * 2 >= texts.len();
    (is_likely && !words.says_chatter()).then(|| Candidate {
        name,
        message: argument,
        is_printf: false,
        when: None,
        severities: Vec::new(),
        suffix: None,
        texts,
        codes: None,
        verdict: Verdict::PassedOver("is given complaints that have no entry"),
    })
}

/// Several files under `lib/` are a pattern, which the next module will match too.
fn patterns(manuals: BTreeSet<String>) -> Vec<String> {
    let is_in_lib = |name: &&String| name.starts_with("lib/");
    let has_several = manuals
        .iter()
        .filter(is_in_lib)
        .filter(|name| name.ends_with(".pm"))
        .count()
        > 1;
    let widened = |name: &String| match name.rsplit_once('.') {
        Some((_, end @ ("pm" | "pod"))) if has_several && is_in_lib(&name) => {
            format!("lib/**/*.{end}")
        }
        _ => name.clone(),
    };
    Vec::from_iter(BTreeSet::from_iter(manuals.iter().map(widened)))
}
