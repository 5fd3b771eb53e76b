//! POD as HTML that is also well-formed XML, with the ids and links of Pod::Simple::XHTML.

mod anchor;
mod body;
mod charset;
mod outline;
mod page;
mod site;
mod url;

pub(crate) use anchor::slug;
pub(crate) use body::BodyOptions;
pub(crate) use charset::Charset;
pub(crate) use outline::Anchors;
pub(crate) use page::{Frame, PageOptions, Titles};
pub(crate) use site::{Site, SitePage};
pub(crate) use url::{Affixes, MAN_PREFIX, POD_PREFIX, encode_path, runs_script};
