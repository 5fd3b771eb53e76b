//! Operators, variables and subscripts.

use tree_sitter::Node;

use super::{Lowerer, operands};
use crate::perl::escape::Quoting;
use crate::perl::quote::name_length;
use crate::perl::tree::{Assign, Id, Ids, Jump, Kind, Lifetime, Sigil};

/// Binary operators whose chains are one node.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Chain {
    Concatenation,
    And,
    Or,
    Binding,
    Other,
}

impl<'t> Lowerer<'_, 't> {
    pub(super) fn expression(&mut self, node: Node<'t>) -> Id {
        let kind = match node.kind() {
            "expression_statement"
            | "localization_expression"
            | "do_expression"
            | "else"
            | "indirect_object"
            | "list_expression"
            | "parenthesized_expression"
            | "stub_expression" => {
                return self.list(node, &operands(node));
            }
            "block" | "block_statement" => Kind::Block(self.lower_all(&operands(node))),
            "number" | "autoquoted_bareword" => Kind::Text(Quoting::BARE),
            "string_literal"
            | "interpolated_string_literal"
            | "quoted_word_list"
            | "command_string"
            | "quoted_regexp"
            | "match_regexp" => return self.quote(node),
            "substitution_regexp" | "transliteration_expression" => match self.edit(None, node) {
                Some(edit) => edit,
                None => return self.quote(node),
            },
            "heredoc_token" | "command_heredoc_token" => return self.heredoc(node),
            "scalar" => self.variable(node, Sigil::Scalar),
            "array" => self.variable(node, Sigil::Array),
            "hash" => self.variable(node, Sigil::Hash),
            "glob" => self.variable(node, Sigil::Glob),
            "glob_slot_expression" => self.glob_slot(node),
            "variable_declaration" => self.declaration(node),
            "array_element_expression" => self.subscript(node, Sigil::Array),
            "hash_element_expression" => self.subscript(node, Sigil::Hash),
            "slice_expression" if self.spelling(node).ends_with('}') => {
                self.subscript(node, Sigil::Hash)
            }
            "slice_expression" | "anonymous_slice_expression" => self.subscript(node, Sigil::Array),
            "scalar_deref_expression" => Kind::Dereference(Sigil::Scalar, self.operand(node)),
            "array_deref_expression" => Kind::Dereference(Sigil::Array, self.operand(node)),
            "hash_deref_expression" => Kind::Dereference(Sigil::Hash, self.operand(node)),
            "anonymous_array_expression" => Kind::Anonymous(Sigil::Array, self.operand(node)),
            "anonymous_hash_expression" => Kind::Anonymous(Sigil::Hash, self.operand(node)),
            "refgen_expression" => self.reference(node),
            "assignment_expression" => self.assignment(node),
            "binary_expression" | "lowprec_logical_expression" => self.binary(node),
            "unary_expression" if self.spelling(node).starts_with('+') => {
                return self.operand(node);
            }
            "unary_expression" if self.spelling(node).starts_with('!') => {
                Kind::Not(self.operand(node))
            }
            "unary_expression" if self.spelling(node).parse::<i64>().is_ok() => {
                Kind::Text(Quoting::BARE)
            }
            "logical_not_expression" => Kind::Not(self.operand(node)),
            "preinc_expression" | "postinc_expression" => {
                let (target, value) = (self.operand(node), self.push(node, Kind::Undefined));
                Kind::Assignment {
                    target,
                    operator: Assign::Other,
                    value,
                }
            }
            "undef_expression" if node.named_child_count() == 0 => Kind::Undefined,
            "return_expression" => Kind::Return(self.operand(node)),
            "loopex_expression" if self.spelling(node).starts_with("redo") => {
                Kind::Jump(Jump::Redo)
            }
            "loopex_expression" if node.named_child_count() == 0 => Kind::Jump(Jump::Loop),
            "loopex_expression" => Kind::Jump(Jump::OuterLoop),
            "goto_expression" => self.goto(node),
            "bareword"
            | "function"
            | "function_call_expression"
            | "ambiguous_function_call_expression"
            | "func0op_call_expression"
            | "func1op_call_expression"
            | "map_grep_expression"
            | "sort_expression" => self.function_call(node),
            "method_call_expression" => self.method_call(node),
            "coderef_call_expression" => self.code_call(node),
            "equality_expression" | "relational_expression" => self.other(node),
            _ => self.construct(node),
        };
        self.push(node, kind)
    }

    pub(super) fn other(&mut self, node: Node<'t>) -> Kind {
        Kind::Other(self.lower_all(&operands(node)))
    }

    pub(super) fn operand(&mut self, node: Node<'t>) -> Id {
        self.list(node, &operands(node))
    }

    /// A named variable, or what an expression refers to.
    pub(super) fn variable(&mut self, node: Node<'t>, sigil: Sigil) -> Kind {
        let plain = self.spelling(node).get(1..).unwrap_or_default();
        if !plain.is_empty() && name_length(plain) == plain.len() {
            return Kind::Variable(sigil, self.span_of(node.start_byte() + 1..node.end_byte()));
        }
        let Some(name) = node.named_child(0) else {
            return Kind::Undefined;
        };
        if let Some(reference) = self.braced_reference(node) {
            return Kind::Dereference(sigil, reference);
        }
        match name.kind() {
            "varname" if name.named_child_count() == 0 => Kind::Variable(sigil, self.span(name)),
            "block" => Kind::Dereference(sigil, self.lower(name)),
            _ => Kind::Dereference(sigil, self.operand(name)),
        }
    }

    /// The grammar takes the `\$a` of `${\$a}` for a name.
    pub(super) fn braced_reference(&mut self, node: Node<'t>) -> Option<Id> {
        let inside = self
            .spelling(node)
            .get(1..)?
            .strip_prefix('{')?
            .strip_suffix('}')?;
        let is_misread = inside.trim_start().starts_with('\\')
            && inside.trim().len() > 1
            && node.named_child(0)?.named_child_count() == 0;
        is_misread.then(|| self.quoted_code(node.start_byte() + 2..node.end_byte() - 1))
    }

    /// `*name{CODE}` is another way to write `\&name`.
    fn glob_slot(&mut self, node: Node<'t>) -> Kind {
        let parts = self.lower_all(&operands(node));
        match parts.first().map(|&glob| &self.out.tree[glob].kind) {
            Some(&Kind::Variable(Sigil::Glob, name)) if self.spelling(node).ends_with("{CODE}") => {
                Kind::SubReference(name)
            }
            _ => Kind::Other(parts),
        }
    }

    fn declaration(&mut self, node: Node<'t>) -> Kind {
        let lifetime = match self.spelling(node) {
            text if text.starts_with("our") => Lifetime::Package,
            text if text.starts_with("state") => Lifetime::Lasting,
            _ => Lifetime::Lexical,
        };
        let variables = match node.child_by_field_name("variable") {
            Some(variable) => self.lower(variable),
            None => {
                let listed: Vec<_> = node
                    .children_by_field_name("variables", &mut node.walk())
                    .collect();
                let items = self.items(&listed);
                self.push(node, Kind::List(items))
            }
        };
        Kind::Declaration(lifetime, variables)
    }

    fn subscript(&mut self, node: Node<'t>, sigil: Sigil) -> Kind {
        let [whole, ref keys @ ..] = operands(node)[..] else {
            return Kind::Undefined;
        };
        let container = match whole.kind() {
            "container_variable" | "slice_container_variable" => self.variable(whole, sigil),
            _ if node.kind() == "anonymous_slice_expression" => Kind::List(self.items(&[whole])),
            _ => Kind::Dereference(sigil, self.lower(whole)),
        };
        let (container, key) = (self.push(whole, container), self.list(node, keys));
        match node.kind() {
            "slice_expression" => Kind::Slice {
                container,
                keys: key,
            },
            _ => Kind::Element { container, key },
        }
    }

    fn assignment(&mut self, node: Node<'t>) -> Kind {
        let [left, right] = operands(node)[..] else {
            return self.other(node);
        };
        let operator = match operator(node) {
            "=" => Assign::Set,
            ".=" => Assign::Append,
            "||=" | "//=" | "&&=" => Assign::Default,
            _ => Assign::Other,
        };
        let mut target = self.lower(left);
        // Parentheses make a list of one variable: `($first) = @_`.
        let is_list = matches!(
            self.out.tree[target].kind,
            Kind::List(_) | Kind::Declaration(..)
        );
        if !is_list && self.spelling(left).ends_with(')') && operator == Assign::Set {
            target = self.push(left, Kind::List([target].into()));
        }
        let mut value = self.lower(right);
        // `*a = *b` gives a the sub of b too.
        if let Kind::Variable(Sigil::Glob, name) = self.out.tree[value].kind
            && left.kind() == "glob"
        {
            value = self.push(right, Kind::SubReference(name));
        }
        Kind::Assignment {
            target,
            operator,
            value,
        }
    }

    /// A chain is read in a loop, since a long one is no deep nesting to its author.
    fn binary(&mut self, node: Node<'t>) -> Kind {
        let chain = Chain::of(node);
        let (mut parts, mut pending) = (Vec::new(), vec![node]);
        while let Some(next) = pending.pop() {
            if next == node
                || next.kind_id() == node.kind_id()
                    && chain != Chain::Binding
                    && Chain::of(next) == chain
            {
                pending.extend(operands(next).into_iter().rev());
            } else {
                parts.push(next);
            }
        }
        if let (Chain::Binding, &[target, edit]) = (chain, &parts[..])
            && let Some(edit) = self.edit(Some(target), edit)
        {
            return edit;
        }
        let parts: Ids = self.lower_all(&parts);
        match chain {
            Chain::Concatenation => Kind::Concatenation(parts),
            Chain::And => Kind::And(parts),
            Chain::Or => Kind::Or(parts),
            Chain::Binding | Chain::Other => Kind::Other(parts),
        }
    }
}

impl Chain {
    fn of(node: Node) -> Self {
        match operator(node) {
            "." => Self::Concatenation,
            "and" | "&&" => Self::And,
            "or" | "||" | "//" => Self::Or,
            "=~" => Self::Binding,
            _ => Self::Other,
        }
    }
}

fn operator<'t>(node: Node<'t>) -> &'t str {
    node.child_by_field_name("operator")
        .map_or("", |operator| operator.kind())
}
