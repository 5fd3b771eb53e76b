//! One site with one message, and how that is documented.

use crate::catalog::Entry;
use crate::message::{Message, Reading};
use crate::scan::{Site, Variant};

/// How a site's message is documented. Of several variants, the one with the least status counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Status {
    Documented,
    Excepted,
    /// Only by a more general entry.
    Covered,
    Undocumented,
    Skipped,
    Dynamic,
}

#[derive(Debug)]
pub(crate) struct Row<'a> {
    pub site: &'a Site,
    /// Absent if the site is dynamic.
    pub variant: Option<&'a Variant>,
    pub status: Status,
    /// The entries that document or cover it: a group for the whole message, or one for each of
    /// its lines or readings. Any entry of a group will do.
    pub entries: Vec<Vec<&'a Entry>>,
    /// If it is not documented, a reading that has no entry.
    pub unlisted: Option<&'a Message>,
    /// Whether it is a further variant of the row before it, and no message in its own right.
    pub is_alternative: bool,
}

impl Status {
    /// The word for it in listings.
    pub fn name(self) -> &'static str {
        match self {
            Self::Documented => "documented",
            Self::Excepted => "excepted",
            Self::Covered => "covered",
            Self::Undocumented => "undocumented",
            Self::Skipped => "skipped",
            Self::Dynamic => "dynamic",
        }
    }
}

impl<'a> Row<'a> {
    /// The message in catalog form.
    pub fn message(&self) -> Option<&'a Message> {
        self.variant.map(Variant::message)
    }

    pub fn readings(&self) -> &'a [Reading] {
        self.variant.map_or(&[], |variant| &variant.readings)
    }
}
