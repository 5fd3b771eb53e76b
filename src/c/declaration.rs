//! What a declaration says of each name in it.

use std::sync::Arc;

use super::file::says_static;
use super::syntax::{Form, Node, Syntax};
use super::token::Token;

#[derive(Clone, Debug)]
pub(crate) struct Declarator<'a> {
    pub name: Token<'a>,
    /// What comes before the first declarator, such as `static const struct fault`.
    pub specifiers: Arc<[Token<'a>]>,
    /// How many times it is a pointer, and how many times an array.
    pub pointers: usize,
    pub arrays: usize,
    pub is_function: bool,
    /// For a function, the tokens between its parentheses.
    pub parameters: Option<Arc<[Token<'a>]>>,
    /// Whether it is an array whose size is given.
    pub has_size: bool,
    /// Whether it has `const` after its last `*`.
    is_fixed_pointer: bool,
    /// Whether it has one after any `*`.
    has_fixed_level: bool,
    pub value: Option<Arc<[Token<'a>]>>,
}

impl<'a> Declarator<'a> {
    /// None if the tokens, which end before the `;`, are no declaration.
    pub fn all_in(tokens: &[Token<'a>]) -> Vec<Self> {
        let Some(syntax) = Syntax::declaration(tokens) else {
            return Vec::new();
        };
        let specifiers: Arc<[_]> = syntax.root().head().into();
        let declarators = syntax.root().children();
        declarators
            .filter_map(|node| Self::new(node, &specifiers))
            .collect()
    }

    fn new(mut node: Node<'_, '_, 'a>, specifiers: &Arc<[Token<'a>]>) -> Option<Self> {
        let mut value = None;
        if node.form() == Form::Initialized {
            value = Some(node.last()?.tokens().into());
            node = node.first()?;
        }
        let written = node.tokens();
        let (mut pointers, mut arrays, mut innermost) = (0, 0, None);
        while node.form() != Form::Name {
            pointers += usize::from(node.form() == Form::PointerTo);
            arrays += usize::from(node.form() == Form::ArrayOf);
            innermost = Some(node);
            node = node.first()?;
        }
        let name = node.tokens().first()?.clone();
        let before_name = written.iter().take_while(|it| it.location != name.location);
        let has_fixed_level = before_name.clone().any(|it| it.is("const"));
        let last_mark = before_name.filter(|it| it.is("*") || it.is("const")).last();
        let inside = |form| innermost.filter(|it| it.form() == form).map(Node::inside);
        Some(Self {
            specifiers: Arc::clone(specifiers),
            pointers,
            arrays,
            is_function: inside(Form::FunctionOf).is_some(),
            parameters: inside(Form::FunctionOf).map(Arc::from),
            has_size: inside(Form::ArrayOf).is_some_and(|size| !size.is_empty()),
            is_fixed_pointer: last_mark.is_some_and(|it| it.is("const")),
            has_fixed_level,
            name,
            value,
        })
    }

    /// Its value, if that is in braces.
    pub fn list(&self) -> Option<&[Token<'a>]> {
        self.value
            .as_deref()
            .filter(|value| value.first().is_some_and(|it| it.is("{")))
    }

    fn says(&self, word: &str) -> bool {
        outer(&self.specifiers).any(|token| token.is(word))
    }

    pub fn is_static(&self) -> bool {
        says_static(&self.specifiers)
    }

    pub fn is_extern(&self) -> bool {
        self.says("extern")
    }

    pub fn is_typedef(&self) -> bool {
        self.says("typedef")
    }

    /// Whether its characters or members cannot be changed through it. A macro such as `EXTCONST`
    /// says so too.
    pub fn has_constant_content(&self) -> bool {
        outer(&self.specifiers).any(|token| token.is("const") || token.text.ends_with("CONST"))
    }

    /// Whether its characters, or the texts of its table, can be changed through it.
    pub fn can_change_content(&self) -> bool {
        !self.has_constant_content() || self.pointers + self.arrays > 1 && !self.has_fixed_level
    }

    /// Whether it is an array of characters that can be written to.
    pub fn is_buffer(&self) -> bool {
        self.arrays > 0 && self.pointers == 0 && !self.has_constant_content()
    }

    /// Whether nothing can give it, or its elements, another value.
    pub fn is_constant(&self) -> bool {
        match self.pointers {
            0 => self.has_constant_content(),
            _ => self.is_fixed_pointer && self.has_constant_content(),
        }
    }
}

/// The tokens that are in no brackets.
pub(super) fn outer<'t, 'a>(tokens: &'t [Token<'a>]) -> impl Iterator<Item = &'t Token<'a>> {
    let mut depth = 0;
    tokens.iter().filter(move |token| {
        depth += token.nesting();
        depth == 0 && token.nesting() == 0
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::c::File;

    fn declared(text: &str) -> String {
        let file = File::of_text(text);
        let tokens: Vec<_> = file.tokens_from(0).collect();
        let spell = |it: Declarator| {
            let value = it.value.iter().flat_map(|value| value.iter());
            let value: String = value.map(|token| &*token.text).collect();
            let marks = [
                "*".repeat(it.pointers),
                "[]".repeat(it.arrays),
                "()".repeat(it.is_function.into()),
            ];
            format!("{}{}={value}", it.name.text, marks.concat())
        };
        Vec::from_iter(Declarator::all_in(&tokens).into_iter().map(spell)).join(" ")
    }

    #[test]
    fn each_name_has_its_own_shape_and_value() {
        assert_eq!(
            declared("static const char *const a[2] = {1, 2}, b, **c = d"),
            "a*[]={1,2} b= c**=d"
        );
        assert_eq!(declared("struct s { int x; } t[] = {}"), "t[]={}");
        assert_eq!(declared("void (*say)(pTHX_ char *, ...) = f"), "say*=f");
        assert_eq!(declared("SV *make(int)"), "make*()=");
    }

    #[test]
    fn macros_and_attributes_may_stand_around_the_name() {
        assert_eq!(declared("pTHX_ char *m UNUSED = 1"), "m*=1");
        assert_eq!(
            declared("EXTERN char m[] __attribute__((used)) = 1"),
            "m[]=1"
        );
        assert_eq!(declared("STACK_OF(X) *M"), "M*=");
        assert_eq!(declared("EXTCONST U8 NAME[]"), "NAME[]=");
    }

    #[test]
    fn an_expression_declares_nothing() {
        for text in ["m = 1", "f(m)", "*m = 1", "p->m = 1", "struct s", "f(*p)"] {
            assert_eq!(declared(text), "", "{text}");
        }
    }
}
