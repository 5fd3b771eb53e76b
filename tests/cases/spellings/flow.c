static void
loops(int n)
{
    const char *why = "Loop never ran";

    while (n--) {
        warn("%s", why); /*> Loop never ran */ /*> Loop came round */
        if (n == 3) {
            why = "Loop was left";
            break;
        }
        why = "Loop came round";
    }
    warn("%s", why); /*> Loop never ran */ /*> Loop came round */ /*> Loop was left */
    do {
        why = "Body ran";
    } while (n);
    warn("%s", why); /*> Body ran */
}

static void
switches(int n)
{
    const char *why = "No case";

    switch (n) {
    case 1:
        why = "First case";
    case 2:
        warn("%s", why); /*> No case */ /*> First case */
        why = "Second case";
        break;
    case 3:
        why = "Third case";
        return;
    default:
        why = "Other case";
    }
    warn("%s", why); /*> Second case */ /*> Other case */
}

static void
jumps(int n)
{
    const char *why = "First try";

  again:
    warn("%s", why); /*> First try */ /*> Second try */
    if (n--) {
        why = "Second try";
        goto again;
    }
}

#define BAIL(text) do { why = (text); goto fail; } while (0)

static int
macros(int n)
{
    const char *why;

    if (n == 1)
        BAIL("One is too few");
    if (n == 9)
        BAIL("Nine is too many");
    return 0;
  fail:
    croak("%s", why); /*> One is too few */ /*> Nine is too many */
}

static void
builds(int n)
{
    const char *why;

#if defined(GAS)
    why = "Gas is off";
#elif defined(WOOD)
    why = "Wood is wet";
#else
    why = "Power is off";
#endif
    warn("%s", why); /*> Gas is off */ /*> Wood is wet */ /*> Power is off */
    {
        const char *why = "Inner reason";
        warn("%s", why); /*> Inner reason */
    }
    if ((why = n ? "Set in a test" : NULL) != NULL)
        warn("%s", why); /*> Set in a test */
}

static void
aliases(int n)
{
    const char *why = "Before the alias", **at = &why, *other, *both;

    *at = "Through the alias";
    warn("%s", why); /*> Before the alias */ /*> ? */
    other = both = "Chained";
    warn("%s", other); /*> Chained */
    other += n;
    warn("%s", other); /*> ? */
}
