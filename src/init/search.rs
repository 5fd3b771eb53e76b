//! From the functions to the catalog, and from that to the finer settings.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::affixes::Affixes;
use super::candidate::{Candidate, Verdict, When};
use super::functions;
use super::manual::{self, Choice, Codes, Owner, Pool};
use super::settings::{Profile, Settings};
use super::survey::{Survey, Table};
use super::trial::Trial;
use super::words::{Name, is_complaint, is_sentence};
use crate::catalog::fold;
use crate::message::Message;
use crate::project::Regex;

/// What a message may start with, and its entry leave out: the names of the program and of a file,
/// and `Some::function(%d): `.
const USUAL_PREFIXES: [&str; 2] = [r"\s*(%s(:%d)?: )+", r"[\w:]+(\([^)]*\))?: "];
/// Matches the `%s: ` and the line ends that `fprintf` writes around a message.
const WORDLESS: &str = r"^(\W|%\w)*$";

/// The settings so far, and the last trial of them.
pub(super) struct Search<'f> {
    folder: &'f Path,
    pub settings: Settings,
    pub trial: Trial,
}

impl<'f> Search<'f> {
    /// Starts with the functions that the sources speak for.
    pub fn new(folder: &'f Path, mut settings: Settings, survey: &Survey) -> miette::Result<Self> {
        let of_profile = (settings.profile == Profile::Perl).then(|| Trial::run(folder, &settings));
        let of_profile = of_profile.transpose()?;
        let sites = of_profile.iter().flat_map(|it| &it.inputs.scan.sites);
        let known: BTreeSet<_> = sites.map(|site| &*site.function).collect();
        // A module may declare those of perl's own functions that an old perl lacks.
        let is_perls = |name: &str| of_profile.is_some() && name.starts_with("Perl");
        settings.functions = functions::find(survey, |name| known.contains(name) || is_perls(name));
        if of_profile.is_none() && settings.chosen().next().is_none() {
            settings.functions.retain(|it| it.name != "fprintf");
            settings.functions.push(Candidate::last_resort());
        }
        if settings
            .chosen()
            .any(|it| matches!(it.when, Some(When::Stderr(_))))
        {
            settings.skip_messages.push(WORDLESS.to_owned());
        }
        let trial = match of_profile.filter(|_| settings.chosen().next().is_none()) {
            Some(trial) => trial,
            None => Trial::run(folder, &settings)?,
        };
        let mut search = Self {
            folder,
            settings,
            trial,
        };
        search.review_macros(survey)?;
        Ok(search)
    }

    /// Names the macros that the scan does not follow by itself, and keeps it from those for
    /// debugging that it does.
    fn review_macros(&mut self, survey: &Survey) -> miette::Result<()> {
        let sites = self.trial.inputs.scan.sites.iter();
        let followed: BTreeSet<_> = sites.map(|site| &*site.function).collect();
        let is_tracing = |name: &&&str| {
            Name::new(name).says_tracing()
                && survey.definitions.is_macro(name)
                && self.settings.chosen().all(|it| it.name != **name)
        };
        let tracing: Vec<_> = followed
            .iter()
            .filter(is_tracing)
            .map(|it| it.to_string())
            .collect();
        self.settings.skip_bodies = tracing;
        let mut has_changed = false;
        for function in &mut self.settings.functions {
            if let Verdict::Wrapper(reason) = function.verdict
                && !followed.contains(&*function.name)
            {
                (function.verdict, has_changed) = (Verdict::Chosen(reason), true);
            }
        }
        if has_changed {
            self.trial = Trial::run(self.folder, &self.settings)?;
        }
        Ok(())
    }

