//! Turns of phrase that every command shares.

/// "1 file" or "2 files", for a noun whose plural takes an s.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
