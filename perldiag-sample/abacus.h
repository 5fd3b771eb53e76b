/* Abacus: a stack calculator. */

#include <stddef.h>

#include "warnings.h"

#define STACK_SIZE 64
#define MAX_VARIABLES 26
#define MAX_NAME 16

#define TOO_MANY(things) "Too many " things " (the limit is %d)"

/* Stops unless the stack holds enough operands. */
#define NEED(count, op)                                     \
    do {                                                    \
        if (stack_depth() < (count))                        \
            croak("Not enough operands for %s "             \
                  "(got %d, expected %d)",                  \
                  (op), stack_depth(), (count));            \
    } while (0)

/* diag.c */
extern int line_number;
extern unsigned enabled_warnings;
_Noreturn void croak(const char *format, ...);
void ck_warner(unsigned categories, const char *format, ...);

/* stack.c */
int stack_depth(void);
void push(double value);
double pop(const char *op);

/* vars.c */
void store(const char *name, double value);
double fetch(const char *name);

/* ops.c */
void run_word(const char *word);
