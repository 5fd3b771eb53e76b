//! What the targets in `fuzz/` run. Each panics if a property does not hold.

use std::sync::LazyLock;

use crate::catalog::format::{FORMATS, Pod};
use crate::catalog::{Catalog, Conventions, Manual};
use crate::message::{Ellipsis, Fit, Message, Pattern, Template};
use crate::pod::{self, Document, SimpleTree};
use crate::project::Project;
use crate::source::{Source, Span};

fn assert_inside(source: &Source, span: Span) {
    assert!(source.text().get(span.range()).is_some(), "{span:?}");
}

/// Scans the bytes as C or one of its dialects, which the first of them chooses. What follows a
/// form feed is a header.
pub fn scanner(bytes: &[u8]) {
    static PROJECT: LazyLock<Project> = LazyLock::new(|| Project::for_tests(""));
    let Some((first, bytes)) = bytes.split_first() else {
        return;
    };
    let name = ["a.c", "a.xs", "a.y", "a.l", "typemap"][usize::from(*first) % 5];
    let source = Source::decode(name, bytes.to_vec());
    let (text, header) = (source.text().split_once('\x0C')).unwrap_or((source.text(), ""));
    let room = if *first < 128 { usize::MAX } else { 0 };
    let scan = crate::scan::scan_texts(&PROJECT, &[(name, text), ("a.h", header)], room);
    for place in scan.expect("the texts stay the same").places() {
        assert_inside(&place.source, place.span);
    }
}

/// Scans the bytes as Perl. What follows a form feed is a second module.
pub fn perl(bytes: &[u8]) {
    static PROJECT: LazyLock<Project> = LazyLock::new(|| Project::for_tests(""));
    let source = Source::decode("A.pm", bytes.to_vec());
    let (first, second) = (source.text().split_once('\x0C')).unwrap_or((source.text(), ""));
    let sources = vec![Source::new("A.pm", first), Source::new("B.pm", second)];
    for place in crate::scan::scan_perl(sources, &PROJECT.config).places() {
        assert_inside(&place.source, place.span);
    }
    crate::perl::Margins::of(first).end_of_code();
}

/// Reads the bytes as a printf format, whose entry must read back as the same message.
pub fn formats(bytes: &[u8]) {
    let message = Template::words(bytes).format_to_message();
    let key = message.key();
    assert_eq!(
        Pattern::new(&message, Ellipsis::Wildcard).fit(key),
        Some(Fit::Exact)
    );
    let catalog = |item: &str| {
        let text = format!("=over\n\n=item a %s\n\n(F) x\n\n{item}\n\n(F) x\n\n=back\n");
        let manual = Manual::new(Source::new("a.pod", text), &Pod);
        Catalog::new(vec![manual], Conventions::default()).expect("it has entries")
    };
    if !key.is_empty() {
        let catalog = catalog(&catalog("").command_for(&message).expect("POD takes any"));
        assert_eq!(catalog.entries[1].message.key(), key);
        assert_eq!(catalog.manuals[0].document.problems(), []);
        catalog.nearest(&Message::new(format!("{key}s")));
    }
}

/// Parses the bytes as POD, prints the tree, and reads it as a catalog.
pub fn pod(bytes: &[u8]) {
    let source = pod::decode("a.pod", bytes.to_vec());
    let document = Document::parse(&source);
    let spans = document.root().descendants().map(|node| node.span());
    for span in spans.chain(document.problems().iter().map(|problem| problem.span)) {
        assert_inside(&source, span);
    }
    serde_json::to_string(&SimpleTree::new(&source, &document)).expect("it prints");
    read_entries(Manual::new(source, &Pod));
}

/// Reads the bytes as a catalog in each format.
pub fn catalogs(bytes: &[u8]) {
    for format in FORMATS {
        let manual = Manual::new(format.decode("a", bytes.to_vec(), None), format);
        let spans = manual.document.root().descendants().map(|node| node.span());
        for span in spans.chain(manual.faults.iter().map(|fault| fault.span)) {
            assert_inside(&manual.source, span);
        }
        read_entries(manual);
    }
}

fn read_entries(manual: Manual) {
    let Ok(catalog) = Catalog::new(vec![manual], Conventions::loose()) else {
        return;
    };
    for entry in &catalog.entries {
        for tag in &entry.tags {
            assert_inside(&entry.source, tag.span);
        }
        catalog.whole().covering(entry.message.key());
        catalog.command_for(&entry.message);
    }
}
