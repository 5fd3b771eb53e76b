//! The variables and members that a diagnostic function is stored in. Their calls are its calls.

use super::callee::{Callee, Guard, Kind, Wrapper};
use super::flow::Flows;
use super::trace::Use;
use crate::c::{Declarator, Location, Structure, Token, split_arguments, without_ends};
use crate::scan::c::context::Context;

/// The wrappers that a use of the function `name` at `place` makes. Gives `None` if the calls that
/// are made through it cannot be found.
pub(super) fn holders<'v, 'a>(
    (context, flows): (&Context<'v, 'a>, &Flows<'_, 'v, 'a>),
    (found, callee, name): (&Use<'a>, &Callee<'v>, &str),
    place: Location,
) -> Option<Vec<Wrapper<'v>>> {
    let wrapper = |declarator: &Declarator, kind| Wrapper {
        name: declarator.name.text.to_string(),
        definition: declarator.name.location,
        kind,
        callee: callee.clone(),
    };
    let global = |it: &Declarator| {
        wrapper(
            it,
            Kind::Global {
                is_static: it.is_static(),
            },
        )
    };
    let is_top = context.program.file(place.file).is_at_top(place.start());
    let holders = match found {
        Use::Declared(it) => match context
            .symbols
            .structure(&it.specifiers, place.file)
            .filter(|_| it.pointers == 0)
        {
            Some(structure) => vec![wrapper(member_at(it, &structure, place)?, Kind::Member)],
            None if is_top => vec![global(it)],
            None => vec![wrapper(it, Kind::Local)],
        },
        Use::Stored(target) => match without_index(target) {
            [.., link, member] if link.is(".") || link.is("->") => {
                match &context.symbols.structures_with(&member.text, place.file)[..] {
                    [only] => vec![wrapper(only.member(&member.text)?, Kind::Member)],
                    _ => return None,
                }
            }
            [variable] => match flows.local(&variable.text, place) {
                Some(local) => vec![wrapper(&local?, Kind::Local)],
                None => {
                    let declarations = context.symbols.declarations(&variable.text, place.file);
                    vec![global(declarations.iter().find(|it| !it.is_extern())?)]
                }
            },
            _ => return None,
        },
        // At the top level that is a macro of the compiler's, for an alias or an export.
        Use::Given(..) if is_top => return Some(Vec::new()),
        Use::Given(function, index) => {
            let mut holders = Vec::new();
            for definition in context.symbols.definitions(&function.text, place.file) {
                let parameters = context.parameters(&definition.head.parameters);
                let mut holder = wrapper(parameters.get(*index)?.as_ref()?, Kind::Local);
                holder.callee.guards.push(Guard {
                    function: definition.head.name.location,
                    argument: *index,
                    name: name.to_owned(),
                });
                holders.push(holder);
            }
            holders
        }
        Use::Call(..) | Use::Invoker | Use::Value | Use::Escapes => return None,
    };
    Some(holders).filter(|it| !it.is_empty())
}

/// The member that the token at `place` is the value of, in the list of a struct or of a table.
fn member_at<'s, 'a>(
    declarator: &Declarator<'a>,
    structure: &'s Structure<'a>,
    place: Location,
) -> Option<&'s Declarator<'a>> {
    let holds = |tokens: &[Token]| tokens.iter().any(|it| it.location == place);
    let mut items = split_arguments(without_ends(declarator.list()?));
    for _ in 0..declarator.arrays {
        let row = items.iter().find(|it| holds(it))?;
        items = split_arguments(without_ends(&row[row.iter().position(|it| it.is("{"))?..]));
    }
    let position = items.iter().position(|it| holds(it))?;
    let is_plain = |item: &&[Token]| item.first().is_some_and(|it| !it.is("."));
    let is_sure = structure.is_complete
        && items[..position].iter().all(is_plain)
        && !items[position][0].is("{");
    structure.members.get(position).filter(|_| is_sure)
}

/// `handlers` for `handlers[n]`.
fn without_index<'t, 'a>(target: &'t [Token<'a>]) -> &'t [Token<'a>] {
    let open = target.iter().rposition(|it| it.is("["));
    match (open, target.last()) {
        (Some(open), Some(last)) if last.is("]") => &target[..open],
        _ => target,
    }
}
