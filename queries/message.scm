; What an expression can evaluate to.
;
; The expression has its macros left in, each name spelled `n` and each run of string literals
; spelled `""`. A @relay takes its value from one of its @value children, and the search goes on
; there. It ends at a @text, a @name or a @call. Any other node is a value that cannot be read.
;
; Each parent is a wildcard whose first child is one too, or is anchored. Any other form makes
; tree-sitter analyse its grammar, which triples the time that this file takes to compile.

; (value) and { value }
(_ . "(" . (_) @value . ")" .) @relay
(_ . "{" . (_) @value . "}" .) @relay

; (type) value
(_ type: (_) value: (_) @value) @relay

; a, value and a = value
(_ left: (_) . "," . (_) @value) @relay
(_ left: (_) . "=" . (_) @value) @relay

; a ? value : value, and GNU C's value ?: value
(_ consequence: (_) @value) @relay
(_ alternative: (_) @value) @relay
(_ condition: (_) @value !consequence) @relay

(string_literal) @text
(identifier) @name
(_ function: (_) @callee (#eq? @callee "n")) @call