    pub fn find_catalog(&mut self, survey: &Survey) -> miette::Result<Option<Choice>> {
        let tables = &survey.definitions.tables;
        let pool = self.pool(tables)?;
        let of_tables = tables
            .iter()
            .filter(|it| is_of_errors(it))
            .flat_map(|it| &it.texts);
        let of_arguments = self
            .settings
            .chosen()
            .flat_map(|it| &it.codes)
            .flat_map(|it| &it.1);
        let codes = Codes::of(self.trial.messages().chain(of_tables).chain(of_arguments));
        let choice = manual::choose(&self.trial.inputs.project, &pool, codes.as_ref())?;
        if let Some(choice) = &choice {
            self.adopt(choice, &pool, tables);
            if choice.code_pattern.is_some() {
                self.take_codes_for_messages(survey);
            }
        }
        self.add_tables_of_errors(tables);
        if choice.is_some() || !self.settings.tables.is_empty() {
            // With codes there is nothing more to try out.
            let run = match self.settings.code_pattern {
                Some(_) => Trial::run_in_full,
                None => Trial::run,
            };
            // The scan is stricter than the survey about what is a table.
            self.trial = run(self.folder, &self.settings).or_else(|_| {
                self.settings.tables.clear();
                run(self.folder, &self.settings)
            })?;
            self.fit_affixes(&pool, survey)?;
        }
        Ok(choice)
    }

    /// Takes those whose texts no call was found to have.
    fn add_tables_of_errors(&mut self, tables: &[Table]) {
        let found: BTreeSet<_> = self.trial.messages().map(Message::key).collect();
        let is_missed = |table: &&Table| {
            let known = table.texts.iter().filter(|it| found.contains(it.key()));
            is_of_errors(table) && known.count() * 2 < table.texts.len()
        };
        let names = &mut self.settings.tables;
        names.extend(tables.iter().filter(is_missed).map(|it| it.name.clone()));
        names.sort();
        names.dedup();
    }

    /// The messages so far, and the texts of what was passed over.
    fn pool(&self, tables: &[Table]) -> miette::Result<Pool> {
        let functions = self.settings.functions.iter().enumerate();
        let functions = functions.filter(|(_, it)| matches!(it.verdict, Verdict::PassedOver(_)));
        let others = (functions.map(|(index, it)| (&it.texts, Owner::Function(index))))
            .chain(
                tables
                    .iter()
                    .enumerate()
                    .map(|(index, it)| (&it.texts, Owner::Table(index))),
            )
            .filter(|(texts, _)| may_be_messages(texts))
            .flat_map(|(texts, owner)| texts.iter().map(move |text| (text, owner)));
        let all = self
            .trial
            .messages()
            .map(|it| (it, Owner::Scan))
            .chain(others);
        Pool::new(all.map(|(text, owner)| (text.clone(), owner)))
    }

    /// Takes the catalog, and with it the functions and the tables whose texts it lists.
    fn adopt(&mut self, choice: &Choice, pool: &Pool, tables: &[Table]) {
        let settings = &mut self.settings;
        settings.catalog.clone_from(&choice.paths);
        settings.sections.clone_from(&choice.sections);
        settings.entry_pattern.clone_from(&choice.entry_pattern);
        settings.code_pattern.clone_from(&choice.code_pattern);
        let mut listed = BTreeMap::<_, usize>::new();
        for &index in &choice.texts {
            *listed.entry(pool.texts[index].1).or_default() += 1;
        }
        // One or two of many may be there by chance.
        let is_enough = |count: usize, texts: &[Message]| count >= 3 || count * 5 >= texts.len();
        for (owner, count) in listed {
            match owner {
                Owner::Function(index) if is_enough(count, &settings.functions[index].texts) => {
                    settings.functions[index].verdict =
                        Verdict::Chosen("the manual lists its texts");
                }
                Owner::Table(index) if is_enough(count, &tables[index].texts) => {
                    settings.tables.push(tables[index].name.clone());
                }
                _ => {}
            }
        }
    }

    /// Where the code is an argument of its own, that is all that the manual can be held to.
    fn take_codes_for_messages(&mut self, survey: &Survey) {
        let coded = self.settings.chosen().filter(|it| it.codes.is_some());
        let coded: BTreeSet<_> = coded.map(|it| it.name.clone()).collect();
        for function in self
            .settings
            .functions
            .iter_mut()
            .filter(|it| it.is_chosen())
        {
            if let Some((index, _)) = function.codes {
                (function.message, function.is_printf) = (index, false);
            } else if survey
                .definitions
                .reaches(&function.name, function.message, |it| coded.contains(it))
            {
                function.verdict = Verdict::Unwanted;
            }
        }
    }

