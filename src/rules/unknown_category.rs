//! A tag with a category that the code does not define.
//!
//! A reader who tries to turn it off gets an error.

use super::{Check, Finding, Rule, Severity};

pub(crate) static RULE: Rule = Rule {
    name: "unknown-category",
    default: Some(Severity::Warning),
    summary: "A tag names a category that the code does not define.",
};

const CLOSE_ENOUGH: f64 = 0.7;

pub(super) fn find(check: &Check) -> miette::Result<Vec<Finding>> {
    let (catalog, project) = (check.catalog, &check.coverage.inputs.project);
    let Some(mut defined) = project.defined_categories()? else {
        return Ok(Vec::new());
    };
    let mut findings = Vec::new();
    for entry in &catalog.entries {
        let categories = entry
            .tags
            .iter()
            .flat_map(|tag| tag.categories.iter().map(move |category| (tag, category)));
        for (tag, category) in categories {
            if defined.contains(category) {
                continue;
            }
            if project.has_registered_category(category) {
                defined.insert(category.clone());
                continue;
            }
            let scored = defined.iter().map(|known| {
                (
                    strsim::normalized_damerau_levenshtein(category, known),
                    known,
                )
            });
            let nearest = scored
                .filter(|&(score, _)| score >= CLOSE_ENOUGH)
                .max_by(|a, b| a.0.total_cmp(&b.0));
            let help = match nearest {
                Some((_, known)) => format!("did you mean {known}?"),
                None => "correct the tag, or remove the entry if its warning is gone".to_owned(),
            };
            let headline = format!(
                "the entry \"{}\" has the category {category}, which is not defined",
                entry.message
            );
            let finding = RULE.finding(entry.place_of(tag.span), entry.message.text(), headline);
            findings.push(
                finding
                    .label(entry.place_of(tag.span), "in this tag")
                    .help(help),
            );
        }
    }
    Ok(findings)
}
