//! The values that a variable can hold where it is used, by C's rules of scope.

use std::sync::Arc;

use super::flow::Flow;
use super::mention::{Declaration, Mention, Role, Storage};
use super::{File, Location, Macro, Program, Token};
use crate::source::Span;

#[derive(Clone, Debug)]
pub(crate) enum Value<'a> {
    /// An initializer, or the right side of an assignment.
    Expression(Vec<Token<'a>>),
    /// What the caller passed as this parameter, from 0, of the enclosing function.
    Parameter(usize),
    Unknown,
}

/// All the mentions of one name in one function, macro or file. Many calls may ask for them.
pub(super) struct Mentions<'a> {
    /// Those that may give it a value.
    writes: Vec<Mention<'a>>,
    /// Where the others start.
    reads: Vec<usize>,
    /// From each declaration to the end of its block.
    scopes: Vec<Span>,
}

impl<'a> Program<'a> {
    /// The values of the variable that `name` refers to, in a call at `place`. They differ in
    /// place when the name comes from the body of a macro.
    pub fn values(&self, name: &Token, place: Location) -> Vec<Value<'a>> {
        let written = name.location;
        let is_from_macro = self
            .file(written.file)
            .macro_body_at(written.span.start())
            .is_some();
        let values = (self.local_values(&name.text, written))
            .or_else(|| self.local_values(&name.text, Some(place).filter(|_| is_from_macro)?))
            .unwrap_or_else(|| self.global_values(&name.text, place));
        if values.is_empty() {
            vec![Value::Unknown]
        } else {
            values
        }
    }

    /// Gives `None` if no variable or parameter of this name is in scope at `place`.
    fn local_values(&self, name: &str, place: Location) -> Option<Vec<Value<'a>>> {
        let (file, at) = (self.file(place.file), place.span.start());
        let macro_body = file.macro_body_at(at);
        let region = macro_body.or_else(|| file.function_body_at(at))?;
        let mentions = self.mentions_in(file, region, name);
        let variable = mentions.variable_at(at);
        let parameter = match variable {
            Some(_) => None,
            None => Some(parameter_value(file, name, at).filter(|_| macro_body.is_none())?),
        };
        let mut writes: Vec<_> = mentions.writes.iter().collect();
        writes.retain(|write| mentions.variable_at(write.span.start()) == variable);
        let declaration = writes.iter().find_map(|write| write.declaration());

        let flow = Flow { file, region, at };
        let overwrite = flow
            .last_overwrite(&writes)
            .filter(|_| macro_body.is_none());
        // Only a value that has had its use is dropped: each text that is given is a message.
        let spent = overwrite.and_then(|overwrite| {
            mentions.reads[..mentions.reads.partition_point(|&read| read < overwrite)].last()
        });
        let looks_ahead = overwrite.is_none()
            && writes.last().is_some_and(|write| write.span.start() > at)
            && (declaration.is_some_and(|declaration| declaration.is_static)
                || flow.may_come_back());
        let can_reach = |write: &&Mention| {
            let (start, has_escaped) = (write.span.start(), matches!(write.role, Role::Changes));
            (spent.is_none_or(|&spent| start > spent) || has_escaped) && (start < at || looks_ahead)
        };

        let given = writes
            .into_iter()
            .filter(can_reach)
            .flat_map(Mention::values);
        Some(
            given
                .chain(parameter.filter(|_| overwrite.is_none()))
                .collect(),
        )
    }

    fn global_values(&self, name: &str, place: Location) -> Vec<Value<'a>> {
        let read = |location: Location| {
            let mention = self
                .file(location.file)
                .mention(location.span, self.initializer_macros)?;
            match mention.role {
                Role::Declares(declaration) => Some((location.file, declaration)),
                _ => None,
            }
        };
        let mut found = self.constants_named(name);
        let is_own = found.iter().any(|location| location.file == place.file);
        found.retain(|location| !is_own || location.file == place.file);
        let mut visible: Vec<(_, Declaration)> = found.into_iter().filter_map(read).collect();
        visible.retain(|(file, declaration)| {
            is_own || !declaration.is_static || self.is_shared(*file)
        });

        let mut values = Vec::new();
        for (file, declaration) in self.nearest(visible, place.file, |(file, _)| *file) {
            values.extend(declaration.values());
            if declaration.storage != Storage::Variable {
                continue;
            }
            let is_private = declaration.is_static && !self.is_shared(file);
            for user in self
                .files()
                .iter()
                .filter(|user| !is_private || user.id == file)
            {
                let mentions = self.mentions_in(user, Span::new(0, user.text().len()), name);
                let is_global = |write: &&Mention| {
                    write.declaration().is_none()
                        && mentions.variable_at(write.span.start()).is_none()
                };
                values.extend(
                    mentions
                        .writes
                        .iter()
                        .filter(is_global)
                        .flat_map(Mention::values),
                );
            }
        }
        values
    }

    fn mentions_in(&self, file: &'a File, region: Span, name: &str) -> Arc<Mentions<'a>> {
        self.mentions
            .get_or_make((file.id, region, name.to_owned()), |_| {
                let mut mentions = Mentions {
                    writes: Vec::new(),
                    reads: Vec::new(),
                    scopes: Vec::new(),
                };
                for span in file.mentions(name, region.range()) {
                    let Some(mut mention) = file.mention(span, self.initializer_macros) else {
                        continue;
                    };
                    match &mention.role {
                        Role::Declares(_) => {
                            let start = span.start();
                            let block = file
                                .macro_body_at(start)
                                .or_else(|| file.outline.blocks_at(start).next());
                            mentions
                                .scopes
                                .extend(block.map(|block| Span::new(start, block.end())));
                        }
                        Role::IsPassed { callee, index } if self.may_assign(callee, *index) => {
                            mention.role = Role::Changes
                        }
                        Role::IsPassed { .. } | Role::Reads => {
                            mentions.reads.push(span.start());
                            continue;
                        }
                        Role::Assigns { .. } | Role::Changes => {}
                    }
                    mentions.writes.push(mention);
                }
                Arc::new(mentions)
            })
    }

    /// Whether `callee` is a macro that assigns to this argument.
    fn may_assign(&self, callee: &Token, index: usize) -> bool {
        let macros = self.macros_named(&callee.text, callee.location);
        macros.iter().any(|definition| assigns(definition, index))
    }
}

