//! `diagcheck pod html`.

use std::collections::BTreeMap;
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};

use miette::{bail, miette};
use rayon::prelude::*;

use crate::cli::{Outcome, output};
use crate::pod::html::{
    Affixes, Anchors, BodyOptions, Charset, Frame, MAN_PREFIX, POD_PREFIX, PageOptions, Site,
    SitePage, Titles,
};
use crate::pod::{self, Document, Problem, ProblemKind};
use crate::report::counted;
use crate::source::{Source, is_same_file, write_output};

#[derive(Debug, clap::Args)]
pub(in crate::cli) struct Args {
    /// A file that holds POD, or a folder of them
    path: PathBuf,

    /// The file to write, or for a folder the folder to fill [default: standard output]
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,

    /// Leave out the table of contents
    #[arg(long, overrides_with = "toc", help_heading = "Text")]
    no_toc: bool,
    /// Give even a fragment a table of contents
    #[arg(long, help_heading = "Text")]
    toc: bool,
    /// Give ids to headings only
    #[arg(long, help_heading = "Text")]
    no_item_anchors: bool,
    /// Link each =head1 to the top of the page
    #[arg(long, help_heading = "Text")]
    backlinks: bool,
    /// The HTML level of a =head1
    #[arg(long, value_name = "1-6", default_value_t = 1, help_heading = "Text")]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=6))]
    heading_level: u8,
    /// Copy "=begin html" regions to the page. Only for POD that you trust
    #[arg(long, help_heading = "Text")]
    raw_html: bool,

    /// The title, in place of the name in the NAME section
    #[arg(long, value_name = "TEXT", help_heading = "Title")]
    title: Option<String>,
    /// The title if there is no NAME section [default: the file's name]
    #[arg(long, value_name = "TEXT", help_heading = "Title")]
    default_title: Option<String>,
    /// Text before the title
    #[arg(long, value_name = "TEXT", help_heading = "Title")]
    title_prefix: Option<String>,
    /// Text after the title
    #[arg(
        long,
        value_name = "TEXT",
        allow_hyphen_values = true,
        help_heading = "Title"
    )]
    title_postfix: Option<String>,

    /// Link to a stylesheet, in place of the built-in style. May be repeated
    #[arg(long, value_name = "URL", help_heading = "Page")]
    #[arg(conflicts_with_all = ["header", "fragment"])]
    css: Vec<String>,
    /// Link to a script. May be repeated
    #[arg(long, value_name = "URL", help_heading = "Page")]
    #[arg(conflicts_with_all = ["header", "fragment"])]
    js: Vec<String>,
    /// HTML for all that comes before the text. It may hold {{title}} and {{root}}
    #[arg(long, value_name = "FILE", help_heading = "Page")]
    header: Option<PathBuf>,
    /// HTML for all that comes after the text
    #[arg(long, value_name = "FILE", help_heading = "Page")]
    footer: Option<PathBuf>,
    /// Write the text alone, to go inside another page
    #[arg(long, help_heading = "Page")]
    fragment: bool,
    /// The charset that the page declares
    #[arg(
        long,
        value_name = "NAME",
        default_value = "utf-8",
        help_heading = "Page"
    )]
    charset: Charset,

    /// What comes before the name in a link to another POD page
    #[arg(long, value_name = "URL", default_value = POD_PREFIX, help_heading = "Links")]
    pod_url_prefix: String,
    /// What comes after that name
    #[arg(long, value_name = "TEXT", help_heading = "Links")]
    pod_url_postfix: Option<String>,
    /// What comes before "5/crontab" in a link to a manual page
    #[arg(long, value_name = "URL", default_value = MAN_PREFIX, help_heading = "Links")]
    man_url_prefix: String,
    /// What comes after it
    #[arg(long, value_name = "TEXT", help_heading = "Links")]
    man_url_postfix: Option<String>,

    /// The title of the contents page
    #[arg(
        long,
        value_name = "TEXT",
        default_value = "Contents",
        help_heading = "Folders"
    )]
    contents_title: String,
    /// Leave out the contents page
    #[arg(long, help_heading = "Folders")]
    no_contents: bool,
}

/// The extensions of the files in a folder that may hold POD. Of files that differ only in this,
/// the one listed first gives the page.
const EXTENSIONS: [&str; 4] = ["pod", "pm", "pl", "plx"];

