//! The code of a file, in far fewer forms than Perl has ways to write them.

use std::ops::Index;

use super::escape::Quoting;
use crate::source::Span;

/// A node's position in its [`Tree`]. The parts of a node come just before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Id(u32);

pub(crate) type Ids = Box<[Id]>;

#[derive(Debug, Default)]
pub(crate) struct Tree {
    nodes: Vec<Node>,
}

#[derive(Debug)]
pub(crate) struct Node {
    pub span: Span,
    pub kind: Kind,
}

#[derive(Debug)]
pub(crate) enum Kind {
    /// Fixed text: a word, a number, or a stretch of a string. Its span has no quotes.
    Text(Quoting),
    /// A quoted string: its texts, and the values between them.
    String(Ids),
    /// Operands of `.`.
    Concatenation(Ids),
    Undefined,
    List(Ids),
    /// `[LIST]` or `{LIST}`.
    Anonymous(Sigil, Id),
    /// With its name, which is empty for a `$_` or `@_` that is not written. The `$a` of `$a[0]`
    /// is the array.
    Variable(Sigil, Span),
    /// Of a variable, or of a list of them.
    Declaration(Lifetime, Id),
    Element {
        container: Id,
        key: Id,
    },
    Slice {
        container: Id,
        keys: Id,
    },
    Reference(Id),
    Dereference(Sigil, Id),
    /// `\&name`.
    SubReference(Span),
    Call(Box<Call>),
    Assignment {
        target: Id,
        operator: Assign,
        value: Id,
    },
    Edit(Box<Edit>),
    Not(Id),
    And(Ids),
    /// `or`, `||` and `//`.
    Or(Ids),
    /// `if` in all its forms, and `?:`.
    Branch {
        arms: Box<[Arm]>,
        otherwise: Option<Id>,
    },
    Loop(Box<Loop>),
    Block(Ids),
    /// The block of an `eval` or a `try`.
    Attempt(Id),
    /// A `catch` block, with its variable.
    Handler(Option<Id>, Id),
    Sub(Box<Sub>),
    Return(Id),
    Jump(Jump),
    Label(Id),
    Package(Box<Package>),
    Use {
        module: Span,
        list: Id,
    },
    /// Any other operation, with its operands.
    Other(Ids),
    /// What the grammar could not read.
    Unparsed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Sigil {
    Scalar,
    Array,
    Hash,
    Glob,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lifetime {
    /// `my` and `field`.
    Lexical,
    /// `state`, which keeps its value for the next call.
    Lasting,
    /// `our`.
    Package,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Assign {
    Set,
    Append,
    /// `||=` and `//=`.
    Default,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Jump {
    /// `next` or `last`.
    Loop,
    Redo,
    /// The same with a label.
    OuterLoop,
    Goto,
}

/// `s///` or `tr///`, done to its target in place.
#[derive(Debug)]
pub(crate) struct Edit {
    pub target: Id,
    pub pattern: Span,
    pub replacement: Span,
    pub code: Ids,
}

#[derive(Debug)]
pub(crate) struct Call {
    pub callee: Callee,
    /// The name as it is written, or the expression that gives the code.
    pub name: Span,
    /// Nested lists are flattened. A method's invocant is the first.
    pub arguments: Ids,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Callee {
    /// One of Perl's own functions.
    Builtin,
    /// A named sub.
    Function,
    /// The same with no arguments or parentheses. It may also be a class or a file handle.
    Bareword,
    Method,
    /// The code, or the name of the method, that an expression gives.
    Computed(Id),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Arm {
    pub condition: Id,
    pub then: Id,
}

#[derive(Debug)]
pub(crate) struct Loop {
    /// What a `foreach` goes through.
    pub list: Option<Id>,
    /// Its variables. With none it sets `$_`.
    pub variables: Ids,
    /// The first of the nodes that make up the body.
    pub first: Id,
    pub body: Id,
}

#[derive(Debug)]
pub(crate) struct Sub {
    pub name: Option<Span>,
    pub parameters: Box<[Parameter]>,
    /// Whether it is declared with `method`, and so has its object in `$self`.
    pub is_method: bool,
    pub body: Id,
}

/// One part of a signature.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Parameter {
    pub variable: Id,
    pub default: Option<Id>,
}

#[derive(Debug)]
pub(crate) struct Package {
    pub name: Span,
    /// The class in `:isa(...)`.
    pub parent: Option<Span>,
    pub body: Option<Id>,
}

impl Tree {
    pub(super) fn push(&mut self, span: Span, kind: Kind) -> Id {
        let id = self.next_id();
        self.nodes.push(Node { span, kind });
        id
    }

    pub(super) fn with_room_for(text: &str) -> Self {
        const BYTES_A_NODE: usize = 16;
        Self {
            nodes: Vec::with_capacity(text.len() / BYTES_A_NODE),
        }
    }

    pub(super) fn next_id(&self) -> Id {
        Id(self.nodes.len() as u32)
    }

    /// Forgets `first` and the nodes after it.
    pub(super) fn truncate(&mut self, first: Id) {
        self.nodes.truncate(first.0 as usize);
    }

    pub(super) fn between(&self, first: Id, last: Id) -> &[Node] {
        &self.nodes[first.0 as usize..=last.0 as usize]
    }

    pub fn nodes(&self) -> impl Iterator<Item = (Id, &Node)> {
        (0..).map(Id).zip(&self.nodes)
    }

    /// The items of a list. Any other node is a list of itself.
    pub fn items<'t>(&'t self, id: &'t Id) -> &'t [Id] {
        match &self[*id].kind {
            Kind::List(items) => items,
            _ => std::slice::from_ref(id),
        }
    }

    /// The characters of a text that has no value in it.
    pub(super) fn literal(&self, text: &str, id: Id) -> Option<String> {
        match &self[id].kind {
            Kind::Text(quoting) => Some(quoting.decode(&text[self[id].span.range()])),
            Kind::String(parts) | Kind::Concatenation(parts) => {
                parts.iter().map(|&part| self.literal(text, part)).collect()
            }
            _ => None,
        }
    }

    /// The nodes under `id`, last first, but for those in the body of a here-document.
    pub fn descendants(&self, id: Id) -> impl Iterator<Item = (Id, &Node)> {
        let whole = self[id].span;
        let earlier = (0..=id.0).rev().map(|index| (Id(index), &self[Id(index)]));
        earlier.take_while(move |(_, node)| whole.to(node.span) == whole)
    }

    pub fn call(&self, id: Id) -> Option<&Call> {
        match &self[id].kind {
            Kind::Call(call) => Some(call),
            _ => None,
        }
    }
}

impl Index<Id> for Tree {
    type Output = Node;

    fn index(&self, id: Id) -> &Node {
        &self.nodes[id.0 as usize]
    }
}