impl Mentions<'_> {
    /// Which variable the name means at `offset`, told by the end of its scope. Declarations that
    /// end together are one variable, in two branches of an `#if`.
    fn variable_at(&self, offset: usize) -> Option<usize> {
        let begun = &self.scopes[..self.scopes.partition_point(|scope| scope.start() <= offset)];
        begun
            .iter()
            .rfind(|scope| scope.contains(offset))
            .map(|scope| scope.end())
    }
}

impl<'a> Mention<'a> {
    fn declaration(&self) -> Option<&Declaration<'a>> {
        match &self.role {
            Role::Declares(declaration) => Some(declaration),
            _ => None,
        }
    }

    /// What it gives to the variable.
    fn values(&self) -> Vec<Value<'a>> {
        match &self.role {
            Role::Declares(declaration) => declaration.values(),
            Role::Assigns { value, .. } => vec![Value::Expression(value.clone())],
            _ => vec![Value::Unknown],
        }
    }
}

impl<'a> Declaration<'a> {
    fn values(&self) -> Vec<Value<'a>> {
        let first = self.value.clone().map(Value::Expression);
        first
            .into_iter()
            .chain((self.storage == Storage::Buffer).then_some(Value::Unknown))
            .collect()
    }
}

/// The value of a parameter of the function at `offset`. Only a text or a number is followed.
fn parameter_value<'a>(file: &File, name: &str, offset: usize) -> Option<Value<'a>> {
    let head = file.outline.function_at(offset)?.head;
    file.mentions(name, head.range()).next()?;
    let head = file.function_at(offset)?;
    let (index, declaration) = head.parameter(name)?;
    let has = |word| declaration.iter().any(|token| token.is(word));
    Some(if has("char") || !has("*") {
        Value::Parameter(index)
    } else {
        Value::Unknown
    })
}

