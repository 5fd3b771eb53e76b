//! The value of each form of expression.

use super::evaluator::{Ask, Evaluator, Holes, Outcome, Selector};
use crate::c::{Fault, Form, Kind, Node, Owner, Syntax, Token, split_arguments};
use crate::message::{Cause, Facts, Template, Text, Value};
use crate::scan::c::context::location_of;
use crate::source::Span;

impl<'a> Evaluator<'_, '_, 'a> {
    pub fn expression(&mut self, tokens: &[Token<'a>], ask: &Ask) -> Outcome {
        match Syntax::expression(tokens) {
            Some(syntax) => self.node(syntax.root(), ask),
            None => Ok(self.lost_at(Cause::Unparsed, tokens, ask)),
        }
    }

    pub(super) fn node(&mut self, node: Node<'_, '_, 'a>, ask: &Ask) -> Outcome {
        let mut value = self.deeper(|this| this.by_form(node, ask))?;
        if self.place == self.call {
            let argument = self.within_call(node.tokens());
            value
                .texts_mut()
                .iter_mut()
                .for_each(|text| text.argument = text.argument.or(argument));
        }
        Ok(value)
    }

    fn by_form(&mut self, node: Node<'_, '_, 'a>, ask: &Ask) -> Outcome {
        let tokens = node.tokens();
        let any_element = || ask.with(Selector::Index(None, None));
        match (node.form(), node.first(), node.last()) {
            (Form::Text, ..) if ask.path.is_empty() => self.concatenation(tokens),
            (Form::Constant, ..) if is_null(tokens) => Ok(Value::default()),
            (Form::Constant, ..) if tokens[0].kind == Kind::Character && ask.path.is_empty() => {
                Ok(self.character(&tokens[0]))
            }
            (Form::Name, ..) => self.name(&tokens[0], ask),
            (Form::Group, ..) => self.expression(node.inside(), ask),
            (Form::List, ..) => self.list(tokens, None, ask),
            (Form::Cast, _, Some(list)) if list.form() == Form::List => {
                self.list(list.tokens(), Some((node.head(), 0)), ask)
            }
            (Form::Cast | Form::Sequence, _, Some(value)) => self.node(value, ask),
            (Form::Assignment, _, Some(value)) if node.operator() == "=" => self.node(value, ask),
            (Form::Choice, ..) => self.choice(node, ask),
            (Form::Call, ..) => self.result_of(node, ask),
            (Form::Member, Some(base), _) => {
                self.guarded_at(tokens, |this| this.member(node, base, ask))
            }
            (Form::Pointer, Some(operand), _) if tokens[0].is("&") => self.address(operand, ask),
            (Form::Pointer, Some(operand), _) => match self.pointee(operand, ask)? {
                Some(value) => Ok(value),
                None => self.node(operand, &any_element()),
            },
            (Form::Index, Some(array), _) => {
                match self.pointee(array, ask)?.filter(|_| is_null(node.inside())) {
                    Some(value) => Ok(value),
                    None => {
                        let index = self.index(node.inside());
                        self.node(array, &ask.with(index))
                    }
                }
            }
            // A pointer that is moved along a table is still in it.
            (Form::Binary | Form::Update, Some(pointer), _)
                if !ask.path.is_empty()
                    && (node.form() == Form::Update || matches!(node.operator(), "+" | "-")) =>
            {
                self.node(pointer, &ask.at_any_index())
            }
            _ => Ok(self.lost_at(Cause::Computed, tokens, ask)),
        }
    }

    fn choice(&mut self, mut node: Node<'_, '_, 'a>, ask: &Ask) -> Outcome {
        let (mut value, mut facts) = (Value::default(), Facts::default());
        // A chain of them may be of any length.
        while node.form() == Form::Choice && !self.settles(&mut value) {
            let branches: Vec<_> = node.children().collect();
            let ([condition, then, otherwise] | [condition @ then, otherwise]) = branches[..]
            else {
                break;
            };
            let fact = self.fact(condition.tokens());
            let given = |fact: Option<_>| facts.and(&fact.map(Facts::from).unwrap_or_default());
            if let Some(facts) = given(fact) {
                value.unite(self.node(then, ask)?.assuming(&facts));
            }
            let Some(rest) = given(fact.map(|it| it.negated())) else {
                return Ok(value);
            };
            (node, facts) = (otherwise, rest);
        }
        if !self.settles(&mut value) {
            value.unite(self.node(node, ask)?.assuming(&facts));
        }
        Ok(value)
    }

    fn address(&mut self, operand: Node<'_, '_, 'a>, ask: &Ask) -> Outcome {
        let ask = match ask.split() {
            Some((Selector::Index(..), rest)) => rest,
            _ => ask.clone(),
        };
        match (operand.form(), operand.first()) {
            // A pointer to one row may be moved to any other.
            (Form::Index, Some(array)) if !ask.path.is_empty() => {
                self.node(array, &ask.with(Selector::Index(None, None)))
            }
            _ => self.node(operand, &ask),
        }
    }

    fn name(&mut self, name: &Token<'a>, ask: &Ask) -> Outcome {
        let (lexicon, tokens) = (self.context.lexicon, std::slice::from_ref(name));
        if is_null(tokens) {
            return Ok(Value::default());
        } else if name.kind == Kind::Parameter {
            return Ok(Value::parameter(
                name.argument_index().filter(|_| ask.path.is_empty()),
            ));
        } else if lexicon.is_caught_error(&name.text) {
            return Ok(self
                .rewritten_error(&name.text, name)?
                .unwrap_or_else(Value::rethrown));
        } else if lexicon.is_context(&name.text) {
            return Ok(self.lost(Cause::Computed, name.location, &Ask::default()));
        } else if let Some(conversion) = lexicon.conversion(&name.text) {
            return Ok(conversion.into());
        } else if name.is("__func__") || name.is("__FUNCTION__") {
            let file = self.context.program.file(self.place.file);
            if let Some(head) = file
                .function_at(self.place.start())
                .filter(|_| file.macro_body_at(self.place.start()).is_none())
            {
                return Ok(Template::words(head.name.text.as_bytes()).into());
            }
        }
        let Some(mut value) = self.expand(tokens, ask)? else {
            return self.guarded_at(tokens, |this| this.variable(name, ask));
        };
        // It may be a macro in one branch of an `#if`, and a global in another.
        let declarations = self
            .context
            .symbols
            .declarations_in_view(&name.text, self.place.file);
        if declarations.iter().any(|it| it.value.is_some()) {
            value.unite(self.guarded_at(tokens, |this| {
                Ok(this.global(&name.text, ask)?.unwrap_or_default())
            })?);
        }
        Ok(value)
    }

    /// What a macro gives, or `None` if `atom` is no macro.
    pub(super) fn expand(&mut self, atom: &[Token<'a>], ask: &Ask) -> Result<Option<Value>, Fault> {
        let replacements = self.expansion.step(atom, self.place)?;
        let mut values = Vec::with_capacity(replacements.len());
        for replacement in &replacements {
            values.push(match replacement.is_empty() {
                true => Template::default().into(),
                false => self.deeper(|this| this.expression(replacement, ask))?,
            });
        }
        Ok((!values.is_empty()).then(|| either_definition(values)))
    }

    /// The same for a macro that gives a format together with its arguments.
    pub(super) fn spread(&mut self, atom: &[Token<'a>]) -> Result<Vec<Vec<Token<'a>>>, Fault> {
        let is_known = |name: &Token| !name.is_name() || self.context.knows(&name.text);
        let is_atom = crate::c::atoms(atom)
            .next()
            .is_some_and(|it| it.len() == atom.len());
        if !is_atom || is_known(&atom[0]) {
            return Ok(Vec::new());
        }
        let mut replacements = self.expansion.step(atom, self.place)?;
        if replacements.iter().all(|it| split_arguments(it).len() == 1) {
            replacements.clear();
        }
        Ok(replacements)
    }

    /// What holds if a condition here is true. It matters only where texts can be combined.
    fn fact(&self, condition: &[Token<'a>]) -> Option<crate::message::Fact> {
        let may_combine = self.holes != Holes::Open || self.builders > 0 || self.place != self.call;
        let body = self.context.bodies.at(
            self.context.program,
            Some(self.place).filter(|_| may_combine)?,
        )?;
        self.context
            .fact(&body, body.clause_at(self.place.start()), condition)
    }

    /// Whether the place that is being read is in a macro's own body.
    pub(super) fn is_in_macro(&self) -> bool {
        let body = self.context.bodies.at(self.context.program, self.place);
        body.is_some_and(|body| matches!(body.owner, Owner::Macro(_)))
    }

    /// The span of those of `tokens` that are written in the call.
    pub fn within_call(&self, tokens: &[Token]) -> Option<Span> {
        let inside = tokens
            .iter()
            .filter(|token| self.call.holds(token.location));
        inside.map(|token| token.location.span).reduce(Span::to)
    }

    pub fn lost_at(&mut self, cause: Cause, tokens: &[Token], ask: &Ask) -> Value {
        self.lost(cause, location_of(tokens).unwrap_or(self.place), ask)
    }

    pub(super) fn guarded_at(
        &mut self,
        tokens: &[Token],
        read: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        self.guarded(location_of(tokens).unwrap_or(self.place), read)
    }
}

impl Ask {
    pub(super) fn at_any_index(&self) -> Self {
        match self.split() {
            Some((Selector::Index(..), rest)) => rest.with(Selector::Index(None, None)),
            _ => self.clone(),
        }
    }
}

pub(in crate::scan::c) fn is_null(tokens: &[Token]) -> bool {
    matches!(tokens, [only] if ["0", "NULL", "nullptr"].iter().any(|it| only.is(it)))
}

/// The values of the definitions of one macro. Their single texts are variants of one message.
pub(super) fn either_definition(values: Vec<Value>) -> Value {
    let (mut merged, mut rest) = (None::<Text>, Value::default());
    for value in values {
        match value.texts() {
            [only] if !only.template().has_no_words_of_its_own() => match &mut merged {
                Some(merged) => merged.add_variants(only.clone()),
                None => merged = value.into_texts().next(),
            },
            _ => rest.unite(value),
        }
    }
    let mut all: Value = merged.into_iter().collect();
    all.unite(rest);
    all
}
