//! The result of a run, in no output format yet.

use crate::rules::Finding;
use crate::wording::counted;

const MOST_FOR_A_CALL: usize = 3;
/// How many of the other messages of a call the help names.
const MOST_NAMED: usize = 8;

/// All that an output format has to show.
#[derive(Debug)]
pub(crate) struct Report {
    /// In report order, with the excused ones, which only some formats show.
    pub findings: Vec<Finding>,
    /// What was checked and found right. TAP shows each as a passing test.
    pub passed: Vec<String>,
    /// Remarks on the run as a whole, each said once.
    pub notes: Vec<String>,
    /// The figures for JSON's `summary`, to which the counts of errors and warnings are added.
    pub totals: Vec<(&'static str, usize)>,
    /// What was covered, as one line. It closes the formats that people read.
    pub coverage: String,
    /// The root as seen from the top of its repository, for formats whose paths start there.
    /// It is empty or ends in `/`.
    pub repository_prefix: String,
}

impl Report {
    /// Leaves each call at most three findings of a rule, and relates the rest to the last of them.
    /// It is for showing only: the baseline and `--fix` need each message on its own.
    pub fn fold(&mut self) {
        let mut kept: Vec<Finding> = Vec::with_capacity(self.findings.len());
        // For each rule at the present place, the findings that were kept and the subjects of the rest.
        let mut groups: Vec<(Vec<usize>, Vec<String>)> = Vec::new();
        for finding in std::mem::take(&mut self.findings) {
            if kept
                .last()
                .is_some_and(|last| last.place.sort_key() != finding.place.sort_key())
            {
                groups
                    .drain(..)
                    .for_each(|group| name_the_rest(&mut kept, group));
            }
            let is_own =
                |group: &&mut (Vec<usize>, _)| kept[group.0[0]].rule.name == finding.rule.name;
            match groups.iter_mut().find(is_own) {
                _ if finding.excuse.is_some() => {}
                Some((shown, rest)) if shown.len() == MOST_FOR_A_CALL => {
                    let written = finding.labels.into_iter().nth(1).map(|label| label.place);
                    let related = &mut kept[shown[MOST_FOR_A_CALL - 1]].related;
                    related.extend(
                        [written.unwrap_or(finding.place)]
                            .into_iter()
                            .chain(finding.related),
                    );
                    rest.push(finding.subject);
                    continue;
                }
                Some((shown, _)) => shown.push(kept.len()),
                None => groups.push((vec![kept.len()], Vec::new())),
            }
            kept.push(finding);
        }
        groups
            .into_iter()
            .for_each(|group| name_the_rest(&mut kept, group));
        self.findings = kept;
    }

    /// Whether there is an error that nothing excuses.
    pub fn has_failure(&self) -> bool {
        self.findings.iter().any(Finding::is_failure)
    }
}

fn name_the_rest(kept: &mut [Finding], (shown, rest): (Vec<usize>, Vec<String>)) {
    let Some(finding) = shown
        .last()
        .filter(|_| !rest.is_empty())
        .map(|&last| &mut kept[last])
    else {
        return;
    };
    finding
        .related
        .sort_by(|a, b| a.sort_key().cmp(&b.sort_key()));
    finding
        .related
        .dedup_by(|a, b| a.sort_key() == b.sort_key());
    let mut lines = vec![format!(
        "the same goes for {} of this call:\n",
        counted(rest.len(), "more message")
    )];
    lines.extend(
        rest.iter()
            .take(MOST_NAMED)
            .map(|subject| format!("\"{subject}\"")),
    );
    lines.extend(
        (rest.len() > MOST_NAMED).then(|| "and others, which `diagcheck list` shows".to_owned()),
    );
    let earlier = finding.help.take().map(|help| help + "\n\n");
    finding.help = Some(earlier.unwrap_or_default() + &lines.join("\n"));
    finding.related_subjects = rest;
}
