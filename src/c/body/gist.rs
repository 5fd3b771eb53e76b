//! What a macro may do to the function that it is used in, without being expanded.

use std::sync::Arc;

use smallvec::SmallVec;

use super::marks::{Class, Mark, NameKey, Role};
use super::touch::{Touch, calls_pointer, may_jump, may_return};
use crate::c::location::{FileId, Location};
use crate::c::macros::Macro;
use crate::c::memo::Memo;
use crate::c::outline::Directive;
use crate::c::program::Program;
use crate::c::token::Token;

/// How many of the macros that one macro leads to are read.
const MOST_MACROS: usize = 256;
/// Few macros have more.
const USUAL_TOKENS: usize = 48;

type Define<'a> = (FileId, &'a Directive);

#[derive(Clone, Default)]
pub(super) struct Gist {
    /// The names that it is not given and may change or stand for, in order, each once.
    pub names: Vec<(NameKey, Touch)>,
    /// Whether it calls an argument, as an X-macro does.
    pub calls_argument: bool,
    pub changes_argument: bool,
    has_control: bool,
    ending: Ending,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Ending {
    /// With a whole statement.
    Closed,
    #[default]
    Open,
    /// Within a block, which another macro will close.
    InBlock,
}

/// The gist of one macro's own tokens.
#[derive(Default)]
struct Part<'a> {
    gist: Gist,
    inner: Vec<Define<'a>>,
}

/// The callees of which enough is known to leave them as they are.
pub(crate) trait KnownCallees: Sync {
    fn knows(&self, name: &str) -> bool;
}

/// What a name in some code is.
pub(super) enum Sense {
    Known,
    /// One for each definition.
    Macro(SmallVec<[Arc<Gist>; 1]>),
    Other,
}

pub(super) struct Gists<'a> {
    known: &'a dyn KnownCallees,
    parts: Memo<Location, Arc<Part<'a>>>,
    wholes: Memo<Location, Arc<Gist>>,
}

impl Gist {
    pub fn has(&self, name: NameKey) -> bool {
        self.names.binary_search_by_key(&name, |it| it.0).is_ok()
    }

    /// Whether it may be the head of a loop or a branch, and so govern the next statement.
    pub fn governs(&self) -> bool {
        self.has_control && self.ending == Ending::Open
    }

    /// Whether it leaves the block of a loop or a branch open.
    pub fn opens_block(&self) -> bool {
        self.has_control && self.ending == Ending::InBlock
    }

    fn add(&mut self, inner: &Self) {
        self.names.extend(&inner.names);
        self.calls_argument |= inner.calls_argument;
        self.changes_argument |= inner.changes_argument;
        self.has_control |= inner.has_control;
    }
}

impl Sense {
    pub fn gists(&self) -> &[Arc<Gist>] {
        match self {
            Self::Macro(gists) => gists,
            _ => &[],
        }
    }

    pub fn any(&self, holds: impl Fn(&Gist) -> bool) -> bool {
        self.gists().iter().any(|gist| holds(gist))
    }
}

impl<'a> Gists<'a> {
    pub fn new(known: &'a dyn KnownCallees) -> Self {
        Self {
            known,
            parts: Memo::default(),
            wholes: Memo::default(),
        }
    }

    /// What a name is at `place`.
    pub fn sense(&self, program: &'a Program<'a>, name: &str, place: Location) -> Sense {
        if self.known.knows(name) {
            return Sense::Known;
        }
        let whole = |define| {
            self.wholes
                .get_or_make(key_of(define), |_| self.whole(program, define).into())
        };
        match &program.defines_in_view(name, place)[..] {
            [] => Sense::Other,
            defines => Sense::Macro(defines.iter().copied().map(whole).collect()),
        }
    }

