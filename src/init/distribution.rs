//! What is special to a Perl distribution: its modules are sources, and each may be its own manual.

use std::collections::BTreeSet;
use std::path::Path;

use super::settings::Settings;
use super::trial::Trial;
use crate::project::{Project, SourceFile};

/// What the top folder of a Perl distribution has one of.
const PERL_BUILD_FILES: [&str; 3] = ["Makefile.PL", "Build.PL", "dist.ini"];
/// What that of a C project has one of, though it may keep some modules in `lib/`.
const C_BUILD_FILES: [&str; 4] = ["configure.ac", "configure.in", "CMakeLists.txt", "meson.build"];

/// The sources in each language. A C project's helpers in Perl do not count.
pub(super) struct Sources {
    pub has_c: bool,
    pub perl: Vec<SourceFile>,
    pub is_distribution: bool,
}

impl Sources {
    /// The modules that come with Perl do not list their messages in its catalog.
    pub fn of_core() -> Self {
        Self { has_c: true, perl: Vec::new(), is_distribution: true }
    }

    pub fn of(folder: &Path) -> miette::Result<Self> {
        let written_in = |language: &str| {
            let project = Project::with_settings(folder, &format!("languages = [{language:?}]"))?;
            // If there are none at all, the first trial says why.
            Ok::<_, miette::Report>(project.sources().map(|(files, _)| files).unwrap_or_default())
        };
        let (mut c, perl) = (written_in("c")?, written_in("perl")?);
        let has_any = |names: &[&str]| names.iter().any(|name| folder.join(name).exists());
        let has_main = |files: &[SourceFile], end| {
            let mut names = files.iter().map(|file| &file.name);
            names.any(|name| name.ends_with(end) && (!name.contains('/') || name.starts_with("lib/")))
        };
        let is_distribution = has_any(&PERL_BUILD_FILES)
            || has_main(&c, ".xs")
            || has_main(&perl, ".pm") && !has_any(&C_BUILD_FILES)
            || c.is_empty() && !perl.is_empty();
        let perl = if is_distribution { perl } else { Vec::new() };
        c.retain(|file| perl.is_empty() || !file.name.starts_with("t/"));
        Ok(Self { has_c: !c.is_empty() || perl.is_empty(), perl, is_distribution })
    }

    pub fn languages(&self) -> Vec<String> {
        let found = [("c", self.has_c), ("perl", !self.perl.is_empty())];
        found.iter().filter(|it| it.1).map(|it| it.0.to_owned()).collect()
    }

    /// Lets each module list its own messages, unless one document lists those of several.
    pub fn prefer_own_sections(&self, folder: &Path, settings: &mut Settings, trial: &mut Trial) {
        let manuals = self.manuals(folder, trial);
        let is_central = !settings.catalog.iter().all(|path| manuals.contains(path));
        if manuals.is_empty() || is_central || settings.entry_pattern.is_some() {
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
        let loud: BTreeSet<_> = trial.inputs.scan.sites.iter().map(|site| site.name.file()).collect();
        let names = self.perl.iter().map(|file| &*file.name);
        let with_pod = |name: &str| {
            let stem = name.strip_suffix(".pm").or(name.strip_suffix(".pl")).unwrap_or(name);
            let pod = Some(format!("{stem}.pod")).filter(|pod| folder.join(pod).is_file());
            pod.into_iter().chain([name.to_owned()])
        };
        names.filter(|name| name.ends_with(".pm") || loud.contains(name)).flat_map(with_pod).collect()
    }
}

/// Several files under `lib/` are a pattern, which the next module will match too.
fn patterns(manuals: BTreeSet<String>) -> Vec<String> {
    let is_in_lib = |name: &&String| name.starts_with("lib/");
    let has_several = manuals.iter().filter(is_in_lib).filter(|name| name.ends_with(".pm")).count() > 1;
    let pattern = |name: &String| match name.rsplit_once('.') {
        Some((_, end @ ("pm" | "pod"))) if has_several && is_in_lib(&name) => format!("lib/**/*.{end}"),
        _ => name.clone(),
    };
    Vec::from_iter(BTreeSet::from_iter(manuals.iter().map(pattern)))
}
