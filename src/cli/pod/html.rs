//! `diagcheck pod html`.

use std::path::PathBuf;

use miette::bail;

use crate::cli::{Exit, output};
use crate::pod::html::{
    Affixes, Anchors, BodyOptions, Charset, Frame, MAN_PREFIX, POD_PREFIX, PageOptions, Titles,
};
use crate::podhtml::{Converted, convert_folder};
use crate::source::Source;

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

pub(super) fn run(args: &Args) -> miette::Result<Exit> {
    let options = args.page_options()?;
    let warnings = match (args.path.is_dir(), &args.output) {
        (false, output) => {
            let page = Converted::file(&args.path, &options)?;
            match output {
                Some(output) => page.write(output)?,
                None => output::print(|out| out.write_all(page.html.as_bytes()))?,
            }
            Vec::from_iter(page.warning)
        }
        (true, Some(output)) => {
            let contents_title = (!args.no_contents).then_some(&*args.contents_title);
            convert_folder(&args.path, output, &options, contents_title)?
        }
        (true, None) => bail!(
            help = "name one with -o FOLDER",
            "the pages of {} need a folder to go in",
            args.path.display()
        ),
    };
    warnings.iter().for_each(|text| output::warn(text));
    Ok(Exit::Passed)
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
