//! The reader of `embed.fnc`, whose lines are `flags|return type|name|parameter|...`.

use super::config::Prototypes;
use super::values::{Argument, Language, Names};
use super::{Function, Project};

impl Project {
    /// The functions of the settings for C, then any others that the prototypes give.
    pub fn functions(&self) -> miette::Result<Vec<Function>> {
        let mut functions = self.config.function.clone();
        functions.retain(|function| function.is_for(Language::C));
        if let Some(prototypes) = &self.config.prototypes {
            let source = self.read(&prototypes.file)?;
            functions.extend(discover(source.text(), prototypes, &self.config.function));
        }
        if functions.is_empty()
            && self.config.table.is_empty()
            && !self.config.reads(Language::Perl)
        {
            miette::bail!(
                help = "add a [[function]] for each, or run `diagcheck init`",
                "the configuration names no diagnostic function"
            );
        }
        Ok(functions)
    }
}

fn discover(text: &str, prototypes: &Prototypes, known: &[Function]) -> Vec<Function> {
    let named = |name: &str| {
        known
            .iter()
            .find(|function| function.name.0.iter().any(|known| known == name))
    };
    let function = |line: &str| {
        let mut fields = line
            .split('|')
            .map(|field| field.trim_ascii().trim_end_matches('\\').trim_ascii());
        let (flags, returned, name) = (fields.next()?, fields.next()?, fields.next()?);
        let (message, printf) = message_parameter(flags, returned, &fields.collect::<Vec<_>>())?;
        let lower_case = name.to_ascii_lowercase();
        let kind = prototypes
            .kinds
            .iter()
            .find(|kind| kind.pattern.is_match(&lower_case))?;
        if named(name).is_some() || prototypes.except.iter().any(|except| except == name) {
            return None;
        }
        let model = named(&kind.like)?;
        let has_category = message.0 == 1 && line.contains("U32");
        Some(Function {
            name: Names(vec![name.to_owned()]),
            message_argument: message,
            printf,
            category_argument: has_category.then_some(Argument(0)),
            categories: model.categories.clone().filter(|_| !has_category),
            ..model.clone()
        })
    };
    let lines =
        logical_lines(text).filter(|line| !line.starts_with([':', '#']) && line.contains("char"));
    lines.filter_map(function).collect()
}

fn logical_lines(text: &str) -> impl Iterator<Item = &str> {
    let newlines = memchr::memchr_iter(b'\n', text.as_bytes());
    let ends = newlines
        .filter(|&end| !text[..end].ends_with('\\'))
        .chain([text.len()]);
    ends.scan(0, |start, end| {
        Some(&text[std::mem::replace(start, end + 1)..end])
    })
}

/// Which parameter is the message, and whether it is a format. It is the text before `...`, or a
/// text that comes first or after a category, in a function that gives no answer about it.
fn message_parameter(flags: &str, returned: &str, parameters: &[&str]) -> Option<(Argument, bool)> {
    let is_text =
        |parameter: &str| parameter.contains("char") && parameter.matches('*').count() == 1;
    if let [before @ .., format, rest] = parameters
        && is_text(format)
        && (*rest == "..." || rest.contains("va_list"))
    {
        return Some((Argument(before.len()), true));
    }
    let index = usize::from(parameters.first()?.starts_with("U32"));
    let is_query = returned == "bool" || returned.contains("char") || flags.contains('P');
    (is_text(parameters.get(index)?) && !is_query).then_some((Argument(index), false))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::project::config::{Config, Layout};

    #[test]
    fn a_function_needs_the_name_and_a_message() {
        let text = "\
: p |void |old_croak |NN const char *pat|...
Afp |void |tea_croak |bool utf8 \\\n   |NN const char *pat|...
p   |void |ck_warn_tea |U32 err|NN const char *text
p   |void |croak_cold |int degrees
p   |bool |should_warn |NN const char *pv
p   |void |override |NN const char *pat|...
Afp |void |croak |NN const char *pat|...";
        let config = Config::for_tests().for_layout(Layout::Core);
        let found = discover(text, config.prototypes.as_ref().unwrap(), &config.function);
        let summary = |f: &Function| {
            (
                f.name.0[0].clone(),
                f.message_argument.0,
                f.printf,
                f.severities[0].0,
            )
        };
        let expected = [
            ("tea_croak".into(), 1, true, 'F'),
            ("ck_warn_tea".into(), 1, false, 'W'),
        ];
        assert_eq!(found.iter().map(summary).collect::<Vec<_>>(), expected);
    }
}
