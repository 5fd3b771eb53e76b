//! The reader of `warnings.h`, and of the modules that register a category of their own.

use std::collections::BTreeSet;

use super::Project;

/// What a module says to get a category of its own name.
const REGISTRATION: &str = "warnings::register";

/// The category that the constant `A__B` stands for, less its prefix: `a::b`.
pub(crate) fn category_name(constant: &str) -> String {
    constant.to_ascii_lowercase().replace("__", "::")
}

impl Project {
    /// The categories that the header defines, if the settings name one.
    pub fn defined_categories(&self) -> miette::Result<Option<BTreeSet<String>>> {
        let Some(header) = &self.config.category_header else {
            return Ok(None);
        };
        let prefix = self.config.category_prefix.as_deref().unwrap_or_default();
        Ok(Some(defined_in(self.read(header)?.text(), prefix)))
    }

    /// Whether a module of this name registers it as a category.
    pub fn has_registered_category(&self, category: &str) -> bool {
        let module = |folder| format!("{folder}/{}.pm", category.replace("::", "/"));
        let source = self
            .config
            .category_modules
            .as_ref()
            .and_then(|folder| self.read(&module(folder)).ok());
        source.is_some_and(|source| source.text().contains(REGISTRATION))
    }
}

fn defined_in(header: &str, prefix: &str) -> BTreeSet<String> {
    let category = |line: &str| {
        let definition = line
            .trim_start()
            .strip_prefix('#')?
            .trim_start()
            .strip_prefix("define")?;
        let constant = definition
            .split_ascii_whitespace()
            .next()?
            .strip_prefix(prefix)?;
        let is_constant = constant
            .bytes()
            .all(|byte| matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b'_'));
        is_constant.then(|| category_name(constant))
    };
    header.lines().filter_map(category).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_constants_with_the_prefix_are_categories() {
        let header = "#define WARN_IO\t5\n# define WARN_OLD__TEA 6\n#define WARN_ALLstring \"\"\n#define A 1\n";
        assert_eq!(
            Vec::from_iter(super::defined_in(header, "WARN_")),
            ["io", "old::tea"]
        );
    }
}