pub(super) fn run(args: &Args) -> miette::Result<Outcome> {
    let options = args.page_options()?;
    match (args.path.is_dir(), &args.output) {
        (false, output) => convert_file(&args.path, output.as_deref(), &options)?,
        (true, Some(output)) => convert_folder(args, output, &options)?,
        (true, None) => bail!(
            help = "name one with -o FOLDER",
            "the pages of {} need a folder to go in",
            args.path.display()
        ),
    }
    Ok(Outcome::Passed)
}

impl Args {
    fn page_options(&self) -> miette::Result<PageOptions> {
        let affixes = |prefix: Option<&String>, postfix: &Option<String>| Affixes {
            prefix: prefix.cloned().unwrap_or_default(),
            postfix: postfix.clone().unwrap_or_default(),
        };
        let template = |path: &Option<PathBuf>| match path {
            Some(path) => Source::read(path, "").map(|file| Some(file.text().to_owned())),
            None => Ok(self.fragment.then(String::new)),
        };
        Ok(PageOptions {
            body: BodyOptions {
                heading_level: self.heading_level,
                backlinks: self.backlinks,
                raw_html: self.raw_html,
                pod_urls: affixes(Some(&self.pod_url_prefix), &self.pod_url_postfix),
                man_urls: affixes(Some(&self.man_url_prefix), &self.man_url_postfix),
            },
            anchors: if self.no_item_anchors {
                Anchors::Headings
            } else {
                Anchors::HeadingsAndItems
            },
            has_table_of_contents: self.toc || !(self.no_toc || self.fragment),
            titles: Titles {
                forced: self.title.clone(),
                default: self.default_title.clone(),
                affixes: affixes(self.title_prefix.as_ref(), &self.title_postfix),
            },
            frame: Frame {
                header: template(&self.header)?,
                footer: template(&self.footer)?,
                stylesheets: self.css.clone(),
                scripts: self.js.clone(),
            },
            charset: self.charset.clone(),
        })
    }
}

fn convert_file(path: &Path, output: Option<&Path>, options: &PageOptions) -> miette::Result<()> {
    let Some(parsed) = Parsed::read(path)? else {
        bail!("{} holds no POD", path.display());
    };
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    let page = options.render(&parsed.document, &name);
    match output {
        Some(output) if is_same_file(output, path) => {
            bail!("the page would replace its own source, {}", path.display())
        }
        Some(output) if output.is_dir() => {
            write_output(&output.join(format!("{name}.html")), page.as_bytes())?;
        }
        Some(output) => write_output(output, page.as_bytes())?,
        None => output::print(|out| out.write_all(page.as_bytes()))?,
    }
    parsed.warning.as_deref().inspect(|text| output::warn(text));
    Ok(())
}

fn convert_folder(args: &Args, output: &Path, options: &PageOptions) -> miette::Result<()> {
    let found: Vec<_> = (candidates(&args.path)?.into_par_iter())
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
        bail!("no file in {} holds POD", args.path.display());
    }
    // The process is about to end, and freeing these would keep one core busy while others wait.
    let pages = ManuallyDrop::new(pages);
    let mut site = ManuallyDrop::new(Site::new(&pages, options));
    if !args.no_contents {
        let (file, html) = site.add_contents(&args.contents_title);
        write_output(&output.join(file), html.as_bytes())?;
    }
    let write =
        |page: &SitePage| write_output(&output.join(page.file()), site.render(page).as_bytes());
    if let Some(error) = pages.par_iter().find_map_first(|page| write(page).err()) {
        return Err(error.into());
    }
    warnings
        .iter()
        .flatten()
        .for_each(|text| output::warn(text));
    Ok(())
}

/// The files that may give each page, by its path without `.html` and then by their rank.
fn candidates(folder: &Path) -> miette::Result<BTreeMap<String, BTreeMap<usize, PathBuf>>> {
    let mut candidates = BTreeMap::<_, BTreeMap<_, _>>::new();
    // Generated POD is often ignored by git, and belongs in the manual all the same.
    let mut walk = ignore::WalkBuilder::new(folder);
    for entry in walk.standard_filters(false).hidden(true).build() {
        let entry = entry.map_err(|error| miette!("cannot read {}: {error}", folder.display()))?;
        let path = entry.path();
        let rank = match path.extension() {
            Some(extension) => EXTENSIONS.iter().position(|known| extension == *known),
            None => is_perl_script(path).then_some(EXTENSIONS.len()),
        };
        if let Some(rank) = rank.filter(|_| !path.is_dir()) {
            let stem = path.strip_prefix(folder).unwrap_or(path).with_extension("");
            let parts: Vec<_> = stem.iter().map(|part| part.to_string_lossy()).collect();
            candidates
                .entry(parts.join("/"))
                .or_default()
                .insert(rank, path.to_owned());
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
