//! An entry that is out of order: by letters alone, whatever their case, ignoring conversions.
//!
//! The most entries that are in order among themselves stay, and only the others are named.

use super::{Check, Finding, Rule};
use crate::catalog::Order;

pub(crate) static RULE: Rule = Rule {
    name: "entry-order",
    default: None,
    summary: "An entry is out of alphabetical order.",
};

pub(super) fn find(check: &Check) -> miette::Result<Vec<Finding>> {
    let lists = check.catalog.lists().map(Order::new);
    Ok(lists.flat_map(|order| misplaced(&order)).collect())
}

fn misplaced(order: &Order) -> Vec<Finding> {
    let finding = |moving: usize| {
        let entry = &order.groups[moving][0];
        let (side, neighbour) = match order.neighbours(&entry.message.sort_key()) {
            (_, Some(next)) => ("before", next),
            (previous, None) => ("after", previous?),
        };
        let neighbour = &order.groups[neighbour.group][0];
        let target = neighbour.place();
        let headline = format!("the entry \"{}\" is out of order", entry.message);
        let finding = RULE.entry_finding(entry, headline, "this entry");
        Some(finding.help(format!(
            "move it {side} \"{}\" ({target})",
            neighbour.message
        )))
    };
    order.misplaced().filter_map(finding).collect()
}
