//! What the targets in `fuzz/` run. Each panics if a property does not hold.

use crate::c::{File, FileId};
use crate::catalog::format::{FORMATS, Pod};
use crate::catalog::{Catalog, Conventions, Manual};
use crate::message::{Ellipsis, Fit, Format, Message, Pattern};
use crate::pod::{self, Document, SimpleTree};
use crate::project::Config;
use crate::source::{Place, Source, Span};

fn assert_inside(source: &Source, span: Span) {
    assert!(source.text().get(span.range()).is_some(), "{span:?}");
}

/// Scans the bytes as C or one of its dialects, which the first of them chooses.
pub fn scanner(bytes: &[u8]) {
    static CONFIG: std::sync::LazyLock<Config> = std::sync::LazyLock::new(Config::for_tests);
    let Some((first, bytes)) = bytes.split_first() else {
        return;
    };
    let name = ["a.c", "a.xs", "a.y", "a.l", "typemap"][usize::from(*first) % 5];
    let files = [File::new(
        FileId::new(0),
        Source::decode(name, bytes.to_vec()),
    )];
    let scan = crate::scan::scan(&files, &CONFIG);
    let of_sites = scan
        .sites
        .iter()
        .flat_map(|site| [&site.name, &site.argument].into_iter().chain(&site.origin));
    let others = scan
        .faults
        .iter()
        .map(|(_, place)| place)
        .chain(scan.dangling.iter().map(|(_, place)| place));
    for Place { source, span } in of_sites.chain(others) {
        assert_inside(source, *span);
    }
}

/// Reads the bytes as a printf format, whose entry must read back as the same message.
pub fn formats(bytes: &[u8]) {
    let message = Format::new(bytes).to_message();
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
        catalog.covering(entry.message.key());
        catalog.command_for(&entry.message);
    }
}
