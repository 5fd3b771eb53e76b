/* Reads a program from standard input, and runs it word by word. */

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "abacus.h"

int
main(int argc, char **argv)
{
    char line[256];

    if (argc == 2 && strcmp(argv[1], "-X") == 0)
        enabled_warnings = 0;
    else if (argc > 1)
        croak("Usage: %s [-X] < program", argv[0]);

    while (fgets(line, sizeof line, stdin)) {
        line_number++;
        for (char *word = strtok(line, " \t\n"); word; word = strtok(NULL, " \t\n"))
            run_word(word);
    }
    if (ferror(stdin))
        croak("%s", strerror(errno));
    if (stack_depth() > 0)
        ck_warner(packWARN(WARN_VOID), "%d operand%s left unused",
                  stack_depth(), stack_depth() == 1 ? "" : "s");
    return 0;
}
