#include "kiln.h"

static const char *same(const char *text) { return text; }
static const char *either(int n, const char *a, const char *b) { return n ? a : b; }
static const char *ping(int n);
static const char *pong(int n) { return n ? ping(n - 1) : "Pong is last"; }
static const char *ping(int n) { return n ? pong(n - 1) : "Ping is last"; }
static const char *unsure(int n) { if (n) return strerror(n); return "No error"; }
static char *
old_style(n, text)
int n;
char *text;
{
    return text;
}

void
functions(pTHX_ struct kiln *k, struct wheel *w, int n)
{
    const char *why;
    char text[80];
    SV *report;

    croak("%s", kiln_state(n)); /*> Kiln is cold */ /*> Kiln is at %d */
    if (!kiln_check(n, &why))
        croak("%s", why); /*> Heat is too high */ /*> Door is ajar */
    kiln_describe(text, sizeof text, n);
    warn("%s", text); /*> Heat is %d */
    warn_sv(kiln_report(aTHX_ n)); /*> Firing failed */ /*> Firing failed at %d */
    report = newSVpvs("Cone fell");
    kiln_add(report);
    warn("%" SVf, SVfARG(report)); /*> Cone fell again */
    warn("%s", kiln_last); /*> Kiln is new */ /*> Kiln was fired */
    warn("%s", k->trouble); /*> Flue is blocked */ /*> Next kiln is busy */
    warn("%s", w->trouble); /*> Wheel wobbles */
    warn("%s", k->note); /*> Load %d is wet */
    warn("%s", same("Slip is thin")); /*> Slip is thin */
    warn(either(n, "Lid is on", "Lid is off")); /*> Lid is on */ /*> Lid is off */
    warn("%s", ping(n)); /*> Ping is last */ /*> Pong is last */
    warn("%s", unsure(n)); /*> No error */ /*> ? */
    warn("%s", old_style(n, "Kiln is old")); /*> ? */
}
