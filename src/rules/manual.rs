//! What docs/rules.md says about a rule.

use super::Rule;

const MANUAL: &str = include_str!("../../docs/rules.md");

impl Rule {
    /// Its section of the manual, or else its summary. It is Markdown that also reads as plain
    /// text: examples are indented, and a link is its words alone.
    pub(crate) fn explanation(&self) -> String {
        let mut sections = MANUAL.split("\n## ").map(str::lines);
        let Some(section) = sections.find_map(|mut it| (it.next()? == self.name).then_some(it))
        else {
            return self.summary.to_owned();
        };
        let mut lines = Vec::new();
        let mut is_code = false;
        for line in section {
            match line {
                _ if line.starts_with("```") => is_code = !is_code,
                _ if is_code && !line.is_empty() => lines.push(format!("    {line}")),
                _ => lines.push(without_links(line)),
            }
        }
        lines.join("\n").trim().to_owned()
    }
}

/// `[text](target)` as its text alone.
fn without_links(line: &str) -> String {
    let parts = line.split_once("](").and_then(|(before, rest)| {
        let (before, text) = before.rsplit_once('[')?;
        Some([before, text, &without_links(rest.split_once(')')?.1)].concat())
    });
    parts.unwrap_or_else(|| line.to_owned())
}
