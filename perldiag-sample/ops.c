/* What each word of a program does. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "abacus.h"

static const char by_zero[] = "Can't divide %g by zero";

static void
out_of_domain(const char *message, double value)
{
    croak(message, value);
}

static double
square_root(double value)
{
    double guess = value;

    if (value < 0)
        out_of_domain("Can't take sqrt of %g", value);
    for (int i = 0; i < 64 && guess > 0; i++)
        guess = (guess + value / guess) / 2;
    return guess;
}

static void
arithmetic(const char *op)
{
    double left, right;

    NEED(2, op);
    right = pop(op);
    left = pop(op);
    if (*op == '/' && right == 0)
        croak(by_zero, left);
    push(*op == '+' ? left + right
       : *op == '-' ? left - right
       : *op == '*' ? left * right
       :              left / right);
}

static void
number(const char *word)
{
    char *end;
    const double value = strtod(word, &end);

    if (end == word)
        croak("Unknown word \"%s\"", word);
    if (*end)
        ck_warner(packWARN(WARN_NUMERIC),
                  "Ignoring \"%s\" after a number", end);
    push(value);
}

void
run_word(const char *word)
{
    if (strchr("+-*/", *word) && !word[1])
        arithmetic(word);
    else if (*word == ':')
        store(word + 1, pop(word));
    else if (*word == '$')
        push(fetch(word + 1));
    else if (strcmp(word, ".") == 0)
        printf("%g\n", pop(word));
    else if (strcmp(word, "sqrt") == 0)
        push(square_root(pop(word)));
    else if (strcmp(word, "inv") == 0) {
        const double value = pop(word);

        if (value == 0)
            /* diag_listed_as: Can't take %s of %g */
            out_of_domain("Can't take inv of %g", value);
        push(1 / value);
    }
    else
        number(word);
}
