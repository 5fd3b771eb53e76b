//! What a call can be a call of: a function from the settings, or a wrapper found in the sources.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::context::Context;
use super::signature::Signature;
use crate::c::{Fault, FileId, Library, Location, Token};
use crate::message::Message;
use crate::source::Span;

/// The most ways in which one macro or function may pass its parameters on.
const MOST_WAYS: usize = 64;

#[derive(Clone)]
pub(super) struct Callee<'v> {
    pub target: Target<'v>,
    /// What the calls on the way to it must be given, the nearest last.
    pub guards: Vec<Guard>,
}

#[derive(Clone)]
pub(super) enum Target<'v> {
    /// A function of the settings. Which one may depend on the arguments.
    Configured(Arc<str>),
    Function(Arc<Signature<'v>>),
    Macro(Arc<Forwarding<'v>>),
    Pasted(Arc<Pasting<'v>>),
}

/// A function that calls its parameter emits only in the calls that pass it a diagnostic function.
#[derive(Clone, PartialEq)]
pub(super) struct Guard {
    /// The name in its definition.
    pub function: Location,
    pub argument: usize,
    /// What that argument must mention.
    pub name: String,
}

/// A macro whose body has a call that depends on the macro's arguments or its user's variables.
pub(super) struct Forwarding<'v> {
    /// The name in its `#define`.
    pub definition: Location,
    /// The call or the statement in its body.
    pub part: Span,
    /// The mention in that, and what it means.
    pub mention: (Location, String),
    pub inner: Meaning<'v>,
    /// The texts that the call has of its own, which are sites where they are written.
    pub own_texts: Vec<Message>,
}

/// A macro that pastes a name together, and calls it or comes to it.
pub(super) struct Pasting<'v> {
    pub definition: Location,
    pub part: Span,
    pub callees: Vec<Arc<Callees<'v>>>,
}

/// One thing that a name can mean.
#[derive(Clone)]
pub(super) struct Meaning<'v> {
    pub callee: Callee<'v>,
    /// Where it is defined and what it is, unless it is from the settings.
    pub source: Option<(Location, Kind)>,
}

/// A name that leads to a diagnostic function.
pub(super) struct Wrapper<'v> {
    pub name: String,
    /// That of the name, where it is defined.
    pub definition: Location,
    pub kind: Kind,
    pub callee: Callee<'v>,
}

/// What a wrapper is, which decides where its name means it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Macro {
        takes_arguments: bool,
        /// Whether it is just another name, as in `#define complain warn`.
        is_alias: bool,
    },
    Function {
        is_static: bool,
    },
    /// The rest hold a pointer to the function.
    Local,
    Global {
        is_static: bool,
    },
    Member,
}

/// The callees whose calls one round reads.
pub(super) enum Callees<'v> {
    /// The functions of the settings, less any fallback that a macro may stand in for.
    Configured,
    /// Those functions, whatever macros there are.
    Fallbacks,
    Wrappers(FxHashMap<String, Vec<Wrapper<'v>>>),
}

impl<'v> From<Target<'v>> for Callee<'v> {
    fn from(target: Target<'v>) -> Self {
        let guards = Vec::new();
        Self { target, guards }
    }
}

impl<'v> Callees<'v> {
    pub fn wrappers(wrappers: Vec<Wrapper<'v>>) -> Self {
        let mut by_name: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for wrapper in wrappers {
            by_name
                .entry(wrapper.name.clone())
                .or_default()
                .push(wrapper);
        }
        Self::Wrappers(by_name)
    }

    /// Whether a name is only that of macros which paste, and may have nothing to do with messages.
    pub fn only_paste(&self, name: &str) -> bool {
        let pastes = |wrapper: &Wrapper| wrapper.callee.pastes();
        matches!(self, Self::Wrappers(by_name) if by_name.get(name).is_some_and(|all| all.iter().all(pastes)))
    }

    /// What a name may mean at `place`. `count` is that of its arguments, if it has any.
    pub fn of(
        &self,
        context: &Context,
        name: &Token,
        place: Location,
        count: Option<usize>,
    ) -> SmallVec<[Meaning<'v>; 1]> {
        let (program, text) = (context.program, &*name.text);
        let is_member = program
            .file(name.location.file)
            .is_member(name.location.start());
        let Self::Wrappers(by_name) = self else {
            let is_meant = context.vocabulary.functions(text).any(|function| {
                function
                    .arguments
                    .zip(count)
                    .is_none_or(|(own, count)| own == count)
                    && (!function.fallback
                        || matches!(self, Self::Fallbacks)
                        || program.macros_named(text, place).is_empty())
            });
            let meaning = || Meaning {
                callee: Target::Configured(text.into()).into(),
                source: None,
            };
            return (is_meant && !is_member).then(meaning).into_iter().collect();
        };
        let wrappers = by_name.get(text).into_iter().flatten();
        let wrappers = wrappers.filter(|it| {
            is_member == (it.kind == Kind::Member)
                && it.may_be_seen_from(program.library, place.file)
        });
        let meaning = |wrapper: &Wrapper<'v>| Meaning {
            callee: wrapper.callee.clone(),
            source: Some((wrapper.definition, wrapper.kind)),
        };
        wrappers
            .map(meaning)
            .filter(|it| it.holds_at(context, text, place))
            .collect()
    }
}

