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
    pub is_union: bool,
}

impl<'a> Structure<'a> {
    pub fn member(&self, name: &str) -> Option<&Declarator<'a>> {
        self.members.iter().find(|member| member.name.is(name))
    }

    /// The other texts of a union, each of which may be read as the member of this name.
    pub fn twins_of(&self, name: &str) -> impl Iterator<Item = &Declarator<'a>> {
        let is_text = |it: &Declarator| {
            it.pointers + it.arrays == 1 && it.specifiers.iter().any(|it| it.is("char"))
        };
        let own = self.member(name).filter(|it| self.is_union && is_text(it));
        self.members.iter().filter(move |it| {
            own.is_some_and(|own| own.pointers == it.pointers) && is_text(it) && !it.name.is(name)
        })
    }
}
