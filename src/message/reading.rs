//! Readings: a message with those of its holes filled whose values are known.

use super::Message;
use super::facts::Facts;
use super::template::{Piece, Template};

/// The most readings of one message. Past that, the hole with the most values stays a hole.
const MOST_READINGS: usize = 128;
/// How many of a reading's filled holes an entry may choose to leave open.
const MOST_OPTIONAL_HOLES: usize = 5;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Reading {
    pub text: Message,
    /// The messages whose entry would do as well, such as the text with fewer holes filled.
    pub broader: Vec<Message>,
}

/// For each piece of a template, what it is filled with, if anything.
#[derive(Clone)]
struct Choice {
    fillings: Vec<Option<Template>>,
    facts: Facts,
}

impl Reading {
    /// Each message whose entry documents it, the closest first.
    pub fn forms(&self) -> impl Iterator<Item = &Message> {
        std::iter::once(&self.text).chain(&self.broader)
    }
}

impl Template {
    /// Its readings where `facts` hold, as [`Self::between`] words them. It has none if nothing
    /// is known of any hole.
    pub fn readings(&self, facts: &Facts, prefix: &str, suffix: &str) -> Vec<Reading> {
        let mut readings: Vec<Reading> = Vec::new();
        if !self.has_fillings() {
            return readings;
        }
        for choice in self.choices(facts) {
            let filled = (0..self.0.len()).filter(|&index| choice.fillings[index].is_some());
            let filled: Vec<_> = filled.collect();
            if filled.is_empty() {
                break;
            }
            let optional = &filled[..filled.len().min(MOST_OPTIONAL_HOLES)];
            let leaving_open = |set: usize| {
                let is_open = |index| {
                    let position = optional.iter().position(|&other| other == index);
                    position.is_some_and(|position| set >> position & 1 == 1)
                };
                self.filled(&choice, is_open).between(prefix, suffix)
            };
            let text = leaving_open(0);
            if readings.iter().all(|other| other.text != text) {
                let sets = (1 << optional.len()) - usize::from(optional.len() == filled.len());
                let broader = (1..sets).map(leaving_open).collect();
                readings.push(Reading { text, broader });
            }
        }
        readings
    }

    fn has_fillings(&self) -> bool {
        (self.0.iter()).any(|piece| matches!(piece, Piece::Hole(hole) if hole.fillings.is_some()))
    }

    fn filled(&self, choice: &Choice, is_open: impl Fn(usize) -> bool) -> Self {
        let mut whole = Self::default();
        for (index, (piece, filling)) in self.0.iter().zip(&choice.fillings).enumerate() {
            match filling {
                Some(filling) if !is_open(index) => whole.append(filling),
                _ => whole.push(piece),
            }
        }
        whole
    }

    fn choices(&self, facts: &Facts) -> Vec<Choice> {
        let mut options: Vec<_> = self.0.iter().map(options_of).collect();
        loop {
            if let Some(choices) = combine(&options, facts) {
                return choices;
            }
            let widest = options.iter_mut().max_by_key(|options| options.len());
            widest.map(Vec::clear);
        }
    }
}

/// What a piece can be filled with, with the holes of that filled in turn.
fn options_of(piece: &Piece) -> Vec<(Template, Facts)> {
    let Piece::Hole(hole) = piece else {
        return Vec::new();
    };
    let mut options = Vec::new();
    for filling in hole.fillings.iter().flat_map(|all| all.iter()) {
        let template = &filling.template;
        let choices = template.choices(&filling.facts).into_iter();
        options.extend(choices.map(|it| (template.filled(&it, |_| false), it.facts)));
    }
    options
}

/// Each way to take one option for every piece that has any, unless there are too many.
fn combine(options: &[Vec<(Template, Facts)>], facts: &Facts) -> Option<Vec<Choice>> {
    let mut choices = vec![Choice {
        fillings: vec![None; options.len()],
        facts: facts.clone(),
    }];
    for (index, options) in options.iter().enumerate().filter(|it| !it.1.is_empty()) {
        let mut longer = Vec::new();
        for choice in &choices {
            for (template, facts) in options {
                if let Some(facts) = choice.facts.and(facts) {
                    let mut fillings = choice.fillings.clone();
                    fillings[index] = Some(template.clone());
                    longer.push(Choice { fillings, facts });
                }
            }
            if longer.len() > MOST_READINGS {
                return None;
            }
        }
        choices = longer;
    }
    Some(choices)
}