    fn fit_affixes(&mut self, pool: &Pool, survey: &Survey) -> miette::Result<()> {
        let Some(catalog) = self
            .trial
            .inputs
            .catalog
            .as_ref()
            .filter(|_| self.settings.code_pattern.is_none())
        else {
            return Ok(());
        };
        let affixes = Affixes::of(catalog, pool);
        for (suffix, texts) in affixes.suffixes() {
            let adders = self.settings.functions.iter().enumerate();
            let adders = adders.filter(|(_, it)| it.is_chosen() && it.suffix.is_none());
            let adders: Vec<_> = adders
                .filter_map(|(index, it)| Some((index, own_suffix(it, suffix, texts, survey)?)))
                .collect();
            for (index, suffix) in adders {
                self.try_out(Some(suffix), |it| &mut it.functions[index].suffix)?;
            }
        }
        let usual = USUAL_PREFIXES.into_iter().filter(|pattern| {
            let pattern = Regex::try_from((*pattern).to_owned());
            pattern.is_ok_and(|it| {
                self.trial
                    .messages()
                    .any(|text| it.prefix_length(text.text()).is_some())
            })
        });
        let patterns: Vec<_> = affixes
            .prefix_pattern()
            .into_iter()
            .chain(usual.map(String::from))
            .collect();
        for pattern in patterns {
            let both = self
                .settings
                .ignore_prefix
                .as_ref()
                .map(|old| format!("({old}|{pattern})+"));
            self.try_out(both.or(Some(pattern)), |it| &mut it.ignore_prefix)?;
        }
        Ok(())
    }

    /// Gives a setting this value, if that documents more calls.
    fn try_out<T>(
        &mut self,
        value: T,
        setting: impl Fn(&mut Settings) -> &mut T,
    ) -> miette::Result<()> {
        let old = std::mem::replace(setting(&mut self.settings), value);
        let trial = Trial::run(self.folder, &self.settings)?;
        if trial.is_better_than(&self.trial) {
            self.trial = trial;
        } else {
            *setting(&mut self.settings) = old;
        }
        Ok(())
    }
}

/// The suffix as the function spells it, if some of the `texts` that entries add it to are its own.
fn own_suffix(
    function: &Candidate,
    suffix: &str,
    texts: &[&Message],
    survey: &Survey,
) -> Option<String> {
    function
        .texts
        .iter()
        .find(|own| texts.iter().any(|it| it.key() == own.key()))?;
    let mut own = survey
        .definitions
        .of(&function.name)
        .iter()
        .flat_map(|it| &it.texts);
    let spelled = own.find(|text| fold(&format!("x{}", text.key())) == format!("x{suffix}"));
    Some(spelled.map_or(suffix, Message::text).to_owned())
}

/// The files with a table that may be taken.
pub(super) fn files_of_tables(survey: &Survey) -> impl Iterator<Item = &str> {
    let tables = survey.definitions.tables.iter();
    tables
        .filter(|it| may_be_messages(&it.texts))
        .map(|it| &*it.file)
}

/// Help texts are in the manual too, as its options, but few of them are complaints.
fn may_be_messages(texts: &[Message]) -> bool {
    has_complaints(texts, 15)
}

fn has_complaints(texts: &[Message], percent: usize) -> bool {
    let is_one = |text: &&Message| is_sentence(text.text()) && is_complaint(text.text());
    texts.iter().filter(is_one).count() * 100 >= texts.len() * percent
}

/// Whether its texts say that it holds error messages, or its name does and they agree.
fn is_of_errors(table: &Table) -> bool {
    const ENOUGH_TEXTS: usize = 8;
    let name = table.name.to_lowercase();
    let is_named = Name::new(&table.name).says_diagnostic()
        || ["err", "msg", "message", "fault"]
            .iter()
            .any(|it| name.contains(it));
    is_named && has_complaints(&table.texts, 40)
        || table.texts.len() >= ENOUGH_TEXTS && has_complaints(&table.texts, 60)
}
