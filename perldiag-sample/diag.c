/* Errors and warnings. */

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "abacus.h"

int line_number;
unsigned enabled_warnings = ~0u;

static void
print_message(const char *format, va_list args)
{
    vfprintf(stderr, format, args);
    fprintf(stderr, " at - line %d.\n", line_number);
}

_Noreturn void
croak(const char *format, ...)
{
    va_list args;

    va_start(args, format);
    print_message(format, args);
    va_end(args);
    exit(EXIT_FAILURE);
}

void
ck_warner(unsigned categories, const char *format, ...)
{
    va_list args;

    if (!(enabled_warnings & categories))
        return;
    va_start(args, format);
    print_message(format, args);
    va_end(args);
}
