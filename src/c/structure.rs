//! The members of a struct.

use std::sync::Arc;

use super::declaration::Declarator;
use super::location::Location;

/// A struct or a union.
#[derive(Clone, Debug)]
pub(crate) struct Structure<'a> {
    /// Its opening brace, which tells it from any other.
    pub id: Location,
    pub members: Arc<[Declarator<'a>]>,
    /// Whether these are all its members, so that an initializer lists them in this order.
    pub is_complete: bool,
}

impl<'a> Structure<'a> {
    pub fn member(&self, name: &str) -> Option<&Declarator<'a>> {
        self.members.iter().find(|member| member.name.is(name))
    }
}
