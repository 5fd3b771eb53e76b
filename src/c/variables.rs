//! The values that a variable can hold where it is used, by C's rules of scope.

use super::mention::{Declaration, Mention, Role, Storage};
use super::{File, Location, Macro, Program, Token};
use crate::source::Span;

/// More mentions than this in one function are not followed.
const MAX_MENTIONS: usize = 1000;
/// The words that can carry a later assignment back to an earlier use.
const JUMP_WORDS: [&str; 3] = ["for", "while", "goto"];

#[derive(Debug)]
pub(crate) enum Value<'a> {
    /// An initializer, or the right side of an assignment.
    Expression(Vec<Token<'a>>),
    /// What the caller passed as this parameter, from 0, of the enclosing function.
    Parameter(usize),
    Unknown,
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
        let spans = file.mentions(name, region.range());
        if spans.len() > MAX_MENTIONS {
            return None;
        }
        let mentions = self.judge(file, spans);
        let scope_of = |mention: &Mention| {
            let block = file.outline.blocks_at(mention.span.start()).next();
            Span::new(
                mention.span.start(),
                macro_body.or(block).unwrap_or(region).end(),
            )
        };
        let declarations = mentions
            .iter()
            .filter(|mention| matches!(mention.role, Role::Declares(_)));
        let scopes: Vec<Span> = declarations.map(scope_of).collect();
        // Declarations that end together are one variable, in two branches of an `#if`.
        let variable_at = |offset| {
            scopes
                .iter()
                .rfind(|scope| scope.contains(offset))
                .map(|scope| scope.end())
        };
        let variable = variable_at(at);
        let parameter = match variable {
            Some(_) => None,
            None => Some(parameter_value(file, name, at).filter(|_| macro_body.is_none())?),
        };
        let mut own = mentions;
        own.retain(|mention| variable_at(mention.span.start()) == variable);

        let is_static = own.iter().any(|mention| {
            matches!(
                mention.role,
                Role::Declares(Declaration {
                    is_static: true,
                    ..
                })
            )
        });
        let flow = Flow { file, region, at };
        let overwrite = flow.last_overwrite(&own).filter(|_| macro_body.is_none());
        // Only a value that has had its use is dropped: each text that is given is a message.
        let is_read =
            |mention: &&Mention| matches!(mention.role, Role::Reads | Role::IsPassed { .. });
        let mut reads = own
            .iter()
            .filter(is_read)
            .map(|mention| mention.span.start());
        let spent = overwrite.and_then(|overwrite| reads.rfind(|&read| read < overwrite));
        let has_later = own
            .iter()
            .any(|mention| mention.span.start() > at && !is_read(&mention));
        let looks_ahead = has_later && overwrite.is_none() && (is_static || flow.may_come_back());
        own.retain(|mention| {
            let start = mention.span.start();
            let is_escape = matches!(mention.role, Role::Changes);
            (spent.is_none_or(|spent| start > spent) || is_escape) && (start < at || looks_ahead)
        });

        let mut values = self.values_given(own, place);
        values.extend(parameter.filter(|_| overwrite.is_none()));
        Some(values)
    }

    fn global_values(&self, name: &str, place: Location) -> Vec<Value<'a>> {
        let read = |location: Location| match self
            .file(location.file)
            .mention(location.span, self.initializer_macros)?
            .role
        {
            Role::Declares(declaration) => Some((location.file, declaration)),
            _ => None,
        };
        let mut found = self.constants_named(name);
        let is_own = found.iter().any(|location| location.file == place.file);
        found.retain(|location| !is_own || location.file == place.file);
        let mut visible: Vec<_> = found.into_iter().filter_map(read).collect();
        visible.retain(|(file, declaration)| {
            is_own || !declaration.is_static || self.is_shared(*file)
        });

        let mut values = Vec::new();
        for (file, declaration) in self.nearest(visible, place.file, |(file, _)| *file) {
            values.extend(declaration.value.map(Value::Expression));
            if declaration.storage == Storage::Constant {
                continue;
            }
            let is_private = declaration.is_static && !self.is_shared(file);
            let users = self
                .files()
                .iter()
                .filter(|user| !is_private || user.id == file);
            for user in users {
                let mut mentions = self.judge(user, user.mentions(name, 0..user.text().len()));
                mentions.retain(|mention| !matches!(mention.role, Role::Declares(_)));
                values.extend(self.written_values(mentions, declaration.storage, place));
            }
        }
        values
    }

    fn judge(&self, file: &'a File, spans: Vec<Span>) -> Vec<Mention<'a>> {
        spans
            .into_iter()
            .filter_map(|span| file.mention(span, self.initializer_macros))
            .collect()
    }

    /// What the declarations of a local variable, and then its other mentions, give it.
    fn values_given(&self, mut mentions: Vec<Mention<'a>>, place: Location) -> Vec<Value<'a>> {
        let (mut values, mut storage) = (Vec::new(), Storage::Variable);
        for mention in &mut mentions {
            if let Role::Declares(declaration) = &mut mention.role {
                storage = declaration.storage;
                values.extend(declaration.value.take().map(Value::Expression));
            }
        }
        if storage != Storage::Constant {
            values.extend(self.written_values(mentions, storage, place));
        }
        values
    }

    fn written_values(
        &self,
        mentions: Vec<Mention<'a>>,
        storage: Storage,
        place: Location,
    ) -> Vec<Value<'a>> {
        let value = |mention: Mention<'a>| match mention.role {
            Role::Assigns { value, .. } => Some(Value::Expression(value)),
            Role::Changes => Some(Value::Unknown),
            Role::IsPassed { callee, index } => {
                // By custom a function writes to its first argument, as `strcpy` does.
                let is_filled = storage == Storage::Buffer
                    && index == 0
                    && !place.span.contains(mention.span.start());
                let macros = self.macros_named(&callee.text, callee.location);
                let is_assigned = macros.iter().any(|definition| assigns(definition, index));
                (is_filled || is_assigned).then_some(Value::Unknown)
            }
            Role::Declares(_) | Role::Reads => None,
        };
        mentions.into_iter().filter_map(value).collect()
    }
}

