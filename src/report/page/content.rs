//! What the page is made from.

use super::source_url::SourceUrl;
use crate::catalog::Catalog;
use crate::coverage::Coverage;
use crate::verdict::Report;

/// All that the page shows.
pub(crate) struct Page<'a, 'c> {
    /// The project's name.
    pub title: &'a str,
    pub coverage: &'a Coverage<'c>,
    pub catalog: &'a Catalog,
    /// The result of checking `coverage`.
    pub report: &'a Report,
    pub source_url: Option<&'a SourceUrl>,
}
