//! Control flow and definitions, by the query in `queries/perl/constructs.scm`.

use std::sync::LazyLock;

use smallvec::SmallVec;
use tree_sitter::{Node, Query, StreamingIterator};

use super::call::call;
use super::{Lowerer, Nodes, operands};
use crate::perl::grammar;
use crate::perl::tree::{Arm, Callee, Id, Kind, Lifetime, Loop, Package, Parameter, Sub};

static QUERY: LazyLock<Query> =
    LazyLock::new(|| grammar::query(include_str!("../../../queries/perl/constructs.scm")));

/// What the query captured at one node.
struct Captures<'t> {
    role: &'static str,
    /// In the order of the text.
    parts: SmallVec<[(&'static str, Node<'t>); 4]>,
}

impl<'t> Captures<'t> {
    fn all(&self, name: &str) -> Nodes<'t> {
        let named = self.parts.iter().filter(|part| part.0 == name);
        named.map(|part| part.1).collect()
    }

    fn one(&self, name: &str) -> Option<Node<'t>> {
        self.all(name).first().copied()
    }
}

impl<'t> Lowerer<'_, 't> {
    pub(super) fn construct(&mut self, node: Node<'t>) -> Kind {
        if node.named_child_count() == 0 {
            return Kind::Other([].into());
        }
        let captures = self.captures(node);
        let kind = match captures.role {
            "branch" => Some(self.branch(node, captures)),
            "loop" => Some(self.repetition(node, &captures)),
            "attempt" => self.attempt(node, &captures),
            "sub" | "method" => self.sub(&captures),
            "package" => self.package(&captures),
            "use" => self.import(node, &captures),
            "label" => captures
                .one("body")
                .map(|body| Kind::Label(self.lower(body))),
            _ if self.spelling(node).starts_with("eval") => self.string_eval(node),
            _ => None,
        };
        kind.unwrap_or_else(|| self.other(node))
    }

    fn captures(&mut self, node: Node<'t>) -> Captures<'t> {
        let query: &'static Query = &QUERY;
        let mut captures = Captures {
            role: "",
            parts: SmallVec::new(),
        };
        self.queries.set_max_start_depth(Some(0));
        let mut matches = self.queries.matches(query, node, self.text.as_bytes());
        while let Some(found) = matches.next() {
            for capture in found.captures() {
                let name = query.capture_names()[capture.index as usize];
                if capture.node == node {
                    captures.role = name;
                } else if !capture.node.is_extra() {
                    captures.parts.push((name, capture.node));
                }
            }
        }
        captures.parts.sort_by_key(|part| part.1.start_byte());
        captures.parts.dedup();
        captures
    }

    /// A chain of `elsif` or `?:` is read in a loop, since it is no deep nesting to its author.
    fn branch(&mut self, node: Node<'t>, mut captures: Captures<'t>) -> Kind {
        let mut arms = Vec::new();
        loop {
            // A here-document in `A if B` comes before one in its condition.
            let is_postfix = node.kind().starts_with("postfix");
            let early = is_postfix.then(|| self.list(node, &captures.all("then")));
            let mut condition = self.list(node, &captures.all("condition"));
            if captures.one("unless").is_some() {
                condition = self
                    .out
                    .tree
                    .push(self.out.tree[condition].span, Kind::Not(condition));
            }
            let then = early.unwrap_or_else(|| self.list(node, &captures.all("then")));
            arms.push(Arm { condition, then });
            match captures.one("otherwise") {
                Some(next) if matches!(next.kind(), "elsif" | "conditional_expression") => {
                    captures = self.captures(next)
                }
                last => {
                    let otherwise = last.map(|last| self.lower(last));
                    return Kind::Branch {
                        arms: arms.into(),
                        otherwise,
                    };
                }
            }
        }
    }

    fn repetition(&mut self, node: Node<'t>, captures: &Captures<'t>) -> Kind {
        let variables = self.lower_all(&captures.all("variable"));
        let list = captures.one("list").map(|list| self.lower(list));
        let first = self.out.tree.next_id();
        let steps = self.lower_all(&captures.all("step"));
        let body = self.push(node, Kind::Other(steps));
        Kind::Loop(Box::new(Loop {
            list,
            variables,
            first,
            body,
        }))
    }

    fn attempt(&mut self, node: Node<'t>, captures: &Captures<'t>) -> Option<Kind> {
        let body = self.lower(captures.one("body")?);
        if node.kind() == "eval_expression" {
            return Some(Kind::Attempt(body));
        }
        let mut parts = vec![self.push(node, Kind::Attempt(body))];
        if let Some(handler) = captures.one("handler") {
            let variable = captures
                .one("variable")
                .map(|variable| self.declared(variable));
            let body = self.lower(handler);
            parts.push(self.push(handler, Kind::Handler(variable, body)));
        }
        parts.extend(self.lower_all(&captures.all("step")));
        Some(Kind::Other(parts.into()))
    }

    fn string_eval(&mut self, node: Node<'t>) -> Option<Kind> {
        let (word, mut string) = (
            node.child(0).filter(|word| word.kind() == "eval")?,
            *operands(node).first()?,
        );
        if string.kind() == "parenthesized_expression" {
            string = *operands(string).first()?;
        }
        Some(match self.evaluated_code(string) {
            Some(code) => Kind::Attempt(code),
            None => call(Callee::Builtin, self.span(word), self.items(&[string])),
        })
    }

    fn sub(&mut self, captures: &Captures<'t>) -> Option<Kind> {
        let Some(body) = captures.one("body") else {
            return Some(Kind::Undefined);
        };
        let listed = captures.one("signature").map(operands).unwrap_or_default();
        let parameters = listed.iter().filter_map(|&parameter| {
            let variable = self.declared(parameter.named_child(0)?);
            let default = parameter
                .child_by_field_name("default")
                .map(|default| self.lower(default));
            Some(Parameter { variable, default })
        });
        Some(Kind::Sub(Box::new(Sub {
            parameters: parameters.collect(),
            name: captures.one("name").map(|name| self.span(name)),
            is_method: captures.role == "method",
            body: self.lower(body),
        })))
    }

    fn import(&mut self, node: Node<'t>, captures: &Captures<'t>) -> Option<Kind> {
        let (module, mut parts) = (captures.one("name")?, captures.all("list"));
        parts.retain(|part| !matches!(part.kind(), "number" | "version"));
        let mut list = self.list(node, &parts);
        // A list of several values is one constant.
        if let (&[name, ref values @ ..], "constant") =
            (self.out.tree.items(&list), self.spelling(module))
            && values.len() > 1
        {
            let values = self.push(node, Kind::List(values.into()));
            list = self.push(node, Kind::List([name, values].into()));
        }
        Some(Kind::Use {
            module: self.span(module),
            list,
        })
    }

    fn package(&mut self, captures: &Captures<'t>) -> Option<Kind> {
        Some(Kind::Package(Box::new(Package {
            name: self.span(captures.one("name")?),
            parent: captures.one("parent").map(|parent| self.span(parent)),
            body: captures.one("body").map(|body| self.lower(body)),
        })))
    }

    /// A variable that is lexical without a `my`.
    fn declared(&mut self, node: Node<'t>) -> Id {
        let variable = self.lower(node);
        match self.out.tree[variable].kind {
            Kind::Declaration(..) => variable,
            _ => self.push(node, Kind::Declaration(Lifetime::Lexical, variable)),
        }
    }
}
