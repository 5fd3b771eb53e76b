/* Named variables: ":name" stores the top of the stack, and "$name" fetches it. */

#include <string.h>

#include "abacus.h"

static struct variable {
    char name[MAX_NAME + 1];
    double value;
} variables[MAX_VARIABLES];
static int count;

static struct variable *
find(const char *name)
{
    if (!*name || strlen(name) > MAX_NAME)
        croak(*name ? "Variable name \"%.20s\" is too long"
                    : "Missing variable name", name);
    for (int i = 0; i < count; i++)
        if (strcmp(variables[i].name, name) == 0)
            return &variables[i];
    return NULL;
}

void
store(const char *name, double value)
{
    struct variable *variable = find(name);

    if (variable)
        ck_warner(packWARN(WARN_VOID), "Variable $%s redefined", name);
    else if (count == MAX_VARIABLES)
        croak(TOO_MANY("variables"), MAX_VARIABLES);
    else
        strcpy((variable = &variables[count++])->name, name);
    variable->value = value;
}

double
fetch(const char *name)
{
    const struct variable *variable = find(name);

    if (variable)
        return variable->value;
    ck_warner(packWARN(WARN_UNINITIALIZED),
              "Variable $%s has no value yet, using 0", name);
    return 0;
}
