//! Macro expansion, one step at a time and within a budget.
//!
//! A compiler expands every macro. Here a macro is expanded only when it stands where a message
//! is wanted, so the macros in conditions and in other arguments cost nothing.

use super::location::Location;
use super::macros::Macro;
use super::problem::Fault;
use super::program::Program;
use super::token::{Token, atom_length, split_arguments};

/// The expansions made for one call.
pub(crate) struct Expansion<'a> {
    program: &'a Program<'a>,
    /// Bytes of tokens made so far.
    size: usize,
    depth: usize,
}

impl<'a> Expansion<'a> {
    pub fn new(program: &'a Program<'a>) -> Self {
        Self {
            program,
            size: 0,
            depth: 0,
        }
    }

    /// What `atom`, a name with or without arguments, turns into when it is used at `place`: once
    /// for each definition that may be in force there, so not at all if it is no macro.
    pub fn step(
        &mut self,
        atom: &[Token<'a>],
        place: Location,
    ) -> Result<Vec<Vec<Token<'a>>>, Fault> {
        let Some((name, rest)) = atom.split_first().filter(|(name, _)| name.is_name()) else {
            return Ok(Vec::new());
        };
        let mut results = Vec::new();
        if name.is_recursive() {
            return Ok(results);
        }
        for definition in self.program.macros_named(&name.text, place) {
            let body: Vec<_> = definition.body().collect();
            match (definition.arity(), rest) {
                (None, _) => {
                    let mut tokens = self.substitute(&definition, &body, name, &[], place)?;
                    tokens.extend_from_slice(rest);
                    results.push(tokens);
                }
                (_, [_, inside @ .., _]) if definition.accepts(split_arguments(inside).len()) => {
                    results.push(self.substitute(&definition, &body, name, inside, place)?);
                }
                _ => {}
            }
        }
        Ok(results)
    }

    /// What a macro that stands for another, and so on, comes to once it has the name `wanted`.
    pub fn until(
        &mut self,
        atom: &[Token<'a>],
        wanted: &str,
        place: Location,
    ) -> Option<Vec<Token<'a>>> {
        let mut pending = self.step(atom, place).ok()?;
        while let Some(tokens) = pending.pop() {
            if tokens.iter().any(|it| it.is(wanted)) {
                return Some(tokens);
            }
            let start = tokens.iter().position(Token::is_name)?;
            let end = start + atom_length(&tokens[start..])?;
            let spliced = |inner: Vec<_>| [&tokens[..start], &inner, &tokens[end..]].concat();
            pending.extend(
                self.step(&tokens[start..end], place)
                    .ok()?
                    .into_iter()
                    .map(spliced),
            );
        }
        None
    }

    /// Puts the arguments of a call by the name `invoker` into `part` of a macro's body.
    pub fn substitute(
        &mut self,
        definition: &Macro<'a>,
        part: &[Token<'a>],
        invoker: &Token<'a>,
        arguments: &[Token<'a>],
        place: Location,
    ) -> Result<Vec<Token<'a>>, Fault> {
        let mut settle =
            |argument: &[Token<'a>]| self.expand(argument, place, |token| token.is_deferred);
        let tokens = definition.substitute(part, invoker, arguments, &mut settle)?;
        self.spend(&tokens)?;
        Ok(tokens)
    }

    /// A part of a macro's body, with a placeholder for each argument.
    pub fn open(
        &mut self,
        definition: &Macro<'a>,
        part: &[Token<'a>],
        place: Location,
    ) -> Result<Vec<Token<'a>>, Fault> {
        self.substitute(
            definition,
            part,
            &definition.name,
            &definition.placeholders(),
            place,
        )
    }

    /// Counts tokens against the budget.
    fn spend(&mut self, tokens: &[Token]) -> Result<(), Fault> {
        self.size += tokens
            .iter()
            .map(|token| token.text.len() + 1)
            .sum::<usize>()
            + 1;
        if self.size > Fault::MAX_EXPANSION {
            Err(Fault::TooLarge)
        } else {
            Ok(())
        }
    }

    /// Expands the chosen names to the end, by their first definitions.
    fn expand(
        &mut self,
        mut tokens: &[Token<'a>],
        place: Location,
        is_chosen: fn(&Token) -> bool,
    ) -> Result<Vec<Token<'a>>, Fault> {
        self.depth += 1;
        if self.depth > Fault::MAX_STEPS {
            return Err(Fault::TooIndirect);
        }
        let mut result = Vec::new();
        while let Some(first) = tokens.first() {
            let atom = &tokens[..atom_length(tokens).unwrap_or(1)];
            let definitions = if is_chosen(first) {
                self.step(atom, place)?
            } else {
                Vec::new()
            };
            match definitions.first() {
                Some(replacement) => {
                    let start = result.len();
                    result.extend(self.expand(replacement, place, |_| true)?);
                    if let Some(token) = result.get_mut(start) {
                        token.is_spaced = first.is_spaced;
                    }
                    tokens = &tokens[atom.len()..];
                }
                None => {
                    result.push(Token {
                        is_deferred: is_chosen(first),
                        ..first.clone()
                    });
                    tokens = &tokens[1..];
                }
            }
        }
        self.depth -= 1;
        Ok(result)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::c::{File, FileId, Library, Names, Room};

    /// Expands the last line.
    fn expanded(text: &str) -> Result<String, Fault> {
        let (shelf, _) =
            Room::default().shelve(File::of_text(text), &Names::new([]), |_| unreachable!());
        let library = Library::new(vec![shelf], &|_| unreachable!());
        let desk = library.desk();
        let program = Program::new(&library, &desk);
        let tokens: Vec<_> = (program.file(FileId::new(0)))
            .tokens_from(text.rfind('\n').unwrap() + 1)
            .collect();
        let result = Expansion::new(&program).expand(&tokens, tokens[0].location, |_| true)?;
        Ok(result
            .iter()
            .map(|token| &*token.text)
            .collect::<Vec<_>>()
            .join(" "))
    }

    #[test]
    fn an_argument_is_expanded_unless_it_is_quoted_at_once() {
        let text = "#define N 5\n#define S(x) #x\n#define X(x) S(x)\nS(N) X(N) S(a  +\"b\")";
        assert_eq!(expanded(text).unwrap(), r#""N" "5" "a +\"b\"""#);
    }

    #[test]
    fn pasting_makes_a_new_name() {
        let text = "#define M_A 1\n#define P(a, b, c) a ## b ## c\nP(M, _, A) P(M_, , A) P(, , z)";
        assert_eq!(expanded(text).unwrap(), "1 1 z");
    }

    #[test]
    fn variadic_arguments_keep_their_commas() {
        let text = "#define A(f, ...) g(f, ##__VA_ARGS__)\n#define B(r...) h(0 __VA_OPT__(,) r)\n";
        let result = expanded(&format!("{text}A(1) A(1, 2, 3) B() B(4)")).unwrap();
        assert_eq!(result.replace(' ', ""), "g(1)g(1,2,3)h(0)h(0,4)");
    }

    #[test]
    fn a_macro_does_not_expand_in_itself() {
        let text = "#define A B\n#define B A\n#define I(x) x\nA I(I(1))";
        assert_eq!(expanded(text).unwrap(), "A 1");
    }

    #[test]
    fn doubling_is_refused() {
        let text: String = (1..=40)
            .map(|n| format!("#define D{n} D{0} D{0}\n", n - 1))
            .collect();
        assert_eq!(expanded(&(text + "D40")), Err(Fault::TooLarge));
    }
}
