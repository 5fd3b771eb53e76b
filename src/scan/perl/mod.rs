//! The messages of Perl code.
//!
//! `calls` finds the uses of the diagnostic functions in the `program`. For each, `trace` follows
//! the message to its texts, and `wrapper` goes on to the callers that give them. `rows` makes
//! the sites, and reports what could not be read.

mod annotation;
mod calls;
mod functions;
mod module;
mod program;
mod rows;
mod survey;
#[cfg(test)]
mod tests;
mod trace;
mod traced;
mod wrapper;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::job::{FrontEnd, Job, Scan};
use super::site::Categories;
use super::vocabulary::Vocabulary;
use crate::message::{Cause, Value};
use crate::perl::Callee;
use crate::project::{Config, PerlSettings, SourceFile};
use crate::source::Source;
use annotation::Comment;
use calls::{Calls, Use};
use functions::Functions;
use program::{Program, Spot, Target};
use rows::{Rows, spans_of};
pub(crate) use survey::{TextTaker, text_takers};
use trace::{Diagnostic, Tracer};
use wrapper::{Emitted, Findings, Search};

pub(super) static FRONT_END: FrontEnd = FrontEnd {
    takes: |project, file| project.is_perl(file),
    scan: scan_files,
};

fn scan_files(job: &Job, files: &[&SourceFile]) -> miette::Result<Scan> {
    // Collected in order, so that of several unreadable files the same one is always named.
    let sources: Vec<_> = files
        .par_iter()
        .map(|file| job.project.read_source(file))
        .collect();
    let sources = sources.into_iter().collect::<Result<_, _>>()?;
    Ok(scan(sources, &job.project.config))
}

/// Scans files that are loaded already, in order of name.
pub(crate) fn scan(sources: Vec<Source>, config: &Config) -> Scan {
    let settings = PerlSettings::of(config);
    let functions = Functions::new(&settings);
    let program = Program::new(sources, &functions, config.annotation());
    let calls = Calls::new(&program);
    let (found, wrappers) = find_all(&calls, config);

    let (mut whole, mut by_file) = (Scan::default(), FxHashMap::<_, Vec<_>>::default());
    for findings in found {
        whole.versions.extend(findings.version);
        for emitted in findings.emitted {
            by_file.entry(emitted.call.file).or_default().push(emitted);
        }
    }
    let names: FxHashSet<&str> = wrappers
        .iter()
        .flat_map(|&sub| calls.names_of(sub))
        .map(String::as_str)
        .collect();
    let is_wanted = |name: &str| functions.knows(name) || names.contains(name);
    let vocabulary = Vocabulary::new(config, &[]);
    let scan_of = |(index, mut emitted): (usize, Vec<Emitted>)| {
        let file = program.file(index);
        let comments = Comment::all_in(file, config.annotation());
        let mut rows = Rows::new(&vocabulary, file);
        emitted.sort_by_key(|it| std::cmp::Reverse(it.call));
        while let Some(last) = emitted.last() {
            let first = emitted.partition_point(|it| it.call > last.call);
            rows.add(emitted.split_off(first));
        }
        rows.add_unparsed(is_wanted);
        rows.add_evals(&program, index, is_wanted);
        rows.finish(&comments)
    };
    let files: Vec<_> = program
        .parsed()
        .map(|file| (file, by_file.remove(&file).unwrap_or_default()))
        .collect();
    let parts: Vec<_> = files.into_par_iter().map(scan_of).collect();
    parts.into_iter().for_each(|part| whole.append(part));
    whole
}

