//! One step back along the trail of a value, through what only hands it on.

use rustc_hash::FxHashSet;

use super::{Frame, Scope, Term, Tracer};
use crate::message::Facts;
use crate::perl::{Call, Callee, Case, Id, Kind, Sigil, Way, Write, WriteId};
use crate::scan::perl::functions::TextArgument;
use crate::scan::perl::program::{Spot, Target};

/// Where a value can come from, each with the conditions under which it does.
pub(super) type Sources = Vec<(Term, Facts)>;

impl Tracer<'_> {
    /// Gives `None` if the value is made right here.
    pub(super) fn step(&mut self, term: Term) -> Option<Sources> {
        match term {
            Term::Node(scope, id) => self.step_from_node(scope, id),
            Term::Write(scope, id) => self.step_from_write(scope, id),
            _ => None,
        }
    }

    /// All the ends of the trail.
    pub(super) fn ends(&mut self, term: Term) -> Vec<Term> {
        let (mut ends, mut pending, mut seen) = (Vec::new(), vec![term], FxHashSet::default());
        while let Some(term) = pending.pop() {
            if !seen.insert(term) {
                continue;
            }
            match self.deeper(|tracer| tracer.step(term)) {
                Some(Some(sources)) => {
                    pending.extend(sources.into_iter().rev().map(|source| source.0))
                }
                Some(None) => match self.tested(term) {
                    Some(inner) => pending.push(inner),
                    None => ends.push(term),
                },
                None => return vec![Term::Unknown],
            }
        }
        ends
    }

    fn tested(&self, term: Term) -> Option<Term> {
        let Term::Write(scope, id) = term else {
            return None;
        };
        let Write::Tested(inner, _) = self.file(scope).flow[id] else {
            return None;
        };
        Some(Term::Write(scope, inner))
    }

    /// The fixed texts that a term can be, if it can be nothing else.
    pub(super) fn literals(&mut self, term: Term) -> Option<Vec<String>> {
        let ends = self
            .ends(term)
            .into_iter()
            .filter(|&end| end != Term::Undefined);
        let literal = |end| match end {
            Term::Node(scope, id) => self.file(scope).literal(id),
            _ => None,
        };
        ends.map(literal)
            .collect::<Option<Vec<_>>>()
            .filter(|all| !all.is_empty())
    }

    fn step_from_node(&mut self, scope: Scope, id: Id) -> Option<Sources> {
        let (file, node) = (self.file(scope), |id: &Id| Term::Node(scope, *id));
        Some(match &file.tree[id].kind {
            Kind::Variable(Sigil::Scalar, _) | Kind::Assignment { .. } => {
                plain([Term::Write(scope, file.flow.read_at(id)?)])
            }
            Kind::Undefined => plain([Term::Undefined]),
            Kind::List(parts) if parts.len() == 1 => plain(parts.iter().map(node)),
            Kind::Block(parts) | Kind::And(parts) => plain(parts.last().map(node)),
            Kind::Or(parts) => plain(parts.iter().map(node)),
            Kind::Attempt(inner) => {
                plain(file.flow.returns_of(*inner).iter().chain([inner]).map(node))
            }
            Kind::Label(inner) => plain([node(inner)]),
            // What is returned counts for the sub, not for the place of the `return`.
            Kind::Return(_) | Kind::Jump(_) | Kind::Loop(_) => Sources::new(),
            Kind::Branch { arms, otherwise } => {
                let results = arms
                    .iter()
                    .map(|arm| arm.then)
                    .chain(*otherwise)
                    .enumerate();
                let source = |(arm, result)| {
                    Some((node(&result), self.facts(scope, Way { fork: id, arm })?))
                };
                results.filter_map(source).collect()
            }
            Kind::Element { container, key } => plain(self.elements(scope, *container, *key)),
            Kind::Dereference(Sigil::Scalar, reference) => plain(self.referents(node(reference))),
            Kind::Call(call) => plain(self.results(scope, id, call)?),
            _ => return None,
        })
    }

    fn step_from_write(&mut self, scope: Scope, id: WriteId) -> Option<Sources> {
        let (file, write) = (self.file(scope), |id: WriteId| Term::Write(scope, id));
        Some(match &file.flow[id] {
            Write::Undefined => plain([Term::Undefined]),
            Write::Assigned(value) => plain([Term::Node(scope, *value)]),
            Write::Item { list, index } => plain(self.items(write(*list)).at(*index)),
            Write::Each(list) => plain(self.items(Term::Node(scope, *list)).all()),
            Write::Global(sigil, name) => plain(self.in_other_files(scope, *sigil, name)),
            Write::Changed { before, by } if self.only_tidies(scope, *by) => {
                plain([write(*before)])
            }
            Write::Any(cases) => {
                let source = |case: &Case| {
                    let facts = case
                        .way
                        .map_or(Some(Facts::default()), |way| self.facts(scope, way));
                    Some((write(case.write), facts?))
                };
                cases.iter().filter_map(source).collect()
            }
            _ => return None,
        })
    }

    /// What the files of its package give a package variable, for a file that only uses it.
    pub(super) fn in_other_files(&self, scope: Scope, sigil: Sigil, name: &str) -> Vec<Term> {
        let package = name.rsplit_once("::").map_or("", |(package, _)| package);
        let homes = self.program.files_of(package);
        if package == "main" || homes.contains(&scope.file) {
            return vec![Term::Unknown];
        }
        let of_file = |&file: &usize| {
            let write = self.program.file(file).flow.global(sigil, name)?;
            Some(Term::Write(Scope { file, frame: None }, write))
        };
        let writes: Vec<_> = homes.iter().filter_map(of_file).collect();
        if writes.is_empty() {
            vec![Term::Unknown]
        } else {
            writes
        }
    }

    /// Whether an edit touches only white space, punctuation, or the `at FILE line N` of an error.
    fn only_tidies(&self, scope: Scope, edit: Id) -> bool {
        let file = self.file(scope);
        let Kind::Edit(edit) = &file.tree[edit].kind else {
            return false;
        };
        let (pattern, replacement) = (file.spelling(edit.pattern), file.spelling(edit.replacement));
        let is_place = pattern.contains("at") && pattern.contains("line");
        (is_place || is_wordless(pattern) && !pattern.replace("\\.", "").contains('.'))
            && is_wordless(replacement)
    }

    fn referents(&mut self, reference: Term) -> Vec<Term> {
        let referent = |tracer: &Self, end| match end {
            Term::Node(scope, id) => match tracer.file(scope).tree[id].kind {
                Kind::Reference(referent) => Term::Node(scope, referent),
                _ => Term::Unknown,
            },
            _ => Term::Unknown,
        };
        self.ends(reference)
            .into_iter()
            .map(|end| referent(self, end))
            .collect()
    }

    /// What a call can give back, if the sources show that.
    fn results(&mut self, scope: Scope, id: Id, call: &Call) -> Option<Vec<Term>> {
        let file = self.file(scope);
        let name = file.spelling(call.name);
        let first = || Some(vec![Term::Node(scope, *call.arguments.first()?)]);
        if let Some(shifted) = file.flow.read_at(id) {
            return Some(vec![Term::Write(scope, shifted)]);
        }
        let built = self.built_from(scope, call);
        let targets = match call.callee {
            Callee::Builtin | Callee::Function if self.program.functions.is_fatal(name) => {
                return Some(Vec::new());
            }
            Callee::Builtin if matches!(name, "scalar" | "delete") => return first(),
            Callee::Builtin => return None,
            _ if built.is_some() => {
                let index = built.filter(|it| !it.is_format)?.index;
                return Some(self.items_of_all(scope, &call.arguments).at(index));
            }
            Callee::Method if name == "new" => return None,
            Callee::Computed(code) => self
                .code_targets(Term::Node(scope, code))
                .into_iter()
                .map(|it| it.1)
                .collect(),
            _ => {
                let spot = Spot {
                    file: scope.file,
                    id,
                };
                [self.program.targets(spot), self.program.overrides(spot)].concat()
            }
        };
        let mut results = None::<Vec<_>>;
        for target in targets {
            results.get_or_insert_default().extend(match target {
                Target::Constant(Spot { file, id }) => {
                    vec![Term::Node(Scope { file, frame: None }, id)]
                }
                Target::Sub(sub) => self.returned(Frame {
                    sub,
                    call: id,
                    caller: scope,
                }),
                Target::Named(_) => Vec::new(),
            });
        }
        results.filter(|results| !results.is_empty())
    }

    /// The argument that the settings say a call makes its result from. The invocant counts.
    pub(super) fn built_from(&self, scope: Scope, call: &Call) -> Option<TextArgument> {
        let first = match call.callee {
            Callee::Function => 0,
            Callee::Method => 1,
            _ => return None,
        };
        let name = self.file(scope).spelling(call.name);
        let own = self.program.functions.builder(name)?;
        Some(TextArgument {
            index: first + own.index,
            ..own
        })
    }

    fn returned(&mut self, frame: Frame) -> Vec<Term> {
        if self
            .frames_of(frame.caller)
            .any(|outer| outer.sub == frame.sub)
        {
            return vec![Term::Unknown];
        }
        self.run.frames.push(frame);
        let scope = Scope {
            file: frame.sub.file,
            frame: Some(self.run.frames.len() - 1),
        };
        let file = self.file(scope);
        let Kind::Sub(sub) = &file.tree[frame.sub.id].kind else {
            return Vec::new();
        };
        let results = file.flow.returns_of(frame.sub.id).iter().chain([&sub.body]);
        results.map(|&id| Term::Node(scope, id)).collect()
    }

    /// The calls that led to `scope`, the innermost first.
    pub(super) fn frames_of(&self, scope: Scope) -> impl Iterator<Item = Frame> {
        let frame = |scope: Scope| scope.frame.map(|index| self.run.frames[index]);
        std::iter::successors(frame(scope), move |inner| frame(inner.caller))
    }

    /// The subs that an expression can refer to, each with the node that names it.
    fn code_targets(&mut self, code: Term) -> Vec<(Spot, Target)> {
        let mut targets = Vec::new();
        for end in self.ends(code) {
            let Term::Node(scope, id) = end else { continue };
            let (file, spot) = (
                self.file(scope),
                Spot {
                    file: scope.file,
                    id,
                },
            );
            let named = match &file.tree[id].kind {
                Kind::Sub(_) | Kind::SubReference(_) => self.program.targets(spot),
                Kind::Call(call)
                    if file.spelling(call.name) == "can" && call.arguments.len() == 2 =>
                {
                    let class = file
                        .spelling(file.tree[call.arguments[0]].span)
                        .trim_matches(['"', '\'']);
                    let names = self
                        .literals(Term::Node(scope, call.arguments[1]))
                        .unwrap_or_default();
                    let names = names.iter().filter(|_| !class.starts_with('$'));
                    names
                        .map(|name| Target::Named(format!("{class}::{name}")))
                        .collect()
                }
                // As in `&{"Carp::$name"}`.
                Kind::String(parts) | Kind::Concatenation(parts)
                    if parts.len() > 1 && file.literal(parts[0]).as_deref() == Some("Carp::") =>
                {
                    Vec::from(
                        ["Carp::croak", "Carp::carp"].map(|name| Target::Named(name.to_owned())),
                    )
                }
                _ => Vec::from_iter(
                    file.literal(id)
                        .filter(|name| name.contains("::"))
                        .map(Target::Named),
                ),
            };
            targets.extend(named.into_iter().map(|target| (spot, target)));
        }
        targets
    }

    /// The same for the code that a call computes.
    pub fn callees(&mut self, call: Spot) -> Vec<(Spot, Target)> {
        let scope = self.start(call.file, &[], Default::default());
        match self.file(scope).tree.call(call.id).map(|call| call.callee) {
            Some(Callee::Computed(code)) => self.code_targets(Term::Node(scope, code)),
            _ => Vec::new(),
        }
    }
}

fn plain(terms: impl IntoIterator<Item = Term>) -> Sources {
    terms
        .into_iter()
        .map(|term| (term, Facts::default()))
        .collect()
}

/// Whether a pattern or a string has no letters, and no class or variable that stands for some.
fn is_wordless(spelling: &str) -> bool {
    let mut pairs = std::iter::once(' ')
        .chain(spelling.chars())
        .zip(spelling.chars());
    pairs.all(|pair| match pair {
        ('\\', letter) => !matches!(letter, 'w' | 'S' | 'd' | 'D' | 'p'),
        (_, next) => !next.is_alphanumeric(),
    })
}
