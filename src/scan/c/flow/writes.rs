//! What one statement does to a subject.

use super::change::{Change, Write, is_terminator};
use super::subject::{Relation, Subject};
use crate::c::{Declarator, Expansion, Form, Kind, Location, Node, Syntax, Token, split_arguments};
use crate::scan::c::context::{Access, Context, location_of};

/// Brackets and macros that nest deeper count as unparsed.
const MOST_NESTED: usize = 48;

/// Collects the writes of one statement, in the order in which they happen.
pub(super) struct Walker<'w, 'c, 'a> {
    pub context: &'w Context<'c, 'a>,
    pub subject: &'w Subject,
    /// Whether its characters can be changed through it.
    pub is_mutable: bool,
    pub place: Location,
    pub writes: Vec<Write<'a>>,
    pub expansion: Expansion<'a>,
}

/// How an expression is reached.
#[derive(Clone, Copy)]
struct Way {
    is_certain: bool,
    depth: usize,
    /// The end of the macro's call that it comes from.
    invocation: Option<Location>,
}

impl Way {
    fn outermost(is_certain: bool) -> Self {
        Self {
            is_certain,
            depth: 0,
            invocation: None,
        }
    }
}

impl<'a> Walker<'_, '_, 'a> {
    pub fn statement(&mut self, tokens: &[Token<'a>], is_certain: bool) {
        self.read(tokens, Way::outermost(is_certain), true);
    }

    /// The function gives back this value.
    pub fn returned(&mut self, value: &[Token<'a>]) {
        if !matches!(self.subject, Subject::Pointee(_)) && value.iter().any(|it| it.is("&")) {
            self.kept(value, None, Way::outermost(false));
        }
    }

    fn read(&mut self, tokens: &[Token<'a>], way: Way, may_declare: bool) {
        if !self.subject.is_in(tokens) {
            return;
        } else if let [_, .., sign, _, assign, value] = tokens
            && sign.is("&")
            && assign.is("=")
            && value.is(self.subject.name())
        {
            // A reference of C++.
            return self.add(Change::AddressKept, tokens, way);
        }
        let way = Way {
            depth: way.depth + 1,
            ..way
        };
        let declarators = if may_declare {
            Declarator::all_in(tokens)
        } else {
            Vec::new()
        };
        if !declarators.is_empty() {
            return declarators.iter().for_each(|it| self.declarator(it, way));
        }
        if only_computes(tokens) {
            return;
        }
        match Syntax::expression(tokens).filter(|_| way.depth < MOST_NESTED) {
            Some(syntax) => self.node(syntax.root(), way),
            None => self.unparsed(tokens, way),
        }
    }

    fn declarator(&mut self, declarator: &Declarator<'a>, way: Way) {
        let name = std::slice::from_ref(&declarator.name);
        let value = declarator.value.as_deref();
        self.read(value.unwrap_or_default(), way, false);
        if *self.subject != Subject::Variable(declarator.name.text.to_string()) {
            let alias = Some(declarator.name.clone()).filter(|_| declarator.can_change_content());
            value
                .into_iter()
                .for_each(|value| self.kept(value, alias.clone().map(Some), way));
        } else if !declarator.is_static() && !declarator.is_extern() {
            let change = declarator
                .value
                .clone()
                .map_or(Change::Declared, Change::Assigned);
            self.add(change, value.unwrap_or(name), way);
        }
    }

    fn node(&mut self, node: Node<'_, '_, 'a>, way: Way) {
        if !self.subject.is_in(node.tokens()) {
            return;
        }
        let way = Way {
            depth: way.depth + 1,
            ..way
        };
        let maybe = Way {
            is_certain: false,
            ..way
        };
        match node.form() {
            _ if way.depth > MOST_NESTED => self.unparsed(node.tokens(), way),
            Form::Group => self.read(node.inside(), way, false),
            // An initializer, or the statements of GNU C's `({ ... })`.
            Form::List => {
                for item in split_arguments(node.inside())
                    .into_iter()
                    .flat_map(|it| it.split(|it| it.is(";")))
                {
                    let value = match item {
                        [dot, _, sign, value @ ..] if dot.is(".") && sign.is("=") => value,
                        _ => item,
                    };
                    self.read(value, maybe, true);
                    self.kept(value, Some(None), way);
                }
            }
            Form::Unary if node.tokens()[0].is("sizeof") => {}
            Form::Text => self.unparsed(node.tokens(), way),
            Form::Assignment => self.assignment(node, way),
            Form::Call => self.call(node, way),
            form => {
                let has_branches = form == Form::Choice || matches!(node.operator(), "&&" | "||");
                for (index, child) in node.children().enumerate() {
                    self.node(
                        child,
                        if has_branches && index > 0 {
                            maybe
                        } else {
                            way
                        },
                    );
                }
                if form == Form::Index {
                    self.read(node.inside(), way, false);
                } else if form == Form::Update
                    && self.relation(node.first()) == Some(Relation::Itself)
                {
                    self.add(Change::Moved, node.tokens(), way);
                }
            }
        }
    }

    fn assignment(&mut self, node: Node<'_, '_, 'a>, way: Way) {
        let (Some(target), Some(value)) = (node.first(), node.last()) else {
            return;
        };
        self.node(value, way);
        self.node(target, way);
        let change = match (self.relation(Some(target)), node.operator()) {
            (Some(Relation::Itself), "=") => Change::Assigned(value.tokens().into()),
            (Some(Relation::Itself), _) => Change::Moved,
            (Some(Relation::Element), _) => Change::Element {
                is_first: match target.form() {
                    Form::Index => matches!(target.inside(), [zero] if zero.is("0")),
                    _ => self.relation(target.first()) == Some(Relation::Itself),
                },
                value: value.tokens().into(),
            },
            // An element of an element.
            _ if matches!(target.form(), Form::Index | Form::Pointer)
                && self.relation(target.first()) == Some(Relation::Element)
                && !is_terminator(value.tokens()) =>
            {
                Change::AddressKept
            }
            _ => {
                let alias = target
                    .tokens()
                    .first()
                    .filter(|_| target.form() == Form::Name);
                return self.kept(value.tokens(), Some(alias.cloned()), way);
            }
        };
        self.add(change, node.tokens(), way);
    }

    /// `value` is stored somewhere. There is no `alias` if its characters cannot be changed there.
    fn kept(&mut self, value: &[Token<'a>], alias: Option<Option<Token<'a>>>, way: Way) {
        match (self.subject.relation_of(value, self.context.lexicon), alias) {
            (Some(Relation::Address), _) => self.add(Change::AddressKept, value, way),
            (Some(Relation::Itself | Relation::Offset), Some(alias)) if self.is_mutable => {
                self.add(Change::Aliased(alias), value, way);
            }
            _ => {}
        }
    }

    fn call(&mut self, node: Node<'_, '_, 'a>, way: Way) {
        let (context, call) = (self.context, node.tokens());
        let arguments = context.lexicon.arguments(node.inside());
        let relations: Vec<_> = arguments
            .iter()
            .map(|it| self.subject.relation_of(it, context.lexicon))
            .collect();
        let name = node.callee().map(|it| &*it.text);
        let is_known = name.is_some_and(|name| context.knows(name));
        let is_handed = relations
            .iter()
            .flatten()
            .any(|it| *it != Relation::Element);
        if is_handed && !is_known && name.is_some() && self.expand(call, way) {
            return;
        }
        node.first()
            .into_iter()
            .for_each(|callee| self.node(callee, way));
        // A macro such as `assert` may leave its arguments out.
        let is_certain = way.is_certain && !is_known;
        arguments
            .iter()
            .for_each(|argument| self.read(argument, Way { is_certain, ..way }, false));

        let builder = name.and_then(|name| context.lexicon.builder(name));
        let may_have_references = context.program.file(self.place.file).is_cpp();
        for (index, relation) in relations.into_iter().enumerate() {
            let is_target = builder
                .and_then(|it| it.target_argument)
                .is_some_and(|it| it.0 == index);
            let relation = match relation {
                // Text is built in one row of a table.
                Some(Relation::Element) if is_target => {
                    self.add(Change::AddressKept, call, way);
                    continue;
                }
                None | Some(Relation::Element) => continue,
                Some(relation) => relation,
            };
            let is_address = relation == Relation::Address;
            let access = || {
                name.map_or(Access::Writes, |name| {
                    context.access(name, index, self.place.file)
                })
            };
            let is_address = is_address
                || relation == Relation::Itself
                    && !is_known
                    && may_have_references
                    && access() == Access::Reference;
            let change = match builder {
                Some(builder) if is_target => Change::Built {
                    call: call.into(),
                    appends: builder.append || relation == Relation::Offset,
                },
                _ if is_known || !is_address && (!self.is_mutable || access() == Access::Reads) => {
                    continue;
                }
                _ if relation == Relation::Offset => Change::Passed {
                    call: call.into(),
                    index: usize::MAX,
                    is_address,
                },
                _ => Change::Passed {
                    call: call.into(),
                    index,
                    is_address,
                },
            };
            let is_certain = way.is_certain && !arguments[index].iter().any(|it| it.is("?"));
            self.add(change, call, Way { is_certain, ..way });
        }
    }

    /// Reads what a macro makes of a call, if it is one.
    fn expand(&mut self, call: &[Token<'a>], way: Way) -> bool {
        let Ok(replacements) = self.expansion.step(call, self.place) else {
            self.add(Change::Unparsed, call, way);
            return true;
        };
        let way = Way {
            is_certain: way.is_certain && replacements.len() == 1,
            invocation: way.invocation.or(call.last().map(|it| it.location)),
            ..way
        };
        replacements
            .iter()
            .for_each(|tokens| self.read(tokens, way, false));
        !replacements.is_empty()
    }

    /// With no tree to go by, whatever looks like a write makes the value unknown.
    fn unparsed(&mut self, tokens: &[Token<'a>], way: Way) {
        let signs: Vec<_> = tokens
            .iter()
            .filter(|it| !it.is("(") && !it.is(")"))
            .collect();
        let looks_written = signs.iter().enumerate().any(|(index, token)| {
            let after = signs.get(index + 1).map_or("", |it| &it.text);
            token.is(self.subject.name())
                && (self.is_mutable && after == ","
                    || ["=", "+="].contains(&after)
                    || signs[..index].last().is_some_and(|it| it.is("&")))
        });
        if looks_written {
            self.add(
                Change::Unparsed,
                tokens,
                Way {
                    is_certain: false,
                    ..way
                },
            );
        }
    }

    fn relation(&self, node: Option<Node>) -> Option<Relation> {
        self.subject.relation(node?, self.context.lexicon, 0)
    }

    fn add(&mut self, change: Change<'a>, tokens: &[Token<'a>], way: Way) {
        let location = location_of(tokens).unwrap_or(self.place);
        self.writes.push(Write {
            is_certain: way.is_certain && !change.lasts(),
            change,
            location,
            last: way
                .invocation
                .or(tokens.last().map(|it| it.location))
                .unwrap_or(location),
        });
    }
}

/// Whether an expression has no operator that writes, and no call, list or address. Most that
/// mention a subject have none, and need no parse.
fn only_computes(tokens: &[Token]) -> bool {
    let mut follows_value = false;
    tokens.iter().all(|token| {
        let is_plain = match token.text.as_bytes() {
            _ if token.kind != Kind::Punctuator => !follows_value,
            b"{" | b"&" | b"," => false,
            b"(" => !follows_value,
            _ => !token.changes_operand(),
        };
        follows_value = token.kind != Kind::Punctuator || token.nesting() < 0;
        is_plain
    })
}
