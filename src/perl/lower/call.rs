//! The many ways to call a sub, or to name one.

use tree_sitter::Node;

use super::{Lowerer, operands};
use crate::perl::tree::{Call, Callee, Id, Ids, Jump, Kind, Sigil};
use crate::source::Span;

impl<'t> Lowerer<'_, 't> {
    pub(super) fn function_call(&mut self, node: Node<'t>) -> Kind {
        let (name, mut arguments) = match node.kind() {
            "bareword" | "function" => (node, Default::default()),
            _ => (node.child(0).unwrap_or(node), operands(node)),
        };
        arguments.retain(|argument| *argument != name);
        if self.spelling(name).starts_with('&') {
            let (callee, span) = self.after_ampersand(name);
            let arguments = match name.end_byte() == node.end_byte() {
                true => self.own_arguments(node),
                false => self.items(&arguments),
            };
            return call(callee, span, arguments);
        }
        let callee = if !name.is_named()
            || name.child_count() > 0
            || self.spelling(name).starts_with("CORE::")
        {
            Callee::Builtin
        } else if name == node {
            Callee::Bareword
        } else {
            Callee::Function
        };
        let arguments = match (self.spelling(name), &arguments[..]) {
            ("defined" | "exists" | "undef", &[sub]) if self.spelling(sub).starts_with('&') => {
                [].into()
            }
            _ => self.items(&arguments),
        };
        call(callee, self.span(name), arguments)
    }

    pub(super) fn method_call(&mut self, node: Node<'t>) -> Kind {
        let Some(method) = node.child_by_field_name("method") else {
            return self.other(node);
        };
        let mut parts = operands(node);
        parts.retain(|part| *part != method);
        let callee = match method.named_child(0) {
            Some(variable) => Callee::Computed(self.lower(variable)),
            None => Callee::Method,
        };
        // The invocant is one argument, even if it is written as a list.
        let (invocant, rest) = parts.split_at(parts.len().min(1));
        let arguments = [self.lower_all(invocant), self.items(rest)].concat();
        call(callee, self.span(method), arguments.into())
    }

    pub(super) fn code_call(&mut self, node: Node<'t>) -> Kind {
        let [code, ref arguments @ ..] = operands(node)[..] else {
            return Kind::Undefined;
        };
        let callee = Callee::Computed(self.lower(code));
        call(callee, self.span(code), self.items(arguments))
    }

    /// `goto &name` is a call with the sub's own arguments, whose result is returned.
    pub(super) fn goto(&mut self, node: Node<'t>) -> Kind {
        let Some(&target) = operands(node)
            .first()
            .filter(|target| target.kind() != "label")
        else {
            return Kind::Jump(Jump::Goto);
        };
        let mut id = self.lower(target);
        if !self.spelling(target).starts_with('&') {
            let call = call(
                Callee::Computed(id),
                self.span(target),
                self.own_arguments(target),
            );
            id = self.push(target, call);
        }
        Kind::Return(id)
    }

    pub(super) fn reference(&mut self, node: Node<'t>) -> Kind {
        let is_sub = |referent: &Node| {
            referent.kind() == "function" && self.spelling(*referent).starts_with('&')
        };
        match node
            .named_child(0)
            .filter(is_sub)
            .map(|sub| self.after_ampersand(sub))
        {
            Some((Callee::Computed(code), _)) => Kind::List([code].into()),
            Some((_, name)) => Kind::SubReference(name),
            None => Kind::Reference(self.operand(node)),
        }
    }

    fn after_ampersand(&mut self, function: Node<'t>) -> (Callee, Span) {
        if let Some(code) = self.braced_reference(function) {
            return (Callee::Computed(code), self.span(function));
        }
        match function.named_child(0) {
            Some(name) if name.named_child_count() == 0 => (Callee::Function, self.span(name)),
            Some(code) => (Callee::Computed(self.operand(code)), self.span(function)),
            None => (Callee::Function, self.span(function)),
        }
    }

    /// The `@_` that is passed without being written. It has an empty name.
    fn own_arguments(&mut self, node: Node) -> Ids {
        let all: Id = self.push(node, Kind::Variable(Sigil::Array, Span::default()));
        [all].into()
    }
}

pub(super) fn call(callee: Callee, name: Span, arguments: Ids) -> Kind {
    Kind::Call(Box::new(Call {
        callee,
        name,
        arguments,
    }))
}
