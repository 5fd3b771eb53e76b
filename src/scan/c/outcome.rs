//! What a message argument turns out to be.

use smallvec::{SmallVec, smallvec};

use crate::c::{Fault, Location};
use crate::message::Format;
use crate::source::Span;

/// Nearly every argument has one.
pub(super) type Outcomes = SmallVec<[Outcome; 1]>;

/// Whether the text that is sought will be used as a printf format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Use {
    Format,
    Plain,
}

/// One thing that a message argument can be.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Outcome {
    Text(Text),
    /// The result of a diagnostic call, which is a site of its own.
    Relayed {
        text: Text,
        is_nested: bool,
    },
    /// It depends on the arguments of the enclosing macro.
    MacroParameter,
    /// It is this parameter of the enclosing function, counted with any context.
    FunctionParameter(usize, Use),
    /// A null pointer.
    Nothing,
    Unknown,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Text {
    /// More than one if a macro in it has several definitions.
    pub readings: SmallVec<[Format; 1]>,
    /// The same with `%s` for each such macro.
    pub general: Option<Box<Format>>,
    /// The part of the call that leads to it.
    pub argument: Option<Span>,
    /// Where it is written, if that is outside the call.
    pub origin: Option<Location>,
}

impl Text {
    pub fn of(format: Format) -> Self {
        Self {
            readings: smallvec![format],
            general: None,
            argument: None,
            origin: None,
        }
    }

    pub fn add_readings(&mut self, other: Self) {
        self.origin = self.origin.or(other.origin);
        for reading in other.readings {
            if !self.readings.contains(&reading) {
                self.readings.push(reading);
            }
        }
    }

    /// Follows each reading with each of `choices`.
    pub fn append(&mut self, choices: &[Format]) -> Result<(), Fault> {
        if let [first, others @ ..] = choices {
            if others.iter().any(|other| other != first) {
                let general = self
                    .general
                    .get_or_insert_with(|| self.readings[0].clone().into());
                general.append(&Format::completion("%s"));
            } else if let Some(general) = &mut self.general {
                general.append(first);
            }
        }
        if let [only] = choices {
            self.readings
                .iter_mut()
                .for_each(|reading| reading.append(only));
        } else if self.readings.len() * choices.len() > Fault::MAX_VARIANTS {
            return Err(Fault::TooManyVariants);
        } else if !choices.is_empty() {
            let starts = std::mem::take(&mut self.readings);
            for (start, choice) in starts
                .iter()
                .flat_map(|start| choices.iter().map(move |choice| (start, choice)))
            {
                let mut reading = start.clone();
                reading.append(choice);
                self.add_readings(Self::of(reading));
            }
        }
        // One reading is as long as the source that spells it. Only many can be much more.
        let size: usize = self.readings.iter().skip(1).map(Format::len).sum();
        if size > Fault::MAX_EXPANSION {
            Err(Fault::TooLarge)
        } else {
            Ok(())
        }
    }
}
