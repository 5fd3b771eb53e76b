/* A scanner in the style of flex: it's got "quotes in comments. */
%top{
#define JAMMED "Points are jammed"
static void start(void) { die("Signal box is locked"); } /*> Signal box is locked */
}
%option noyywrap /* a comment that
die("runs on") */
%s YARD MAIN
    static const char *closed = "Line is closed";
QUOTE   ["']
CALL    die("pattern")
OPENER  \/*
%{
#include "signals.h"
%}
%%
    const char *reason = "Signal is dark";
    if (!yyin) die("No signals to read"); /*> No signals to read */
%{
    if (yyleng) die("Signals are half read"); /*> Signals are half read */
%}
{QUOTE}         die(closed); /*> Line is closed */
a               |
die\("b"\)      |
[] "]           die(JAMMED); /*> Points are jammed */
[[:space:] "]+  // die("in a comment");
<YARD, MAIN>{
    /* An indented line is a rule here. */
    \"          die("Yard is full"); /*> Yard is full */
    die("x")    { if (*yytext == '}') die("Brace } on the line"); } /*> Brace } on the line */
    "{"         {
#ifdef STRICT
die("Siding %d is short", 1); /*> Siding %d is short */
#endif
    }
}
(?x: red /* or " */
     die("amber") )  die("Signal is at danger"); /*> Signal is at danger */
green           %{
                    die("Signal is clear"); /*> Signal is clear */
                %}
x               { const char *why = "Lamp is out"; die(why); } /*> Lamp is out */
y               { const char *why = yytext; die(why); } /*> ? */
<<EOF>>	die("End of the line"); /*> End of the line */