/// The value of a parameter of the function at `offset`. Only a text or a number is followed.
fn parameter_value<'a>(file: &File, name: &str, offset: usize) -> Option<Value<'a>> {
    let head = file.outline.function_at(offset)?.head;
    file.mentions(name, head.range()).first()?;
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

/// The little that is worked out about the order in which a function runs.
struct Flow<'a> {
    file: &'a File,
    /// The function or macro, and the offset of the use within it.
    region: Span,
    at: usize,
}

impl Flow<'_> {
    /// The last assignment that every way to the use goes through.
    fn last_overwrite(&self, mentions: &[Mention]) -> Option<usize> {
        let assignments = mentions.iter().filter(|mention| {
            matches!(
                mention.role,
                Role::Assigns {
                    is_certain: true,
                    ..
                }
            )
        });
        let mut earlier = assignments
            .map(|mention| mention.span.start())
            .filter(|&start| start < self.at);
        let last = earlier.rfind(|&start| {
            let block = self.file.outline.blocks_at(start).next();
            block.is_some_and(|block| block.contains(self.at))
        })?;
        (!self.has_way_in(last)).then_some(last)
    }

    /// Whether a label, a loop or a directive lies between `start` and the use.
    fn has_way_in(&self, start: usize) -> bool {
        let mut tokens = self
            .file
            .tokens_from(start)
            .take_while(|token| token.location.span.start() < self.at);
        let mut open_conditionals = 0;
        let has_label = tokens.any(|token| {
            open_conditionals += i32::from(token.is("?")) - i32::from(token.is(":"));
            open_conditionals < 0 || JUMP_WORDS.contains(&&*token.text) || token.is("do")
        });
        let directives = &self.file.outline.directives;
        let passed =
            |offset| directives.partition_point(|directive| directive.span.start() < offset);
        has_label || passed(start) != passed(self.at)
    }

    /// Whether the use could run again after the code that follows it.
    fn may_come_back(&self) -> bool {
        JUMP_WORDS
            .iter()
            .any(|word| !self.file.mentions(word, self.region.range()).is_empty())
    }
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
    fn a_global_pointer_has_the_values_of_every_function() {
        assert_eq!(
            values("static char *m = 1;\nf() { m = 2; }\ng() { use(m); }"),
            ["1 2"]
        );
    }
}
