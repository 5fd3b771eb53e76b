#include "kiln.h"

#define CALL(f, ...) f(__VA_ARGS__)
#define VIA(f, text) CALL(f, text)
#define WHEN(test, f, arguments) if (test) f arguments
#define JOIN(a, b) a##b
#define LEVEL(level, text) level(text)
#define PICK(fatal) ((fatal) ? croak : warn)
#define JOINED(a, b) JOIN(a, b)
#define API(name) Perl_##name
#define API_CALL(name, text) do { API(name)(aTHX_ text); } while (0)
#define LOUD croak
#define LOUDER LOUD

typedef void (*reporter)(const char *, ...);
static reporter current = warn;
static reporter levels[] = { warn, croak };
static const struct { const char *name; reporter report; } kinds[] = { { "fatal", croak } };

static void with(reporter report) { report("Passed to a function"); } /*> Passed to a function */
static void relay(reporter report, const char *text) { (*report)("%s", text); }
static reporter chosen(void) { return croak; } /*> ? */

void
callees(struct kiln *k, int n)
{
    reporter local, copy;

    CALL(croak, "By a variadic macro"); /*> By a variadic macro */
    VIA(warn, "By two macros"); /*> By two macros */
    WHEN(n, warn, ("With its own parentheses")); /*> With its own parentheses */
    JOIN(cro, ak)("Pasted from halves"); /*> Pasted from halves */
    JOINED(Perl_, warn)(aTHX_ "Pasted by two macros"); /*> Pasted by two macros */
    API(croak)(aTHX_ "Pasted and then called"); /*> Pasted and then called */
    API_CALL(warn, "Pasted within a macro"); /*> Pasted within a macro */
    API(sv_setpv)(aTHX_ sv, "No message");
    on_fault(API(croak)); /*> ? */
    LEVEL(LOUDER, "By two aliases"); /*> By two aliases */
    PICK(n)("Picked by a macro"); /*> Picked by a macro */
    (croak)("In parentheses"); /*> In parentheses */
    (*croak)("With a star"); /*> With a star */
    (&warn)("With an ampersand"); /*> With an ampersand */
    (n ? croak : n > 1 ? warn : puts)("One of three"); /*> One of three */
    current("By a global"); /*> By a global */
    levels[n]("By a table"); /*> By a table */
    kinds[n].report("By a row"); /*> By a row */
    local = n ? croak : warn;
    (*local)("By a local"); /*> By a local */
    copy = local;
    copy("By a copy"); /*> By a copy */
    k->alarm = &warn;
    k->alarm("By a member"); /*> By a member */
    with(croak);
    relay(warn, "Relayed"); /*> Relayed */
    relay(printf, "Only printed");
    atexit((void (*)(void))croak); /*> ? */
}
