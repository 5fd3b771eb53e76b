; What an expression can evaluate to.
;
; The expression has its macros left in, each name spelled `n` and each run of string literals
; spelled `""`. A @relay takes its value from one of its @value children, and the search goes on
; there. It ends at a @text, a @name or a @call. Any other node is a value that cannot be read.

(initializer_list . (_) @value .) @relay
(parenthesized_expression (_) @value) @relay
(cast_expression value: (_) @value) @relay
(comma_expression right: (_) @value) @relay
(assignment_expression operator: "=" right: (_) @value) @relay

(conditional_expression consequence: (_) @value) @relay
(conditional_expression alternative: (_) @value) @relay
; GNU C's `a ?: b`
(conditional_expression condition: (_) @value !consequence) @relay

(string_literal) @text
(identifier) @name
(call_expression function: (identifier)) @call