/// Whether a macro assigns to one of its parameters, or takes its address.
fn assigns(definition: &Macro, parameter: usize) -> bool {
    let body: Vec<_> = definition
        .body()
        .filter(|token| !token.is("(") && !token.is(")"))
        .collect();
    body.windows(2).any(|pair| {
        let is_it = |token| definition.parameter(token) == Some(parameter);
        is_it(&pair[0]) && pair[1].is("=") || pair[0].is("&") && is_it(&pair[1])
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The values of `m` at each `use(m)`.
    fn values(text: &str) -> Vec<String> {
        let (files, initializers) = ([File::of_text(text)], ["INIT".to_owned()]);
        let program = Program::new(&files, &initializers);
        let spell = |value: &Value| match value {
            Value::Expression(tokens) => tokens.iter().map(|token| &*token.text).collect(),
            Value::Parameter(index) => format!("#{index}"),
            Value::Unknown => "?".to_owned(),
        };
        let at_use = |(at, _)| {
            let name = files[0].tokens_from(at + 4).next().unwrap();
            let values = program.values(&name, name.location);
            values.iter().map(spell).collect::<Vec<_>>().join(" ")
        };
        text.match_indices("use(m)").map(at_use).collect()
    }

    #[test]
    fn a_local_belongs_to_its_block() {
        let text = "const char m[] INIT(1);\nf() { { char *a, *m = 2; use(m); } use(m); }";
        assert_eq!(values(text), ["2", "1"]);
    }

    #[test]
    fn every_value_that_can_reach_the_use_counts() {
        assert_eq!(
            values("f() { char *m = 1; if (a) m = 2; p->m = 3; use(m); }"),
            ["1 2"]
        );
        assert_eq!(
            values("f() { char *m = 1; while (a) { use(m); m = 2; } }"),
            ["1 2"]
        );
        assert_eq!(
            values("f() { char *m = 1; if (a) goto x; g(m); m = 2; x: use(m); }"),
            ["1 2"]
        );
    }

    #[test]
    fn a_reused_variable_keeps_its_uses_apart() {
        assert_eq!(
            values("f() { char *m; m = 1; use(m); m = 2; use(m); }"),
            ["1", "2"]
        );
    }

    #[test]
    fn a_parameter_counts_until_it_is_overwritten() {
        assert_eq!(
            values("f(int a, char *m) { use(m); m = 1; use(m); }"),
            ["#1", "1"]
        );
        assert_eq!(values("f(char *m) { if (!m) m = 1; use(m); }"), ["1 #0"]);
    }

    #[test]
    fn what_cannot_be_followed_is_unknown() {
        assert_eq!(values("f() { char *m = 1; g(&m); use(m); }"), ["1 ?"]);
        assert_eq!(
            values("f() { char m[9] = 1; strcpy(m, a); use(m); }"),
            ["1 ?"]
        );
        assert_eq!(
            values("#define SET(v) ((v) = g())\nf() { char *m = 1; SET(m); use(m); }"),
            ["1 ?"]
        );
        assert_eq!(values("f() { char m[9]; use(m); }"), ["?"]);
    }

    #[test]
    fn attributes_may_follow_the_name() {
        assert_eq!(values("static char *m UNUSED = 1;\nf() { use(m); }"), ["1"]);
        assert_eq!(
            values("char m[] __attribute__((used)) = 1;\nf() { use(m); }"),
            ["1"]
        );
        assert_eq!(
            values("f(void (*g)(char *m), char *m UNUSED) { use(m); }"),
            ["#1"]
        );
    }

    #[test]
    fn a_global_pointer_has_the_values_of_every_function() {
        assert_eq!(
            values("static char *m = 1;\nf() { m = 2; }\ng() { use(m); }"),
            ["1 2"]
        );
    }
}
