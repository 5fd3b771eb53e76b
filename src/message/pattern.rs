//! An entry as a pattern that other texts may fit.

use super::Message;
use super::conversion::Conversion;

/// What three dots in an entry mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ellipsis {
    Literal,
    Wildcard,
}

/// How a text fits a pattern. The better fit is the greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fit {
    /// Only if conversions of the pattern stand for some of the text's own words.
    General,
    /// Conversion for conversion.
    Exact,
}

#[derive(Debug)]
pub(crate) struct Pattern<'m> {
    pieces: Vec<Piece<'m>>,
}

#[derive(Clone, Copy, Debug)]
enum Piece<'m> {
    Fixed(&'m str),
    /// Its spelling, such as `%d`.
    Conversion(&'m str),
    Ellipsis,
}

impl<'m> Pattern<'m> {
    pub fn new(message: &'m Message, ellipsis: Ellipsis) -> Self {
        let key = message.key();
        let (mut pieces, mut start) = (Vec::new(), 0);
        for at in memchr::memchr2_iter(b'%', b'.', key.as_bytes()) {
            let (piece, length) = match Conversion::in_catalog(&key[at..]) {
                _ if at < start => continue,
                Some(Conversion { length, .. }) => {
                    (Piece::Conversion(&key[at..at + length]), length)
                }
                None if ellipsis == Ellipsis::Wildcard && key[at..].starts_with("...") => {
                    (Piece::Ellipsis, 3)
                }
                None => continue,
            };
            pieces.extend([Piece::Fixed(&key[start..at]), piece]);
            start = at + length;
        }
        pieces.push(Piece::Fixed(&key[start..]));
        Self { pieces }
    }

    /// The text before, between and after the parts that vary. Some of it may be empty.
    pub fn fixed_parts(&self) -> impl Iterator<Item = &'m str> {
        self.pieces.iter().filter_map(|piece| match piece {
            Piece::Fixed(text) => Some(*text),
            _ => None,
        })
    }

    /// The fixed parts, less the ends of words that a part which varies runs into.
    pub fn whole_parts(&self) -> impl Iterator<Item = &'m str> {
        let last = self.pieces.len() / 2;
        self.fixed_parts().enumerate().map(move |(index, part)| {
            let part = if index > 0 {
                part.trim_start_matches(char::is_alphanumeric)
            } else {
                part
            };
            if index < last {
                part.trim_end_matches(char::is_alphanumeric)
            } else {
                part
            }
        })
    }

    /// How much it pins down: of two patterns that a text fits, the greater says more about it.
    pub fn specificity(&self) -> usize {
        self.fixed_parts().map(str::len).sum()
    }

    /// How `text`, a message's key or a line of output, fits from end to end.
    pub fn fit(&self, text: &str) -> Option<Fit> {
        if !self.fits(text, Fit::General) {
            None
        } else if self.fits(text, Fit::Exact) {
            Some(Fit::Exact)
        } else {
            Some(Fit::General)
        }
    }

    /// If some text fits both patterns, the most of it that can be fixed text in both. Letters
    /// match whatever their case.
    pub fn common_text(&self, other: &Pattern) -> Option<usize> {
        /// It takes the product of their lengths.
        const LONGEST: usize = 600;
        let [own, other] = [self, other].map(Pattern::bytes);
        (own.len().max(other.len()) <= LONGEST).then_some(())?;
        // For each start of `other`, the best over the start of `own` that has been read.
        let mut best = vec![None; other.len() + 1];
        for row in 0..=own.len() {
            let above = best.clone();
            for column in 0..=other.len() {
                let (mine, theirs) = (own[..row].last(), other[..column].last());
                let is_open =
                    |last: Option<&Option<u8>>, next| last == Some(&None) || next == Some(&None);
                let mut ways = [(row == 0 && column == 0).then_some(0), None, None, None];
                if row > 0 && (mine == Some(&None) || is_open(theirs, other.get(column))) {
                    ways[1] = above[column];
                }
                if column > 0 && (theirs == Some(&None) || is_open(mine, own.get(row))) {
                    ways[2] = best[column - 1];
                }
                if matches!((mine, theirs), (Some(Some(a)), Some(Some(b))) if a.eq_ignore_ascii_case(b))
                {
                    ways[3] = above[column - 1].map(|count: usize| count + 1);
                }
                best[column] = ways.into_iter().max().flatten();
            }
        }
        best[other.len()]
    }

    /// Its fixed text, with `None` for each part that varies.
    fn bytes(&self) -> Vec<Option<u8>> {
        let of_piece = |piece: &Piece| match piece {
            Piece::Fixed(text) => text.bytes().map(Some).collect(),
            _ => vec![None],
        };
        self.pieces.iter().flat_map(of_piece).collect()
    }

    /// Keeps the set of offsets that the pieces so far can reach, so there is no backtracking.
    pub fn fits(&self, text: &str, fit: Fit) -> bool {
        if !self.fixed_parts().all(|part| text.contains(part)) {
            return false;
        }
        let mut reached = vec![0];
        for &piece in &self.pieces {
            let Some(&first) = reached.first() else {
                return false;
            };
            let after = |word: &'m str| {
                let starts = reached
                    .iter()
                    .filter(move |&&at| text[at..].starts_with(word));
                starts.map(move |at| at + word.len())
            };
            reached = match (piece, fit) {
                (Piece::Fixed(word), _) | (Piece::Conversion(word), Fit::Exact) => {
                    after(word).collect()
                }
                (Piece::Ellipsis | Piece::Conversion("%s"), _) => (first..=text.len())
                    .filter(|&at| text.is_char_boundary(at))
                    .collect(),
                (Piece::Conversion(spelling), _) => {
                    let values = reached
                        .iter()
                        .flat_map(|&at| value_ends(spelling, text, at));
                    let mut ends: Vec<_> = after(spelling).chain(values).collect();
                    ends.sort_unstable();
                    ends.dedup();
                    ends
                }
            };
        }
        reached.last() == Some(&text.len())
    }
}

