//! Where a link leads.

/// Where an `L<>` leads. Its strings have formatting codes removed and escapes resolved.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Link {
    /// What kind of thing [`page`](Self::page) names.
    pub kind: LinkKind,
    /// The text before the `|`.
    pub text: Option<String>,
    /// The POD page, the manual page with its number, or the URL. `None` is this page.
    pub page: Option<String>,
    /// The heading or item, without its quotes.
    pub section: Option<String>,
    /// Whether it names a section in one of the old ways: `L<"Section">` or `L<Two Words>`.
    pub lacks_slash: bool,
}

/// What a link leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LinkKind {
    /// `L<Some::Module>`, `L<perlfunc/open>`, `L</Section>`
    Pod,
    /// `L<crontab(5)>`
    Man,
    /// `L<https://www.perl.org/>`
    Url,
}

impl Link {
    /// The page without white space around it, if that leaves anything.
    pub fn page_name(&self) -> Option<&str> {
        self.page
            .as_deref()
            .map(str::trim)
            .filter(|page| !page.is_empty())
    }

    /// The section without white space around it, if that leaves anything.
    pub fn section_name(&self) -> Option<&str> {
        self.section
            .as_deref()
            .map(str::trim)
            .filter(|section| !section.is_empty())
    }
}
