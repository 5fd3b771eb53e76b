//! Following an argument such as `packWARN2(WARN_IO, WARN_SYNTAX)` to its categories.

use super::flow::{Change, Flow, Home, Source, State, Subject};
use super::signature::CategorySource;
use super::value::Evaluator;
use crate::c::{Fault, Form, Node, Syntax, Token, split_arguments};
use crate::project::category_name;
use crate::scan::Categories;

/// One thing that a category argument can be.
#[derive(Clone, PartialEq)]
enum Choice {
    Set(Vec<String>),
    /// This parameter of the enclosing function.
    Parameter(usize),
    Unknown,
}

type Choices = Result<Vec<Choice>, Fault>;

impl<'a> Evaluator<'_, '_, 'a> {
    /// The categories that an argument gives. An argument source is a parameter of the enclosing
    /// function. Past any limit they are unknown, which only lets any tag pass.
    pub(super) fn categories(&mut self, argument: &[Token<'a>]) -> CategorySource {
        let mut sets = Vec::new();
        let choices = self.choices(argument).unwrap_or_default();
        for choice in &choices {
            match choice {
                Choice::Parameter(index) if choices.iter().all(|it| it == choice) => {
                    return CategorySource::Argument(*index);
                }
                Choice::Set(set) if sets.contains(set) => {}
                Choice::Set(set) => sets.push(set.clone()),
                _ => return CategorySource::Fixed(Categories::Unknown),
            }
        }
        CategorySource::Fixed(match sets.is_empty() {
            true => Categories::Unknown,
            false => Categories::OneOf(sets),
        })
    }

    fn choices(&mut self, tokens: &[Token<'a>]) -> Choices {
        match Syntax::expression(tokens) {
            Some(syntax) => self.choices_of(syntax.root()),
            None => Ok(vec![Choice::Unknown]),
        }
    }

    fn choices_of(&mut self, node: Node<'_, '_, 'a>) -> Choices {
        let tokens = node.tokens();
        self.deeper(|this| match node.form() {
            Form::Group => this.choices(node.inside()),
            Form::Cast | Form::Choice => {
                let values = node
                    .children()
                    .skip(usize::from(node.form() == Form::Choice));
                Ok(values
                    .map(|it| this.choices_of(it))
                    .collect::<Result<Vec<_>, _>>()?
                    .concat())
            }
            Form::Name | Form::Call => this.named_choices(tokens),
            Form::Binary if node.operator() == "|" => {
                this.combine(&node.children().map(Node::tokens).collect::<Vec<_>>())
            }
            // No category yet.
            Form::Constant if tokens[0].is("0") && this.place != this.call => Ok(Vec::new()),
            _ => Ok(vec![Choice::Unknown]),
        })
    }

    fn named_choices(&mut self, atom: &[Token<'a>]) -> Choices {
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
                return self.combine(&split_arguments(inside));
            }
            _ => {}
        }
        let replacements = self.expansion.step(atom, self.place)?;
        if !replacements.is_empty() {
            let all = replacements.iter().map(|it| self.choices(it));
            return Ok(all.collect::<Result<Vec<_>, _>>()?.concat());
        }
        let variable = Some(&atom[0]).filter(|it| atom.len() == 1 && it.is_name());
        let flow = variable.and_then(|it| {
            self.flows
                .at(&Subject::Variable(it.text.to_string()), self.place)
        });
        let Some(flow) = flow else {
            return Ok(vec![Choice::Unknown]);
        };
        let state = flow.state_at(
            self.context,
            flow.body.clause_at(self.place.start()),
            atom[0].location,
            self.focus,
        );
        self.choices_from(&flow, &state)
    }

    fn choices_from(&mut self, flow: &Flow<'a>, state: &State) -> Choices {
        let mut choices = Vec::new();
        for reaching in state.iter() {
            let Source::Write(index) = reaching.source else {
                choices.extend(self.outer_choices(flow, reaching.source)?);
                continue;
            };
            let (write, (clause, before)) = (&flow.writes[index], &flow.settings[index]);
            choices.extend(match &write.change {
                Change::Declared | Change::Aliased(_) => Vec::new(),
                Change::Assigned(value) => {
                    self.at(flow.body.location_of(*clause), write.location, |this| {
                        this.choices(value)
                    })?
                }
                Change::Passed {
                    is_address: false, ..
                } => self.deeper(|this| this.choices_from(flow, before))?,
                _ => vec![Choice::Unknown],
            });
        }
        Ok(choices)
    }

    fn outer_choices(&mut self, flow: &Flow<'a>, source: Source) -> Choices {
        let mut declarations = match (source, flow.home) {
            (Source::Outside, Home::Local) => return Ok(Vec::new()),
            (Source::Outside, Home::Parameter(index)) => return Ok(vec![Choice::Parameter(index)]),
            (Source::Outside, Home::Static) => Vec::from_iter(flow.declarator.clone()),
            (Source::Outside, Home::Outer) => self
                .context
                .symbols
                .declarations(flow.subject.name(), self.place.file),
            _ => Vec::new(),
        };
        declarations.retain(|it| it.is_constant());
        match declarations
            .iter()
            .find_map(|it| Some((it.name.location, it.value.as_ref()?)))
        {
            Some((place, value)) => self.at(place, place, |this| this.choices(value)),
            None => Ok(vec![Choice::Unknown]),
        }
    }

    /// The sets that take one choice from each part.
    fn combine(&mut self, parts: &[&[Token<'a>]]) -> Choices {
        if let [only] = parts {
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
