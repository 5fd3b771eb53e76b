//! What the marks around a name say is done to it, and whether some marks may jump.

use std::sync::LazyLock;

use super::marks::{Class, Mark, NameKey, Role};

/// How many marks an operator may stand from its name, past brackets.
const FURTHEST_OPERATOR: usize = 32;

/// After one of these, control may come back from any later call.
static CATCHERS: LazyLock<[NameKey; 6]> = LazyLock::new(|| {
    [
        "setjmp",
        "_setjmp",
        "sigsetjmp",
        "__builtin_setjmp",
        "try",
        "__try",
    ]
    .map(NameKey::of)
});

/// From the least to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Touch {
    Read,
    /// It is an argument, so what it points to may change.
    Passed,
    Changed,
    /// It is changed by `++`, `+=` or the like.
    Stepped,
    /// Its address is stored, so it may change at any time.
    Lent,
}

impl Touch {
    /// That of the name at `at`.
    pub(super) fn of(marks: &[Mark], at: usize) -> Self {
        let class = |mark: Option<&Mark>| mark.map_or(Class::Other, |it| it.class);
        let mut earlier = marks[..at].iter().rev().take(FURTHEST_OPERATOR);
        let before = class(earlier.find(|it| !it.is(b'(')));
        let (mut depth, mut is_indexed) = (0, false);
        let is_operator = |mark: &&Mark| {
            let was_inside = depth > 0;
            depth += i32::from(mark.is(b'[')) - i32::from(mark.is(b']') && was_inside);
            is_indexed |= depth > 0;
            !was_inside && depth == 0 && !mark.is(b')')
        };
        let after = class(
            marks[at + 1..]
                .iter()
                .take(FURTHEST_OPERATOR)
                .find(is_operator),
        );
        match (before, after) {
            (Class::Sign(b'&'), _) if matches!(class(earlier.next()), Class::Assign) => Self::Lent,
            (_, Class::Step) if !is_indexed => Self::Stepped,
            (Class::Sign(b'&') | Class::Step, _) | (_, Class::Assign | Class::Step) => {
                Self::Changed
            }
            _ => match (class(marks[..at].last()), class(marks.get(at + 1))) {
                (Class::Sign(b'(' | b','), Class::Sign(b')' | b',')) => Self::Passed,
                _ => Self::Read,
            },
        }
    }
}

/// Whether control may leave some code other than at its end or by `return`, or come back into it.
pub(super) fn may_jump(marks: &[Mark]) -> bool {
    /// A label is looked for no further, so that many jumps cost no more than a few.
    const FURTHEST_LABEL: usize = 512;
    let has_label = |label: Option<&Mark>| {
        let mut pairs = marks.windows(2).take(FURTHEST_LABEL);
        label.is_some_and(|label| pairs.any(|it| it[0].class == label.class && it[1].is(b':')))
    };
    let (mut is_in_loop, mut is_in_switch) = (false, false);
    marks.iter().enumerate().any(|(at, mark)| match mark.class {
        Class::Keyword(Role::Goto(_)) => !has_label(marks.get(at + 1)),
        Class::Keyword(Role::Break) => !is_in_loop && !is_in_switch,
        Class::Keyword(Role::Continue) => !is_in_loop,
        Class::Keyword(role) => {
            is_in_loop |= matches!(role, Role::Do | Role::While(_) | Role::ForStart);
            is_in_switch |= role == Role::Switch;
            false
        }
        Class::Name(name) => CATCHERS.contains(&name),
        // A lambda of C++ that can change the locals, whenever it is called.
        Class::Sign(b'[') => marks.get(at + 1).is_some_and(|next| next.is(b'&')),
        _ => false,
    })
}

pub(super) fn may_return(marks: &[Mark]) -> bool {
    marks
        .iter()
        .any(|mark| matches!(mark.class, Class::Keyword(Role::Return)))
}

/// Whether some code has `table[n](...)` or `(*pointer)(...)`.
pub(super) fn calls_pointer(marks: &[Mark]) -> bool {
    let ends_in_pointer = |before: &[Mark]| match before {
        [.., index] if index.is(b']') => true,
        [.., open, star, _, close] => open.is(b'(') && star.is(b'*') && close.is(b')'),
        _ => false,
    };
    (0..marks.len()).any(|at| marks[at].is(b'(') && ends_in_pointer(&marks[..at]))
}