/// What each use of a diagnostic function emits, and the subs that turned out to be wrappers.
fn find_all<'p>(calls: &'p Calls<'p>, config: &Config) -> (Vec<Findings<'p>>, FxHashSet<Spot>) {
    let uses = calls.diagnostic_uses();
    let found: Vec<_> = uses
        .par_iter()
        .with_max_len(1)
        .flat_map_iter(|spots| find_in_file(calls, spots, config))
        .collect();
    let wrappers: FxHashSet<_> = found
        .iter()
        .flat_map(|(_, findings)| &findings.wrappers)
        .copied()
        .collect();
    // A `croak` of the project's own has given its callers their rows.
    let is_superseded = |diagnostic: &Diagnostic| {
        let is_wrapper =
            |target: &Target| matches!(target, Target::Sub(sub) if wrappers.contains(sub));
        diagnostic.function.fallback
            && calls
                .program
                .targets(diagnostic.call)
                .iter()
                .any(is_wrapper)
    };
    let kept = found
        .into_iter()
        .filter(|(diagnostic, _)| !is_superseded(diagnostic));
    let kept = kept.map(|(_, findings)| findings).collect();
    (kept, wrappers)
}

fn find_in_file<'p>(
    calls: &'p Calls<'p>,
    spots: &[Spot],
    config: &Config,
) -> Vec<(Diagnostic<'p>, Findings<'p>)> {
    let mut diagnostics: Vec<_> = spots
        .iter()
        .flat_map(|&spot| calls.diagnostics(spot))
        .collect();
    let file = calls.program.file(spots[0].file);
    diagnostics.sort_by_key(|it| spans_of(file, it.call).1);
    let spans: Vec<_> = diagnostics
        .iter()
        .map(|it| spans_of(file, it.call).1)
        .collect();
    let comments = Comment::all_in(file, config.annotation());
    let (owned, loose): (Vec<_>, Vec<_>) = comments
        .iter()
        .partition(|comment| comment.owner(&spans).is_some());
    let annotated: FxHashSet<_> = owned
        .iter()
        .filter_map(|comment| Some(spans[comment.owner(&spans)?]))
        .collect();

    let (mut tracer, mut callers) = (Tracer::new(calls.program), 0);
    let find = |(diagnostic, span): (Diagnostic<'p>, &_)| {
        let search = Search::new(calls, &mut tracer, diagnostic, &mut callers);
        let mut findings = match unread(calls, diagnostic) {
            Some(emitted) => Findings {
                emitted: Vec::from_iter(emitted),
                ..Findings::default()
            },
            // An annotation speaks for all that the call prints, whoever gives the text.
            None if annotated.contains(span) => search.alone(),
            None => search.with_callers(),
        };
        let version = diagnostic.function.version_argument;
        findings.version = version.and_then(|argument| tracer.version(diagnostic, argument.0));
        let own = findings
            .emitted
            .iter_mut()
            .filter(|emitted| emitted.call == diagnostic.call);
        own.flat_map(|emitted| &mut emitted.texts)
            .for_each(|text| annotation::attach(&loose, text));
        (diagnostic, findings)
    };
    diagnostics.into_iter().zip(&spans).map(find).collect()
}

/// What stands for a use that has no arguments to read: a reference, or a name before an operator.
fn unread<'p>(calls: &Calls<'p>, diagnostic: Diagnostic<'p>) -> Option<Option<Emitted<'p>>> {
    let file = calls.program.file(diagnostic.call.file);
    let value = match file.tree.call(diagnostic.call.id) {
        None => match calls.use_of_reference(diagnostic.call) {
            Some(Use::Hook(_)) => Value::rethrown(),
            Some(_) => Value::unknown(Cause::Escapes, None),
            None => return Some(None),
        },
        Some(call) => {
            // The grammar reads `croak +(...)` as a sum.
            let next = file.source.text()[call.name.end()..].trim_start();
            let is_cut_off = call.callee == Callee::Bareword
                && next.starts_with(['+', '-', '*', '/', '%', '<'])
                && !next.starts_with("->");
            is_cut_off.then(|| Value::unknown(Cause::Unparsed, None))?
        }
    };
    Some(Some(Emitted {
        call: diagnostic.call,
        function: diagnostic.function,
        categories: Categories::Unknown,
        texts: value.into_texts().collect(),
    }))
}
