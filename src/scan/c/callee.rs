//! What a call can be a call of: a function from the settings, or a wrapper found in the sources.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Categories, Context};
use crate::c::{Call, Fault, File, Location, Macro, Token};
use crate::message::Format;
use crate::project::{Function, category_name};

/// The most ways in which one macro or function may pass its parameters on.
const MOST_WAYS: usize = 64;

#[derive(Clone)]
pub(super) enum Callee<'a> {
    Function(Arc<Signature<'a>>),
    Macro(Arc<Forwarding<'a>>),
}

/// Where a function takes its message, and what it does with it.
#[derive(PartialEq)]
pub(super) struct Signature<'a> {
    /// The function of the settings that it is, or leads to.
    pub function: &'a Function,
    pub message: usize,
    pub is_format: bool,
    pub categories: CategorySource,
    pub version: Option<usize>,
}

#[derive(Clone, PartialEq)]
pub(super) enum CategorySource {
    Argument(usize),
    Fixed(Categories),
}

/// A macro whose body has a call that takes its message from the macro's arguments.
pub(super) struct Forwarding<'a> {
    pub definition: Macro<'a>,
    /// The name and the arguments of that call, as the body spells them.
    pub inner_name: Token<'a>,
    pub arguments: Vec<Token<'a>>,
    pub inner: Callee<'a>,
    /// The texts that the call has of its own, which are sites where they are written.
    pub own_texts: Vec<Format>,
}

/// A macro or function that passes a parameter on as a message.
pub(super) struct Wrapper<'a> {
    /// Its name, in its definition.
    pub name: Token<'a>,
    pub is_static: bool,
    pub callee: Callee<'a>,
}

/// The callees whose calls one round reads.
pub(super) enum Callees<'a> {
    /// The functions of the settings, less any fallback that a macro may stand in for.
    Configured,
    /// Those functions, whatever macros there are.
    Fallbacks,
    Wrappers(FxHashMap<String, Vec<Wrapper<'a>>>),
}

impl<'a> Callees<'a> {
    pub fn wrappers(wrappers: Vec<Wrapper<'a>>) -> Self {
        let mut by_name: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for wrapper in wrappers {
            by_name
                .entry(wrapper.name.text.to_string())
                .or_default()
                .push(wrapper);
        }
        Self::Wrappers(by_name)
    }

    /// What `call`, with `count` arguments that count, may be a call of.
    pub fn of(&self, context: &Context<'a>, call: &Call, count: usize) -> Vec<Callee<'a>> {
        let (name, place) = (&*call.name.text, call.name.location);
        match self {
            Self::Configured | Self::Fallbacks => {
                let function = context.vocabulary.function(name, count).filter(|function| {
                    !function.fallback
                        || matches!(self, Self::Fallbacks)
                        || context.program.macros_named(name, place).is_empty()
                });
                function
                    .map(|function| Callee::configured(function, name))
                    .into_iter()
                    .collect()
            }
            Self::Wrappers(by_name) => {
                let wrappers = by_name.get(name).map_or(&[][..], Vec::as_slice);
                let macros = context.program.macros_named(name, place);
                let is_visible = |wrapper: &&Wrapper| match &wrapper.callee {
                    Callee::Macro(_) => macros
                        .iter()
                        .any(|visible| visible.name.location == wrapper.name.location),
                    Callee::Function(_) => wrapper.can_be_called(context, place),
                };
                wrappers
                    .iter()
                    .filter(is_visible)
                    .map(|wrapper| wrapper.callee.clone())
                    .collect()
            }
        }
    }
}

impl<'a> Callee<'a> {
    fn configured(function: &'a Function, name: &str) -> Self {
        let starred = || {
            let mut starts = function
                .name
                .0
                .iter()
                .filter_map(|pattern| pattern.strip_suffix('*'));
            category_name(
                starts
                    .find_map(|start| name.strip_prefix(start))
                    .unwrap_or_default(),
            )
        };
        let categories = match (function.category_argument, &function.categories) {
            (Some(argument), _) => CategorySource::Argument(argument.0),
            (None, None) => CategorySource::Fixed(Categories::Unknown),
            (None, Some(names)) => {
                let mut set: Vec<_> = names
                    .iter()
                    .map(|name| if name == "*" { starred() } else { name.clone() })
                    .collect();
                set.sort();
                CategorySource::Fixed(Categories::OneOf(vec![set]))
            }
        };
        Self::Function(Arc::new(Signature {
            function,
            message: function.message_argument.0,
            is_format: function.printf,
            categories,
            version: function.version_argument.map(|argument| argument.0),
        }))
    }

    /// Whether the two do the same with their arguments.
    fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Function(a), Self::Function(b)) => a == b,
            (Self::Macro(a), Self::Macro(b)) => {
                let spelling = |forwarding: &Forwarding<'a>| {
                    forwarding
                        .arguments
                        .iter()
                        .map(|token| token.text.clone())
                        .collect::<Vec<_>>()
                };
                spelling(a) == spelling(b) && a.inner.is_like(&b.inner)
            }
            _ => false,
        }
    }

    /// Whether it leads through the macro that is defined at `location`.
    pub fn goes_through(&self, location: Location) -> bool {
        match self {
            Self::Function(_) => false,
            Self::Macro(forwarding) => {
                forwarding.definition.name.location == location
                    || forwarding.inner.goes_through(location)
            }
        }
    }
}

impl Wrapper<'_> {
    fn can_be_called(&self, context: &Context, place: Location) -> bool {
        let (program, home) = (&context.program, self.name.location.file);
        let file: &File = program.file(place.file);
        // A header may have a macro for a static function of the file that includes it.
        let is_in_shared_macro =
            || program.is_shared(place.file) && file.macro_at(place.span.start()).is_some();
        place.file == home
            || (!self.is_static || program.is_shared(home) || is_in_shared_macro())
                && !program.defines_function(place.file, &self.name.text)
    }
}

/// The wrappers of earlier rounds, by where they are defined.
#[derive(Default)]
pub(super) struct Known<'a>(FxHashMap<Location, Vec<Callee<'a>>>);

impl<'a> Known<'a> {
    /// Gives the wrappers that are new, and the places of those that pass a limit.
    pub fn admit(
        &mut self,
        found: Vec<Wrapper<'a>>,
        depth: usize,
    ) -> (Vec<Wrapper<'a>>, Vec<(Location, Fault)>) {
        let (mut new, mut refused) = (Vec::new(), Vec::new());
        for wrapper in found {
            let ways = self.0.entry(wrapper.name.location).or_default();
            if ways.iter().any(|way| way.is_like(&wrapper.callee)) {
                continue;
            }
            if depth >= Fault::MAX_STEPS {
                refused.push((wrapper.name.location, Fault::TooIndirect));
            } else if ways.len() >= MOST_WAYS {
                refused.push((wrapper.name.location, Fault::TooManyVariants));
            } else {
                ways.push(wrapper.callee.clone());
                new.push(wrapper);
            }
        }
        (new, refused)
    }
}
