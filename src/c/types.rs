//! Structs and enums, as far as it takes to follow a member or an index.

use super::declaration::{Declarator, outer};
use super::digest::Depth;
use super::location::{FileId, Location};
use super::structure::Structure;
use super::symbols::Symbols;
use super::syntax::without_ends;
use super::token::{Kind, Token, closing, split_arguments};
use crate::source::Span;

/// How many typedefs may lie between a name and its struct.
const MOST_TYPEDEFS: usize = 8;

impl<'a> Symbols<'a> {
    /// The struct that the specifiers of a declaration, or the words of a cast, name.
    pub fn structure(&self, specifiers: &[Token<'a>], user: FileId) -> Option<Structure<'a>> {
        let mut specifiers = specifiers.to_vec();
        for _ in 0..MOST_TYPEDEFS {
            if let Some(open) = specifiers.iter().position(|token| token.is("{")) {
                return Some(self.with_body(&specifiers[open..=closing(&specifiers, open)?]));
            }
            let is_no_keyword = |it: &&Token| !it.is("struct") && !it.is("union");
            if let Some(tag) = outer(&specifiers).skip_while(is_no_keyword).nth(1) {
                return self.tagged(&tag.text, user);
            }
            let names: Vec<_> = outer(&specifiers)
                .filter(|it| !it.is_keyword() && it.is_name())
                .collect();
            let typedef = names.iter().rev().find_map(|name| {
                let mut declarations = self.declarations_in_view(&name.text, user).into_iter();
                declarations.find(Declarator::is_typedef)
            });
            specifiers = typedef?.specifiers.to_vec();
        }
        None
    }

    /// The tag of a struct, and the typedefs that lead to it.
    pub fn names_of(&self, structure: &Structure) -> Vec<Token<'a>> {
        let variants = self.declaration_at(structure.id);
        let tokens = variants.first().map_or(&[][..], |it| it);
        let open = tokens.iter().position(|it| it.location == structure.id);
        let tag = open
            .and_then(|open| tokens[..open].last())
            .filter(|it| !it.is_keyword());
        let typedefs = |declarators: Vec<Declarator<'a>>| {
            declarators
                .into_iter()
                .filter(Declarator::is_typedef)
                .map(|it| it.name)
        };
        let mut names: Vec<_> = tag
            .filter(|it| it.is_name())
            .cloned()
            .into_iter()
            .chain(typedefs(Declarator::all_in(tokens)))
            .collect();
        for index in 0..MOST_TYPEDEFS {
            let Some(name) = names.get(index).cloned() else {
                break;
            };
            for place in self.in_view(&name.text, structure.id.file) {
                if self
                    .program
                    .file(place.file)
                    .declaration_starts_with(place.start(), "typedef")
                {
                    let variants = self.declaration_at(place);
                    let mut all: Vec<_> = variants
                        .iter()
                        .flat_map(|it| Declarator::all_in(it))
                        .collect();
                    all.retain(|it| {
                        outer(&it.specifiers).any(|it| it.is(&name.text))
                            && names.iter().all(|known| known.text != it.name.text)
                    });
                    names.extend(typedefs(all));
                }
            }
        }
        names.sort_by(|a, b| a.text.cmp(&b.text));
        names.dedup_by(|a, b| a.text == b.text);
        names
    }

