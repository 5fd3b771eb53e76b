/* The stack of operands. */

#include "abacus.h"

static double stack[STACK_SIZE];
static int depth;

int
stack_depth(void)
{
    if (depth < 0)
        croak("panic: stack depth is %d", depth);
    return depth;
}

void
push(double value)
{
    if (depth == STACK_SIZE)
        croak(TOO_MANY("operands"), STACK_SIZE);
    stack[depth++] = value;
}

double
pop(const char *op)
{
    if (depth == 0)
        croak("Stack is emtpy in %s", op);
    return stack[--depth];
}
