//! `diagcheck rules`: what each rule reports.

use std::io::{self, Write};

use super::reporting::rule_parser;
use super::{Exit, output};
use crate::check::all_rules;
use crate::rules::{self, Rule, Severity};

#[derive(Debug, clap::Args)]
pub(super) struct Args {
    /// The rule to explain [default: list them all]
    #[arg(value_parser = rule_parser(), hide_possible_values = true)]
    rule: Option<&'static Rule>,
}

pub(super) fn run(args: &Args) -> miette::Result<Exit> {
    output::print(|out| match args.rule {
        Some(rule) => explain(out, rule),
        None => list(out),
    })?;
    Ok(Exit::Passed)
}

fn list(out: &mut dyn Write) -> io::Result<()> {
    let width = all_rules().map(|rule| rule.name.len()).max().unwrap_or(0);
    let of_check = rules::of_check().count();
    for (index, rule) in all_rules().enumerate() {
        if index == 0 {
            writeln!(out, "diagcheck check")?;
        } else if index == of_check {
            writeln!(out, "\ndiagcheck pod check")?;
        }
        writeln!(
            out,
            "  {:width$}  {:7}  {}",
            rule.name,
            level(rule),
            rule.summary
        )?;
    }
    Ok(())
}

fn explain(out: &mut dyn Write, rule: &Rule) -> io::Result<()> {
    writeln!(out, "{} ({} by default)", rule.name, level(rule))?;
    writeln!(out, "\n{}", rule.explanation())
}

fn level(rule: &Rule) -> &'static str {
    rule.default.map_or("off", Severity::name)
}
