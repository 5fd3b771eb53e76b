//! What the rules about messages and entries work from.

use crate::catalog::Catalog;
use crate::coverage::Coverage;
use crate::source::Place;

/// The sources and the catalog, as one check sees them.
pub(crate) struct Check<'c, 'a> {
    pub coverage: &'c Coverage<'a>,
    pub catalog: &'a Catalog,
}

impl Check<'_, '_> {
    /// Whether the file of this place was asked for.
    pub(super) fn covers(&self, place: &Place) -> bool {
        self.coverage.inputs.selection.includes(place.file())
    }
}
