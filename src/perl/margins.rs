//! Where in a file POD can be added without a change to what the code does.

use tree_sitter::Tree;

use super::{grammar, mend};

/// What the grammar makes of a file's POD and of its end. A line of a string can look like either.
pub(crate) struct Margins<'t> {
    text: &'t str,
    tree: Option<Tree>,
}

impl<'t> Margins<'t> {
    pub fn of(text: &'t str) -> Self {
        let tree = grammar::parse(&mend::first_copy(text));
        Self { text, tree }
    }

    /// Whether the line that starts at `offset` is in POD, or after the code.
    pub fn hold(&self, offset: usize) -> bool {
        matches!(self.kind_at(offset), Some("pod" | "data_section"))
    }

    /// Where the line `__DATA__` or `__END__` starts, and which of them it is.
    pub fn end_of_code(&self) -> Option<(usize, &'t str)> {
        let lines = self.text.match_indices("\n__").map(|(at, _)| at + 1);
        let mut markers = lines.filter_map(|at| {
            let mut names = ["__DATA__", "__END__"].into_iter();
            Some((at, names.find(|name| self.text[at..].starts_with(name))?))
        });
        let is_text = |kind| matches!(kind, "pod" | "heredoc_content" | "string_content");
        markers.find(|&(at, _)| !self.kind_at(at).is_some_and(is_text))
    }

    fn kind_at(&self, offset: usize) -> Option<&str> {
        let root = self.tree.as_ref()?.root_node();
        Some(
            root.named_descendant_for_byte_range(offset, offset + 1)?
                .kind(),
        )
    }
}
