; Perl's control flow and definitions, reduced to the few roles that src/perl/lower gives a meaning.
;
; The query runs on one node at a time. The capture on that node names its role, and the others
; its parts. The parts of all the patterns that match are pooled.

; A @branch runs @then if its @condition holds, or with @unless if it fails, and else @otherwise.
(conditional_statement condition: (_) @condition block: (_) @then) @branch
(conditional_statement "unless" @unless)
(conditional_statement [(else) (elsif)] @otherwise)
(elsif condition: (_) @condition block: (_) @then) @branch
(elsif [(else) (elsif)] @otherwise)
(postfix_conditional_expression . (_) @then condition: (_) @condition) @branch
(postfix_conditional_expression "unless" @unless)
(conditional_expression
  condition: (_) @condition
  consequent: (_) @then
  alternative: (_) @otherwise) @branch

; A @loop runs each @step in turn, any number of times. Its @variable takes each item of @list.
(loop_statement condition: (_) @step block: (_) @step) @loop
(loop_statement continue: (_) @step)
(postfix_loop_expression . (_) @step condition: (_) @step) @loop
(cstyle_for_statement) @loop
(cstyle_for_statement (_) @step)
(for_statement list: (_) @list block: (_) @step) @loop
(for_statement variable: (_) @variable)
(for_statement variables: (_) @variable)
(for_statement continue: (_) @step)
(postfix_for_expression . (_) @step list: (_) @list) @loop

; An @attempt may leave its @body at any point. Its @handler gets the exception in @variable.
(eval_expression (block) @body) @attempt
(try_statement try_block: (_) @body) @attempt
(try_statement catch_expr: (_) @variable)
(try_statement catch_block: (_) @handler)
(try_statement finally_block: (_) @step)

; A @sub has no @body if it is only declared. The caller of a @method passes an object first.
(subroutine_declaration_statement name: (_) @name) @sub
(subroutine_declaration_statement body: (_) @body)
(subroutine_declaration_statement (signature) @signature)
(anonymous_subroutine_expression body: (_) @body) @sub
(anonymous_subroutine_expression (signature) @signature)
(method_declaration_statement name: (_) @name) @method
(method_declaration_statement body: (_) @body)
(method_declaration_statement (signature) @signature)
(anonymous_method_expression body: (_) @body) @method
(anonymous_method_expression (signature) @signature)
; These run later, as a closure may.
(defer_statement (block) @body) @sub
(phaser_statement "END" (block) @body) @sub

; A @package lasts for its @body, or else to the end of the block around it.
(package_statement name: (_) @name) @package
(package_statement (block) @body)
(class_statement name: (_) @name) @package
(class_statement (block) @body)
(class_statement
  attributes: (_ (attribute name: (_) @attribute value: (_) @parent))
  (#eq? @attribute "isa"))
(role_statement name: (_) @name) @package
(role_statement (block) @body)

; A @use loads the module @name, and gives it @list.
(use_statement module: (_) @name) @use
(use_statement module: (_) (_) @list)

(statement_label statement: (_) @body) @label