    /// The structs in view of `user` that have a member of this name, up to the second.
    pub fn structures_with(&self, member: &str, user: FileId) -> Vec<Structure<'a>> {
        let mut found: Vec<Structure> = Vec::new();
        for place in self.in_view(member, user) {
            let structure = self
                .data_tokens(place, &["struct", "union"])
                .map(|it| self.with_body(&it));
            if let Some(structure) = structure.filter(|it| it.member(member).is_some())
                && found.iter().all(|other| other.id != structure.id)
            {
                found.push(structure);
            }
            if found.len() > 1 {
                break;
            }
        }
        found
    }

    /// If a name is a constant of an enum, its value where that takes only counting.
    pub fn enumerator(&self, name: &str, user: FileId) -> Option<Option<i64>> {
        let mut values = self
            .in_view(name, user)
            .filter_map(|place| self.enumerator_at(name, place));
        let first = values.next()?;
        Some(first.filter(|_| values.all(|other| other == first)))
    }

    fn enumerator_at(&self, name: &str, place: Location) -> Option<Option<i64>> {
        let tokens = self.data_tokens(place, &["enum"])?;
        let file = self.program.file(place.file);
        let mut next = Some(0)
            .filter(|_| !file.has_directive_in(file.data_at(place.start()).unwrap_or_default()));
        for item in split_arguments(without_ends(&tokens)) {
            let value = match item {
                // A macro may stand for any number of them.
                [only] => {
                    next.filter(|_| only.is(name) || !self.program.is_macro(&only.text, place))
                }
                [_, sign, number] if sign.is("=") => number.integer(),
                _ => None,
            };
            if item.first()?.is(name) {
                return Some(value);
            }
            next = value.map(|value| value.saturating_add(1));
        }
        None
    }

    fn in_view(&self, name: &str, user: FileId) -> impl Iterator<Item = Location> {
        let files = self.files_in_view(name, user).into_iter();
        files.flat_map(move |file| {
            let spans = self.program.mentions(file, name, Depth::Top).to_vec();
            spans.into_iter().map(move |span| Location { file, span })
        })
    }

    /// The outermost braces around `place`, if they are the body of a type with such a keyword.
    fn data_tokens(&self, place: Location, keywords: &[&str]) -> Option<Vec<Token<'a>>> {
        let file = self.program.file(place.file);
        let body = file.data_at(place.start())?;
        let start = file.declaration_at(body.start()).start();
        let head: Vec<_> = file.tokens_in(start..body.start()).collect();
        let keyword = head.iter().rposition(|it| keywords.contains(&&*it.text))?;
        let is_type = head[keyword..].iter().all(|it| !it.is("="));
        is_type.then(|| file.tokens_in(body.range()).collect())
    }

    fn tagged(&self, tag: &str, user: FileId) -> Option<Structure<'a>> {
        let mut bodies = Vec::new();
        for place in self.in_view(tag, user) {
            let file = self.program.file(place.file);
            if let Some(open) = file
                .tokens_from(place.span.end())
                .next()
                .filter(|it| it.is("{"))
            {
                bodies.push(open.location);
            }
        }
        if bodies.iter().any(|open| open.file == user) {
            bodies.retain(|open| open.file == user);
        }
        self.program
            .keep_nearest(&mut bodies, user, |open| open.file);
        let open = bodies.first()?;
        self.structures.get(open).or_else(|| {
            let file = self.program.file(open.file);
            let tokens: Vec<_> = file
                .tokens_in(open.start()..file.data_at(open.start())?.end())
                .collect();
            Some(self.with_body(&tokens[..=closing(&tokens, 0)?]))
        })
    }

    /// Takes a body with its braces.
    fn with_body(&self, body: &[Token<'a>]) -> Structure<'a> {
        self.structures
            .get_or_make(body[0].location, |_| self.read_members(body))
    }

    fn read_members(&self, body: &[Token<'a>]) -> Structure<'a> {
        let (id, inside) = (body[0].location, without_ends(body));
        let span = id.span.to(body[body.len() - 1].location.span);
        let mut is_complete = !self.program.file(id.file).has_directive_in(span);
        let mut all = Vec::new();
        // The members of a struct or union with no name count as those of the outer one.
        let mut pending = vec![inside];
        while let Some(inside) = pending.pop() {
            let mut depth = 0;
            let is_end = |token: &Token| {
                depth += token.nesting();
                depth == 0 && token.is(";")
            };
            for tokens in inside.split(is_end).filter(|it| !it.is_empty()) {
                let members = Declarator::all_in(tokens);
                // A macro with no `;` after it may stand for any members.
                let hides_members = |it: &Token| {
                    let macros = self.program.macros_named(&it.text, it.location);
                    it.kind == Kind::Name && macros.iter().any(|it| it.body().any(|it| it.is(";")))
                };
                is_complete &= !members.is_empty() && !hides_members(&tokens[0]);
                if members.is_empty()
                    && let Some(open) = tokens.iter().position(|token| token.is("{"))
                {
                    pending.push(without_ends(&tokens[open..]));
                }
                all.extend(members);
            }
        }
        let members = all.into();
        let file = self.program.file(id.file);
        let word_before = |span: &Span| Some(file.name_before(file.token_end_before(span.start())));
        let mut keyword_or_tag = std::iter::successors(word_before(&id.span), word_before).take(2);
        Structure {
            is_union: keyword_or_tag.any(|word| &file.text()[word.range()] == "union"),
            id,
            members,
            is_complete,
        }
    }
}
