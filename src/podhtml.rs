//! A whole conversion of POD to HTML, from a path to its pages.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use miette::bail;
use rayon::prelude::*;

use crate::pod::html::{PageOptions, Site, SitePage};
use crate::pod::{self, Document, Problem, ProblemKind};
use crate::project::Walk;
use crate::source::{Source, is_same_file, name_as_text, write_output};
use crate::wording::counted;

/// The extensions of the files in a folder that may hold POD. Of files that differ only in this,
/// the one listed first gives the page.
const EXTENSIONS: [&str; 4] = ["pod", "pm", "pl", "plx"];

/// The page of one file.
pub(crate) struct Converted<'a> {
    source: &'a Path,
    name: String,
    pub html: String,
    /// Says that its POD has errors, from which the parser recovered.
    pub warning: Option<String>,
}

impl<'a> Converted<'a> {
    pub fn file(source: &'a Path, options: &PageOptions) -> miette::Result<Self> {
        let Some(Parsed { document, warning }) = Parsed::read(source)? else {
            bail!("{} holds no POD", source.display());
        };
        let name = name_as_text(source.file_stem().unwrap_or_default());
        Ok(Self {
            source,
            html: options.render(&document, &name),
            name: name.into_owned(),
            warning,
        })
    }

    /// Writes the page as `output`, or into it if that is a folder.
    pub fn write(&self, output: &Path) -> miette::Result<()> {
        if is_same_file(output, self.source) {
            bail!(
                "the page would replace its own source, {}",
                self.source.display()
            );
        }
        let path = if output.is_dir() {
            output.join(format!("{}.html", self.name))
        } else {
            output.to_owned()
        };
        Ok(write_output(&path, self.html.as_bytes())?)
    }
}

/// Fills `output` with a page for each pod under `folder`, and a contents page if that has a
/// title. Gives a warning for each pod with errors.
pub(crate) fn convert_folder(
    folder: &Path,
    output: &Path,
    options: &PageOptions,
    contents_title: Option<&str>,
) -> miette::Result<Vec<String>> {
    let found: Vec<_> = (candidates(folder)?.into_par_iter())
        .map(|(stem, paths)| -> miette::Result<_> {
            let parsed = paths
                .values()
                .find_map(|path| Parsed::read(path).transpose());
            let page = |it: Parsed| {
                (
                    SitePage::new(stem, it.document, options.anchors),
                    it.warning,
                )
            };
            Ok(parsed.transpose()?.map(page))
        })
        .collect();
    let found = found.into_iter().filter_map(Result::transpose);
    let (pages, warnings): (Vec<_>, Vec<_>) = found.collect::<miette::Result<_>>()?;
    if pages.is_empty() {
        bail!("no file in {} holds POD", folder.display());
    }
    write_site(&pages, output, options, contents_title)?;
    // Nobody need wait for the trees to be freed.
    rayon::spawn(move || drop(pages));
    Ok(warnings.into_iter().flatten().collect())
}

fn write_site(
    pages: &[SitePage],
    output: &Path,
    options: &PageOptions,
    contents_title: Option<&str>,
) -> miette::Result<()> {
    let mut site = Site::new(pages, options);
    if let Some(title) = contents_title {
        let (file, html) = site.add_contents(title);
        write_output(&output.join(file), html.as_bytes())?;
    }
    let write =
        |page: &SitePage| write_output(&output.join(page.file()), site.render(page).as_bytes());
    let failure = pages.par_iter().find_map_first(|page| write(page).err());
    failure.map_or(Ok(()), |error| Err(error.into()))
}

/// The files that may give each page, by its path without `.html` and then by their rank.
fn candidates(folder: &Path) -> miette::Result<BTreeMap<String, BTreeMap<usize, PathBuf>>> {
    let mut candidates = BTreeMap::<_, BTreeMap<_, _>>::new();
    // Generated POD is often ignored by git, and belongs in the manual all the same.
    for path in Walk::default().with_ignored_files().files(folder)? {
        let rank = match path.extension() {
            Some(extension) => EXTENSIONS.iter().position(|known| extension == *known),
            None => is_perl_script(&path).then_some(EXTENSIONS.len()),
        };
        if let Some(rank) = rank {
            let stem = path
                .strip_prefix(folder)
                .unwrap_or(&path)
                .with_extension("");
            let parts: Vec<_> = stem.iter().map(name_as_text).collect();
            candidates
                .entry(parts.join("/"))
                .or_default()
                .insert(rank, path);
        }
    }
    Ok(candidates)
}

fn is_perl_script(path: &Path) -> bool {
    Source::read(path, "").is_ok_and(|file| {
        let first_line = file.text().lines().next().unwrap_or_default();
        first_line.starts_with("#!") && first_line.contains("perl")
    })
}

/// The POD of a file.
struct Parsed {
    document: Document,
    /// Says that it has errors, from which the parser recovered.
    warning: Option<String>,
}

impl Parsed {
    /// `None` if the file holds no POD.
    fn read(path: &Path) -> miette::Result<Option<Self>> {
        let source = pod::read(path, path.display().to_string())?;
        let document = Document::parse(&source);
        let describe = |problem: &Problem| {
            let line = source.line_of(problem.span.start());
            format!("{}:{line}: {}", source.name(), problem.kind)
        };
        let loses_text = |problem: &&Problem| match problem.kind {
            ProblemKind::UnsupportedEncoding(_) => !source.text().is_ascii(),
            ProblemKind::TooDeep(_) => true,
            _ => false,
        };
        if let Some(problem) = document.problems().iter().find(loses_text) {
            bail!("cannot render {}", describe(problem));
        }
        let mut errors = document.problems().iter().filter(|it| it.kind.is_error());
        let warning = errors.next().map(|first| match errors.count() {
            0 => describe(first),
            more => format!("{} (and {})", describe(first), counted(more, "more error")),
        });
        Ok(document.has_content().then_some(Self { document, warning }))
    }
}
