//! Which of a project's sources are not its own, or cannot be checked.

use std::collections::BTreeSet;

use rayon::prelude::*;

use crate::project::{Project, SourceFile};

/// The folders whose code is not what a project's users meet, or not its own.
const FOREIGN_FOLDERS: &str = "t xt test tests testdir testsuite unittests regress regression gnulib-tests fuzz \
    fuzzing bench benchmark benchmarks example examples demo demos samples contrib doc docs vendor \
    deps third_party third-party thirdparty 3rdparty external zlib intl libltdl popt";

/// How the names of test programs start and end.
const TEST_FILES: [(&str, &str); 3] = [("test-", ".c"), ("test_", ".c"), ("", "_test.c")];
const FOREIGN: &str = "tests, examples or bundled code";

const FEWEST_IN_A_SAMPLE: usize = 2000;

/// A pattern for `exclude`, and why.
pub(super) type Exclusion = (String, &'static str);

pub(super) fn exclusions(project: &Project) -> miette::Result<Vec<Exclusion>> {
    let (mut sources, _) = project.sources()?;
    let mut found = BTreeSet::new();
    if sources.iter().any(|file| foreign_folder(file).is_none()) {
        let foreign = sources.extract_if(.., |file| foreign_folder(file).is_some());
        found.extend(foreign.filter_map(|file| Some((pattern(foreign_folder(&file)?), FOREIGN))));
    }
    // A folder of one name in several places needs only one pattern.
    let last = |pattern: &str| pattern.rsplit('/').nth(1).map(|name| format!("{name}/"));
    let names: Vec<_> = found.iter().map(|(pattern, _)| last(pattern)).collect();
    let shorten = |(pattern, reason): Exclusion| {
        let name =
            last(&pattern).filter(|own| names.iter().flatten().filter(|it| *it == own).count() > 1);
        (name.unwrap_or(pattern), reason)
    };
    let mut found: BTreeSet<_> = found.into_iter().map(shorten).collect();

    for (start, end) in TEST_FILES {
        let is_test = |file: &SourceFile| {
            let name = file.name.rsplit('/').next().unwrap_or_default();
            name.starts_with(start) && name.ends_with(end)
        };
        if sources.iter().any(is_test) && !sources.iter().all(is_test) {
            sources.retain(|file| !is_test(file));
            found.insert((format!("{start}*{end}"), FOREIGN));
        }
    }

    let names: BTreeSet<_> = sources.iter().map(|file| &*file.name).collect();
    let reason = |file: &SourceFile| {
        let stem = file
            .name
            .strip_suffix(".c")
            .map(|it| it.trim_end_matches(".tab"));
        let has_origin = |end| stem.is_some_and(|stem| names.contains(&*format!("{stem}.{end}")));
        if ["y", "l"].into_iter().any(has_origin) {
            Some("made from a grammar that is checked")
        } else {
            project
                .read_source(file)
                .is_err()
                .then_some("cannot be read")
        }
    };
    let files: Vec<_> = sources
        .par_iter()
        .filter_map(|file| Some((pattern(&file.name), reason(file)?)))
        .collect();
    found.extend(files);
    Ok(found.into_iter().collect())
}

/// Patterns for an even share of the sources, and for those that are `needed`. There are none if
/// the tree is small enough to be checked several times over.
pub(super) fn sample<'n>(
    sources: &'n [SourceFile],
    needed: impl Iterator<Item = &'n str>,
) -> Vec<String> {
    let step = sources.len() / FEWEST_IN_A_SAMPLE;
    if step < 2 {
        return Vec::new();
    }
    let share = sources.iter().step_by(step).map(|file| &*file.name);
    BTreeSet::from_iter(share.chain(needed))
        .into_iter()
        .map(pattern)
        .collect()
}

/// The outermost one that holds the file, with a final `/`.
pub(super) fn foreign_folder(file: &SourceFile) -> Option<&str> {
    let mut folders = file
        .name
        .match_indices('/')
        .map(|(at, _)| &file.name[..=at]);
    folders.find(|folder| {
        let name = folder.rsplit('/').nth(1).unwrap_or_default();
        FOREIGN_FOLDERS
            .split(' ')
            .any(|listed| listed.eq_ignore_ascii_case(name))
    })
}

/// The pattern that matches just this path.
pub(super) fn pattern(path: &str) -> String {
    let mut pattern = "/".to_owned();
    for character in path.chars() {
        pattern.extend("\\*?[]{}".contains(character).then_some('\\'));
        pattern.push(character);
    }
    pattern
}
