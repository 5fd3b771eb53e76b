//! The ways into the parser.

use super::{Document, Link, blocks};
use crate::source::Source;

impl Document {
    /// Parses the POD in `source`, passing over the code around it.
    pub fn parse(source: &Source) -> Self {
        blocks::parse(source)
    }
}

impl Link {
    /// Parses what stands between the brackets of an `L<>`. `None` if that is no link.
    ///
    /// ```
    /// use diagcheck::pod::{Link, LinkKind};
    ///
    /// let link = Link::parse(r#"opening|perlfunc/"open FILEHANDLE""#).unwrap();
    /// assert_eq!(link.kind, LinkKind::Pod);
    /// assert_eq!(link.text.as_deref(), Some("opening"));
    /// assert_eq!(link.page.as_deref(), Some("perlfunc"));
    /// assert_eq!(link.section.as_deref(), Some("open FILEHANDLE"));
    /// ```
    pub fn parse(content: &str) -> Option<Self> {
        let words: Vec<&str> = content.split_whitespace().collect();
        if words.is_empty() {
            return None;
        }
        // With more brackets than the content has in a row, nothing in it can close the link.
        let brackets = content.split(|c| c != '>').map(str::len).max()? + 2;
        let (open, close) = ("<".repeat(brackets), ">".repeat(brackets));
        let pod = format!("=pod\n\nL{open} {} {close}", words.join(" "));
        let document = Document::parse(&Source::new("", pod));
        let mut nodes = document.root().descendants();
        nodes.find_map(|node| node.link().cloned())
    }
}
