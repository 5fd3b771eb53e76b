//! Following an argument such as `packWARN2(WARN_IO, WARN_SYNTAX)` to its categories.

use super::Categories;
use super::callee::CategorySource;
use super::text::Evaluator;
use crate::c::{Arguments, Fault, Operand, Token, Value, operands, split_arguments};
use crate::project::category_name;

/// One thing that a category argument can be.
#[derive(Clone, PartialEq)]
enum Choice {
    Set(Vec<String>),
    /// This parameter of the enclosing function.
    Parameter(usize),
    Unknown,
}

impl<'a> Evaluator<'_, 'a> {
    /// The categories that an argument gives. An argument source is a parameter of the enclosing
    /// function, counted with any context.
    pub fn categories(&mut self, argument: &[Token<'a>]) -> Result<CategorySource, Fault> {
        let mut sets = Vec::new();
        let choices = self.choices(argument)?;
        for choice in &choices {
            match choice {
                Choice::Parameter(index) if choices.len() == 1 => {
                    return Ok(CategorySource::Argument(*index));
                }
                Choice::Set(set) if sets.contains(set) => {}
                Choice::Set(set) => sets.push(set.clone()),
                _ => return Ok(CategorySource::Fixed(Categories::Unknown)),
            }
        }
        let categories = if sets.is_empty() {
            Categories::Unknown
        } else {
            Categories::OneOf(sets)
        };
        Ok(CategorySource::Fixed(categories))
    }

    fn choices(&mut self, tokens: &[Token<'a>]) -> Result<Vec<Choice>, Fault> {
        self.deeper(|this| {
            let mut choices = Vec::new();
            for (operand, tokens) in operands(tokens) {
                choices.extend(match operand {
                    Operand::Name | Operand::Call => this.named_choices(tokens)?,
                    // No category yet.
                    Operand::Other
                        if matches!(tokens, [zero] if zero.is("0"))
                            && this.place() != this.call =>
                    {
                        Vec::new()
                    }
                    Operand::Other if tokens.iter().any(|token| token.is("|")) => {
                        this.combine(tokens.split(|token| token.is("|")).collect())?
                    }
                    _ => vec![Choice::Unknown],
                });
            }
            Ok(choices)
        })
    }

    fn named_choices(&mut self, atom: &[Token<'a>]) -> Result<Vec<Choice>, Fault> {
        let config = self.context.vocabulary.config;
        let prefix = config.category_prefix.as_deref();
        match atom {
            [name] => {
                if let Some(constant) = prefix.and_then(|prefix| name.text.strip_prefix(prefix)) {
                    return Ok(vec![Choice::Set(vec![category_name(constant)])]);
                }
            }
            [name, _, inside @ .., _]
                if config.category_packers.iter().any(|packer| name.is(packer)) =>
            {
                return self.combine(split_arguments(inside));
            }
            _ => {}
        }
        let replacements = self.expansion.step(atom, self.place())?;
        let mut choices = Vec::new();
        for replacement in &replacements {
            choices.extend(self.choices(replacement)?);
        }
        let values = match atom {
            _ if !replacements.is_empty() => Vec::new(),
            [name] if name.is_name() => self.context.program.values(name, self.place()),
            _ => vec![Value::Unknown],
        };
        for value in values {
            match value {
                Value::Expression(tokens) => {
                    choices.extend(self.visit(&tokens, |this| this.choices(&tokens))?)
                }
                Value::Parameter(index) if self.is_in_own_function() => {
                    choices.push(Choice::Parameter(index))
                }
                _ => choices.push(Choice::Unknown),
            }
        }
        Ok(choices)
    }

    /// The sets that take one choice from each part.
    fn combine(&mut self, parts: Arguments<'_, 'a>) -> Result<Vec<Choice>, Fault> {
        if let [only] = parts[..] {
            return self.choices(only);
        }
        let mut sets = vec![Vec::new()];
        for part in parts {
            let mut longer = Vec::new();
            for choice in self.choices(part)? {
                let Choice::Set(more) = choice else {
                    return Ok(vec![Choice::Unknown]);
                };
                longer.extend(sets.iter().map(|set| [&set[..], &more[..]].concat()));
            }
            if longer.len() > Fault::MAX_VARIANTS {
                return Err(Fault::TooManyVariants);
            }
            sets = longer;
        }
        let sorted = |mut set: Vec<String>| {
            set.sort();
            set.dedup();
            Choice::Set(set)
        };
        Ok(sets.into_iter().map(sorted).collect())
    }
}
