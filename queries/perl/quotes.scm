; Where quoted text may start, for src/perl/mend.rs to check that the grammar found its end.

; The grammar gives this name to every delimiter of a string or a pattern.
"'" @delimiter

[(heredoc_token) (command_heredoc_token)] @heredoc