impl<'v> Pasting<'v> {
    /// What a name that it has made may mean. See [`Callees::of`].
    pub fn meanings(
        &self,
        context: &Context,
        name: &Token,
        place: Location,
        count: Option<usize>,
    ) -> Vec<Meaning<'v>> {
        let all = self
            .callees
            .iter()
            .flat_map(|it| it.of(context, name, place, count));
        all.collect()
    }
}

impl Meaning<'_> {
    /// Whether it is a macro that makes a call with no arguments of its own.
    pub fn is_bare_macro(&self) -> bool {
        matches!(
            self.source,
            Some((
                _,
                Kind::Macro {
                    takes_arguments: false,
                    is_alias: false
                }
            ))
        )
    }

    /// Whether it is a macro, whose name means nothing without arguments.
    pub fn takes_arguments(&self) -> bool {
        matches!(
            self.source,
            Some((
                _,
                Kind::Macro {
                    takes_arguments: true,
                    ..
                }
            ))
        )
    }

    pub fn is_pointer(&self) -> bool {
        matches!(
            self.source,
            Some((_, Kind::Local | Kind::Global { .. } | Kind::Member))
        )
    }

    /// Whether the name has this meaning at `place`, as far as macros and functions decide.
    pub fn holds_at(&self, context: &Context, name: &str, place: Location) -> bool {
        let program = context.program;
        match self.source {
            Some((definition, Kind::Macro { .. })) => program
                .macros_named(name, place)
                .iter()
                .any(|it| it.name.location == definition),
            Some((definition, Kind::Function { is_static })) if definition.file != place.file => {
                // A header may have a macro for a static function of the file that includes it.
                let is_in_view = !is_static
                    || program.library.is_shared(definition.file)
                    || program
                        .file(place.file)
                        .macro_body_at(place.start())
                        .is_some();
                is_in_view && !context.symbols.defines_function(place.file, name)
            }
            _ => true,
        }
    }
}

impl Callee<'_> {
    /// Whether the two do the same with their arguments.
    fn is_like(&self, other: &Self) -> bool {
        self.guards == other.guards
            && match (&self.target, &other.target) {
                (Target::Configured(a), Target::Configured(b)) => a == b,
                (Target::Function(a), Target::Function(b)) => a == b,
                (Target::Macro(a), Target::Macro(b)) => {
                    a.mention == b.mention && a.inner.callee.is_like(&b.inner.callee)
                }
                (Target::Pasted(a), Target::Pasted(b)) => Arc::ptr_eq(a, b),
                _ => false,
            }
    }

    /// Itself, then what each macro on the way leads to.
    fn chain(&self) -> impl Iterator<Item = &Target<'_>> {
        std::iter::successors(Some(&self.target), |target| match target {
            Target::Macro(forwarding) => Some(&forwarding.inner.callee.target),
            _ => None,
        })
    }

    /// Whether it leads through the macro that is defined at `location`.
    pub fn goes_through(&self, location: Location) -> bool {
        self.chain().any(|target| match target {
            Target::Macro(it) => it.definition == location,
            Target::Pasted(it) => it.definition == location,
            _ => false,
        })
    }

    pub fn pastes(&self) -> bool {
        self.chain()
            .any(|target| matches!(target, Target::Pasted(_)))
    }
}

impl Wrapper<'_> {
    pub fn may_be_seen_from(&self, library: &Library, file: FileId) -> bool {
        match self.kind {
            Kind::Local => file == self.definition.file,
            _ => !self.is_scoped() || library.may_see(file, self.definition.file),
        }
    }

    fn is_scoped(&self) -> bool {
        !matches!(
            self.kind,
            Kind::Function { is_static: false } | Kind::Global { is_static: false }
        )
    }
}

/// Why the callers of a wrapper are not read.
pub(super) enum Refusal {
    TooDeep,
    /// That happens to functions which call each other with ever longer texts.
    TooManyWays,
}

/// The wrappers of earlier rounds.
#[derive(Default)]
pub(super) struct Known<'v> {
    by_definition: FxHashMap<Location, Vec<Callee<'v>>>,
    /// Those of the wrappers that are sure to lead to a diagnostic function.
    names: FxHashSet<String>,
}

impl<'v> Known<'v> {
    pub fn has(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    /// Gives the wrappers that are new, and those that pass a limit.
    pub fn admit(
        &mut self,
        found: Vec<Wrapper<'v>>,
        depth: usize,
    ) -> (Vec<Wrapper<'v>>, Vec<(Wrapper<'v>, Refusal)>) {
        let (mut new, mut refused) = (Vec::new(), Vec::new());
        for wrapper in found {
            let ways = self.by_definition.entry(wrapper.definition).or_default();
            if ways.iter().any(|way| way.is_like(&wrapper.callee)) {
                continue;
            }
            if depth >= Fault::MAX_STEPS {
                refused.push((wrapper, Refusal::TooDeep));
            } else if ways.len() >= MOST_WAYS {
                refused.push((wrapper, Refusal::TooManyWays));
            } else {
                ways.push(wrapper.callee.clone());
                self.names
                    .extend((!wrapper.callee.pastes()).then(|| wrapper.name.clone()));
                new.push(wrapper);
            }
        }
        (new, refused)
    }
}
