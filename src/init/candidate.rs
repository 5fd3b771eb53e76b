//! A function that may emit diagnostics, and what was decided about it.

use super::words::{is_complaint, is_sentence};
use crate::message::Message;

/// A function that the project calls with a text.
#[derive(Debug)]
pub(super) struct Candidate {
    pub name: String,
    /// Which argument is the message, from 0.
    pub message: usize,
    pub is_printf: bool,
    pub when: Option<When>,
    /// The letters that its entries may have, the plainest first. With none, any will do.
    pub severities: Vec<char>,
    /// What it adds to each message.
    pub suffix: Option<String>,
    /// One for each of its calls that has one.
    pub texts: Vec<Message>,
    /// The argument that its calls give a code in, if that is not the message, and those codes.
    pub codes: Option<(usize, Vec<Message>)>,
    pub verdict: Verdict,
}

/// The calls that count, by one of their arguments.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum When {
    Stderr(usize),
    /// Those with any level but these.
    NotLevel(usize, Vec<String>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    /// With the evidence.
    Chosen(&'static str),
    /// A macro for a chosen function, with its own evidence. The scan may follow it by itself, and
    /// then keeps the text that it adds.
    Wrapper(&'static str),
    /// With the reason. The manual may yet speak for it.
    PassedOver(&'static str),
    /// It is for debugging, help or progress, whatever the manual quotes.
    Chatter,
    /// It has nothing to do with diagnostics.
    Unwanted,
}

impl Candidate {
    pub fn is_chosen(&self) -> bool {
        matches!(self.verdict, Verdict::Chosen(_))
    }

    /// What C has for a project with no function of its own.
    pub fn last_resort() -> Self {
        Self {
            name: "fprintf".to_owned(),
            message: 1,
            is_printf: true,
            when: Some(When::Stderr(0)),
            severities: Vec::new(),
            suffix: None,
            texts: Vec::new(),
            codes: None,
            verdict: Verdict::Chosen("no other function reports anything"),
        }
    }

    /// How many complaints are missed by passing it over.
    pub fn nearness(&self) -> usize {
        let is_missed = |text: &&Message| is_sentence(text.text()) && is_complaint(text.text());
        match self.verdict {
            Verdict::PassedOver(_) | Verdict::Chatter => {
                self.texts.iter().filter(is_missed).count()
            }
            _ => 0,
        }
    }
}
