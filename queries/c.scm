; The parts of C that the value analysis tells apart. src/c/syntax/form.rs says what each means.
;
; The text that is parsed is normalised: one statement, with what is in its brackets left out. A
; node that nothing here captures is passed through, so the children of a capture are the nearest
; captures inside it.
;
; No pattern has children. One that has makes tree-sitter analyse its grammar, which triples the
; time that this file takes to compile.

; Values
(identifier) @name
(string_literal) @text
(number_literal) @constant
(parenthesized_expression) @group
(cast_expression) @cast
(conditional_expression) @choice
(comma_expression) @sequence
(subscript_expression) @index
(field_expression) @member
(pointer_expression) @pointer
(binary_expression) @binary
[(unary_expression) (sizeof_expression)] @unary

; What may change a value
(assignment_expression) @assignment
(update_expression) @update
(call_expression) @call

; Declarations
(declaration) @declaration
(init_declarator) @initialized
(pointer_declarator) @pointer-to
(array_declarator) @array-of
(function_declarator) @function-of
