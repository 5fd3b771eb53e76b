//! One file of a catalog, and its sections.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use miette::bail;

use super::conventions::Conventions;
use super::format::{self, Fault, Format, Pod, Text};
use crate::pod::{self, Document, Node, NodeKind};
use crate::source::{Source, Span};

#[derive(Debug)]
pub(crate) struct Manual {
    pub path: PathBuf,
    pub source: Arc<Source>,
    pub format: &'static dyn Format,
    pub document: Document,
    /// What is wrong with its markup. Once it is part of a catalog, only where that has entries.
    pub faults: Vec<Fault>,
    /// Whether the settings name it, and not only a pattern that it matches.
    pub is_named: bool,
    /// The Perl source whose manual it is, which is itself or stands beside it.
    pub module: Option<String>,
    /// The first of its sections that are read, once it is part of a catalog.
    pub section: Option<Section>,
}

/// A heading and what stands under it, or a whole file.
#[derive(Clone, Debug)]
pub(crate) struct Section {
    /// The level of the heading, and its span. A whole file has none.
    pub heading: Option<(u8, Span)>,
    /// Which of the file's blocks are under the heading.
    pub blocks: Range<usize>,
    /// From the heading through the next, which is where a list that was left open shows.
    pub extent: Span,
}

impl Manual {
    /// `name` is what reports call the file.
    pub fn read(path: &Path, name: &str, conventions: &Conventions) -> miette::Result<Self> {
        let known = conventions.format.or_else(|| format::by_name(name));
        let is_pod = |format: &dyn Format| format.name() == Pod.name();
        let (source, format) = if known.is_some_and(is_pod) {
            (pod::read(path, name)?, &Pod as &dyn Format)
        } else {
            let source = Source::read_as(path, name, conventions.encoding)?;
            let unknown: &dyn Format = if conventions.entry_pattern.is_some() {
                &Text
            } else {
                &Pod
            };
            match known
                .or_else(|| format::by_content(source.text()))
                .unwrap_or(unknown)
            {
                format if is_pod(format) => (pod::read(path, name)?, format),
                format => (source, format),
            }
        };
        if let Some(most) = format
            .most_mib()
            .filter(|most| source.text().len() > most << 20)
        {
            bail!(
                "cannot read {name}: it is larger than the limit of {most} MiB for a catalog in {}",
                format.name()
            );
        }
        Ok(Self {
            path: path.to_owned(),
            ..Self::new(source, format)
        })
    }

    /// A Perl source, whatever its name, or the `.pod` beside one.
    pub(super) fn of_module(path: &Path, name: &str) -> miette::Result<Self> {
        Ok(Self {
            path: path.to_owned(),
            ..Self::new(pod::read(path, name)?, &Pod)
        })
    }

    pub fn new(source: impl Into<Arc<Source>>, format: &'static dyn Format) -> Self {
        let source = source.into();
        let parsed = format.parse(&source);
        Self {
            path: source.name().into(),
            source,
            format,
            document: parsed.document,
            faults: parsed.faults,
            is_named: true,
            module: None,
            section: None,
        }
    }

    /// The same file, read again from this text.
    pub fn with_source(&self, source: Arc<Source>) -> Self {
        Self {
            is_named: self.is_named,
            module: self.module.clone(),
            ..Self::new(source, self.format)
        }
    }

    pub fn name(&self) -> &str {
        self.source.name()
    }

    pub fn blocks(&self) -> Vec<Node<'_>> {
        self.document.root().children().collect()
    }

    /// Each name of each heading, with the heading's level and its index among the blocks. The
    /// name of a Texinfo node comes before its title.
    pub fn titles(&self) -> impl Iterator<Item = (String, u8, usize)> {
        let blocks = self.document.root().children().enumerate();
        let headings = blocks.filter_map(|(index, block)| Some((block, level(block)?, index)));
        headings.flat_map(|(heading, level, index)| {
            let is_alias =
                move |it: &Node| *it.kind() == NodeKind::IndexEntry && it.span() == heading.span();
            let aliases = heading
                .children()
                .filter(is_alias)
                .map(|it| it.text().into());
            let names = aliases.chain([heading.plain_text()]);
            names.map(move |name| (name.trim().to_owned(), level, index))
        })
    }

    /// The section of this title, in any case. Of several, the first of the highest is taken.
    pub fn section(&self, title: &str) -> Option<Section> {
        let wanted = title.trim().to_lowercase();
        let named = self
            .titles()
            .filter(|(name, ..)| name.to_lowercase() == wanted);
        let (.., index) = named.min_by_key(|(name, level, _)| (*level, name != title))?;
        Some(self.section_at(&self.blocks(), index))
    }

    /// The section whose heading is the block at `index`.
    pub fn section_at(&self, blocks: &[Node], index: usize) -> Section {
        let own = level(blocks[index]);
        let is_next = |&at: &usize| level(blocks[at]).is_some() && level(blocks[at]) <= own;
        let next = (index + 1..blocks.len()).find(is_next);
        let end = next.map_or(self.source.text().len() + 1, |next| {
            blocks[next].span().end()
        });
        Section {
            heading: own.map(|level| (level, blocks[index].span())),
            blocks: index + 1..next.unwrap_or(blocks.len()),
            extent: Span::new(blocks[index].span().start(), end),
        }
    }

    pub fn whole(&self) -> Section {
        Section {
            heading: None,
            blocks: 0..self.document.root().children().count(),
            extent: Span::new(0, self.source.text().len() + 1),
        }
    }
}

fn level(block: Node) -> Option<u8> {
    match block.kind() {
        NodeKind::Heading(level) => Some(*level),
        _ => None,
    }
}
