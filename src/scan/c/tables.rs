//! The `[[table]]`s of the settings, each of whose strings is a message.

use super::context::{Context, location_of};
use super::findings::Found;
use super::flow::Flows;
use super::value::{Ask, Evaluator, Memory, Selector};
use crate::c::{Declarator, Depth, Fault, Location, Problem, Token};
use crate::message::Text;
use crate::project::{Function, Project, Table};
use crate::scan::Categories;
use crate::scan::record::{Emission, Record};
use crate::source::Span;

/// Adds a record for each string of a table.
pub(super) fn read<'a>(
    project: &Project,
    table: &Table,
    (context, flows): (&Context<'_, 'a>, &Flows<'_, '_, 'a>),
    found: &mut [Found],
) -> miette::Result<()> {
    let (program, name) = (context.program, table.name.get_ref());
    let (mut memory, function) = (Memory::default(), Function::plain(name));
    let mut is_found = false;
    for &file in program.files_mentioning(name, Depth::Anywhere).iter() {
        for &span in program.mentions(file, name, Depth::Anywhere).iter() {
            let place = Location { file, span };
            let statements = Evaluator::new(context, flows, &mut memory, place).statement_at(place);
            let declarators = statements.iter().flat_map(|it| Declarator::all_in(it));
            for declarator in declarators.filter(|it| it.name.location == place) {
                let Some(list) = declarator.list() else {
                    continue;
                };
                is_found = true;
                check_member(project, table, context, &declarator)?;
                let mut rows = Rows {
                    context,
                    flows,
                    memory: &mut memory,
                    table,
                    declarator: &declarator,
                    texts: Vec::new(),
                };
                if let Err(fault) = rows.read(list, 0) {
                    found[file.index()].problems.push(Problem { span, fault });
                }
                for (location, text) in rows.texts {
                    let place = |span| program.place(Location { span, ..location });
                    let text = Text {
                        origin: None,
                        argument: None,
                        ..text
                    };
                    let emission = Emission::new(
                        context.vocabulary,
                        (&function, Categories::Unknown),
                        text.into(),
                        location.span,
                        place,
                    );
                    found[location.file.index()].records.push(Record {
                        function: name.clone(),
                        name: place(location.span),
                        call: place(location.span),
                        silence: None,
                        emissions: [emission].into(),
                    });
                }
            }
        }
    }
    if is_found {
        return Ok(());
    }
    let files = program.library.ids().map(|file| program.file(file));
    let names: Vec<_> = files.flat_map(|file| file.array_names()).collect();
    let problem = format!("the sources define no table named `{name}`");
    Err(project.config_error(table.name.span(), &problem, names.into_iter()))
}

fn check_member<'a>(
    project: &Project,
    table: &Table,
    context: &Context<'_, 'a>,
    declarator: &Declarator<'a>,
) -> miette::Result<()> {
    let structure = context
        .symbols
        .structure(&declarator.specifiers, declarator.name.location.file);
    match (&table.member, structure) {
        (Some(member), Some(structure))
            if structure.is_complete && structure.member(member.get_ref()).is_none() =>
        {
            let problem = format!(
                "the rows of `{}` have no member `{}`",
                table.name.get_ref(),
                member.get_ref()
            );
            Err(project.config_error(
                member.span(),
                &problem,
                structure.members.iter().map(|it| &*it.name.text),
            ))
        }
        _ => Ok(()),
    }
}

struct Rows<'r, 'c, 'a> {
    context: &'r Context<'c, 'a>,
    flows: &'r Flows<'r, 'c, 'a>,
    memory: &'r mut Memory,
    table: &'r Table,
    declarator: &'r Declarator<'a>,
    texts: Vec<(Location, Text)>,
}

impl<'c, 'a> Rows<'_, 'c, 'a> {
    fn read(&mut self, list: &[Token<'a>], depth: usize) -> Result<(), Fault> {
        (depth < Fault::MAX_STEPS)
            .then_some(())
            .ok_or(Fault::TooDeep)?;
        let items = self.evaluator(self.declarator.name.location).items(list)?;
        if let Some(line) = items.unread {
            self.texts.extend(
                self.context
                    .not_included(line)
                    .into_texts()
                    .map(|text| (line, text)),
            );
        }
        let (declarator, member) = (self.declarator, self.table.member.as_ref());
        let is_row = depth + 1 >= declarator.arrays;
        for item in items.items {
            let (mut evaluator, ask) = (self.evaluator(item.place), Ask::default());
            let value = match member.filter(|_| is_row) {
                Some(member) => {
                    let ask = ask.with(Selector::Member(member.get_ref().clone()));
                    evaluator.element(&item.value, Some((&declarator.specifiers, 0)), &ask)?
                }
                None if item.value[0].is("{") => {
                    self.read(&item.value, depth + 1)?;
                    continue;
                }
                None => evaluator.expression(&item.value, &ask)?,
            };
            // With no member named, what is no string in a row is a number or a flag.
            let is_wanted = |text: &Text| {
                !text.is_blank()
                    && (member.is_some() || depth < declarator.arrays || !text.is_unknown())
            };
            let whole = location_of(&item.value).unwrap_or(item.place);
            for text in value.into_texts().filter(is_wanted) {
                let is_origin = |it: &&Token| {
                    text.origin
                        .as_ref()
                        .is_some_and(|origin| origin.span.start() == it.location.start())
                };
                let literal = item.value.iter().find(is_origin).zip(text.origin.as_ref());
                self.texts.push((
                    literal.map_or(whole, |(token, origin)| Location {
                        span: origin.span,
                        ..token.location
                    }),
                    text,
                ));
            }
        }
        Ok(())
    }

    /// It has no call, so that every text has an origin.
    fn evaluator(&mut self, place: Location) -> Evaluator<'_, 'c, 'a> {
        let span = Span::new(place.start(), place.start());
        Evaluator::new(
            self.context,
            self.flows,
            self.memory,
            Location { span, ..place },
        )
    }
}