impl Message {
    /// Its letters outside conversions, in lower case: what a catalog is sorted by.
    pub fn sort_key(&self) -> String {
        let pattern = Pattern::new(self, Ellipsis::Literal);
        let mut key = String::with_capacity(self.key().len());
        for character in pattern.fixed_parts().flat_map(str::chars) {
            match character {
                'a'..='z' => key.push(character),
                _ if character.is_alphabetic() => key.extend(character.to_lowercase()),
                _ => {}
            }
        }
        key
    }
}

/// Where a printed value of this conversion could end, if it starts at `start`.
fn value_ends(conversion: &str, text: &str, start: usize) -> impl Iterator<Item = usize> {
    /// No number is printed longer, and the bound keeps a long run of digits linear.
    const LONGEST_NUMBER: usize = 64;
    let (most, is_part): (usize, fn(char) -> bool) = match conversion {
        "%c" => (1, |_| true),
        "%d" | "%o" => (LONGEST_NUMBER, |c| c.is_ascii_digit() || c == '-'),
        "%x" | "%X" | "%p" => (LONGEST_NUMBER, |c| c.is_ascii_hexdigit() || c == 'x'),
        _ => (LONGEST_NUMBER, |c| {
            c.is_ascii_digit() || "+-.eEInfNa".contains(c)
        }),
    };
    let characters = text[start..].char_indices().take(most);
    characters
        .take_while(move |&(_, c)| is_part(c))
        .map(move |(at, c)| start + at + c.len_utf8())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fit(entry: &str, text: &str) -> Option<Fit> {
        Pattern::new(&Message::new(entry), Ellipsis::Wildcard).fit(text)
    }

    #[test]
    fn a_conversion_covers_what_it_could_print() {
        assert_eq!(
            fit("Can't %s in %s", "Can't log in in %s"),
            Some(Fit::General)
        );
        assert_eq!(
            fit("Only %d '%c' left", "Only 12 'é' left"),
            Some(Fit::General)
        );
        assert_eq!(fit("Only %d left", "Only some left"), None);
        assert_eq!(fit("Can't %s", "I Can't go"), None);
    }

    #[test]
    fn two_patterns_may_each_fill_the_holes_of_the_other() {
        let common = |a, b| {
            let (a, b) = (Message::new(a), Message::new(b));
            Pattern::new(&a, Ellipsis::Literal).common_text(&Pattern::new(&b, Ellipsis::Literal))
        };
        assert_eq!(common("pour() on %s pot", "%s() on cold pot"), Some(10));
        assert_eq!(common("Cold tea", "cold tea"), Some(8));
        assert_eq!(common("Cold %s", "Warm %s"), None);
    }

    #[test]
    fn dots_stand_for_the_part_that_varies() {
        assert_eq!(
            fit("More than ... in %s", "More than %d cups in %s"),
            Some(Fit::Exact)
        );
        let entry = Message::new("More than ...");
        assert_eq!(
            Pattern::new(&entry, Ellipsis::Literal).fit("More than 5"),
            None
        );
    }

    #[test]
    fn sorting_sees_only_letters() {
        assert_eq!(Message::new("\"%s\" Isn't %ld-bit").sort_key(), "isntbit");
        assert_eq!(Message::new("%ENV is %{x}").sort_key(), "envisx");
    }
}