    fn whole(&self, program: &'a Program<'a>, define: Define<'a>) -> Gist {
        let part = |define: Define<'a>| {
            self.parts.get_or_make(key_of(define), |_| {
                let definition = Macro::new(program.file(define.0), define.1);
                definition
                    .map(|it| self.part(program, &it))
                    .unwrap_or_default()
                    .into()
            })
        };
        let own = part(define);
        let mut gist = own.gist.clone();
        let (mut found, mut next) = (SmallVec::<[_; 32]>::from_slice(&own.inner), 0);
        while let Some(&define) = found.get(next) {
            let inner = part(define);
            gist.add(&inner.gist);
            for define in &inner.inner {
                if found.len() < MOST_MACROS && !found.iter().any(|it| std::ptr::eq(it.1, define.1))
                {
                    found.push(*define);
                }
            }
            next += 1;
        }
        if gist.opens_block() {
            gist.names.push((NameKey::JUMP, Touch::Read));
        }
        gist.names
            .sort_unstable_by_key(|&(name, touch)| (name, std::cmp::Reverse(touch)));
        gist.names.dedup_by_key(|it| it.0);
        gist.names.shrink_to_fit();
        gist
    }

    fn part(&self, program: &'a Program<'a>, definition: &Macro<'a>) -> Part<'a> {
        let mut tokens = Vec::with_capacity(USUAL_TOKENS);
        tokens.extend(definition.body());
        let marks = Mark::all_of(&tokens);
        let (mut gist, mut inner) = (Gist::default(), Vec::new());
        let mut calls = calls_pointer(&marks);
        for (at, (token, mark)) in tokens.iter().zip(&marks).enumerate() {
            let Class::Name(name) = mark.class else {
                gist.has_control |= matches!(
                    mark.class,
                    Class::Keyword(Role::If | Role::While(_) | Role::ForStart)
                );
                continue;
            };
            let (touch, is_called) = (
                Touch::of(&marks, at),
                marks.get(at + 1).is_some_and(|next| next.is(b'(')),
            );
            if definition.parameter(token).is_some() {
                gist.calls_argument |= is_called;
                gist.changes_argument |= touch >= Touch::Changed;
            } else if !token.is_keyword() && !self.known.knows(&token.text) {
                // A plain word may be a variable here, and a macro in a far corner.
                let defines = match is_called || !token.text.contains(char::is_lowercase) {
                    true => program.defines_for_any_user(&token.text, token.location),
                    false => program.defines_in_view(&token.text, token.location),
                };
                calls |= is_called && defines.is_empty();
                let is_new =
                    |define: &Define| !inner.iter().any(|it: &Define| std::ptr::eq(it.1, define.1));
                let new: SmallVec<[_; 2]> = defines
                    .into_iter()
                    .filter(is_new)
                    .take(MOST_MACROS - inner.len())
                    .collect();
                inner.extend(new);
                if !is_called && (touch > Touch::Read || is_handed_on(&tokens, at)) {
                    gist.names.push((name, touch.max(Touch::Passed)));
                }
            }
        }
        let deeds = [
            (NameKey::JUMP, may_jump(&marks)),
            (NameKey::RETURN, may_return(&marks)),
            (NameKey::CALL, calls),
        ];
        gist.names
            .extend(deeds.iter().filter(|it| it.1).map(|it| (it.0, Touch::Read)));
        gist.ending = match marks.last() {
            _ if marks.iter().map(Mark::nesting).sum::<isize>() > 0 => Ending::InBlock,
            Some(last) if last.is(b';') || last.is(b'}') => Ending::Closed,
            _ => Ending::Open,
        };
        Part { gist, inner }
    }
}

fn key_of((file, directive): Define) -> Location {
    Location {
        file,
        span: directive.span,
    }
}

/// Whether a name in a macro gives a pointer into something, or is what the macro comes to.
fn is_handed_on(body: &[Token], at: usize) -> bool {
    let next = body[at + 1..].iter().find(|it| !it.is(")"));
    next.is_none_or(|it| it.is("[") || it.is("+"))
}
