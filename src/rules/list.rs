//! The rules about messages and entries, and the running of them.

use rayon::prelude::*;

use super::*;
use crate::project::Selection;

/// What a rule needs to have been asked for.
#[derive(Clone, Copy, PartialEq)]
enum Needs {
    AnyFile,
    /// It looks only at the catalog. That is a part of the whole project, or, where there is no
    /// project, of whatever is checked against it.
    Catalog,
    /// It needs every call, to tell that there is none of some kind.
    WholeProject,
}

type Find = fn(&Check) -> miette::Result<Vec<Finding>>;

/// In the order of the manual.
#[rustfmt::skip]
static RULES: [(&Rule, Needs, Find); 17] = [
    (&undocumented_message::RULE, Needs::AnyFile, undocumented_message::find),
    (&inexact_entry::RULE, Needs::AnyFile, inexact_entry::find),
    (&severity_mismatch::RULE, Needs::AnyFile, severity_mismatch::find),
    (&category_mismatch::RULE, Needs::AnyFile, category_mismatch::find),
    (&missing_severity::RULE, Needs::Catalog, missing_severity::find),
    // No result can be trusted while the catalog cannot.
    (&malformed_catalog::RULE, Needs::AnyFile, malformed_catalog::find),
    (&unreadable_source::RULE, Needs::AnyFile, unreadable_source::find),
    (&deprecation_version::RULE, Needs::AnyFile, deprecation_version::find),
    (&placeholder_entry::RULE, Needs::AnyFile, placeholder_entry::find),
    (&duplicate_entry::RULE, Needs::Catalog, duplicate_entry::find),
    (&unknown_category::RULE, Needs::Catalog, unknown_category::find),
    (&dangling_annotation::RULE, Needs::AnyFile, dangling_annotation::find),
    (&stale_exception::RULE, Needs::WholeProject, stale_exception::find),
    (&unused_entry::RULE, Needs::WholeProject, unused_entry::find),
    (&entry_order::RULE, Needs::Catalog, entry_order::find),
    (&dynamic_message::RULE, Needs::AnyFile, dynamic_message::find),
    (&swallowed_call::RULE, Needs::AnyFile, swallowed_call::find),
];

/// The rules of `diagcheck check`.
pub(crate) fn rules() -> impl Iterator<Item = &'static Rule> {
    RULES.iter().map(|&(rule, ..)| rule)
}

impl Check<'_, '_> {
    /// The findings of the rules that are on, not yet graded or sorted.
    pub fn run(&self, levels: &Levels) -> miette::Result<Vec<Finding>> {
        let inputs = self.coverage.inputs;
        let is_met = |needs: Needs| match (needs, &inputs.selection) {
            (Needs::AnyFile, _) | (_, Selection::All) => true,
            (Needs::Catalog, _) => !inputs.project.root.is_marked,
            (Needs::WholeProject, _) => false,
        };
        let chosen = RULES
            .par_iter()
            .filter(|(rule, needs, _)| levels.is_on(rule) && is_met(*needs));
        let results: Vec<_> = chosen.map(|(.., find)| find(self)).collect();
        Ok(results
            .into_iter()
            .collect::<miette::Result<Vec<_>>>()?
            .into_iter()
            .flatten()
            .collect())
    }
}
